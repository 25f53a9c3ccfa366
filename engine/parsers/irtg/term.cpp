#include "engine/parsers/irtg/term.h"

#include <algorithm>

namespace chartwright {

void Term::addOperation(OperationId operation, std::uint32_t children) {
    Node added{.operation = operation, .children = children, .constants = children == 0 ? 1U : 0U};
    for (std::uint32_t taken = 0; taken < children; ++taken) {
        Node& child = nodes_[size() - added.size];
        child.parent = size();
        added.size += child.size;
        added.constants += child.constants;
    }
    nodes_.push_back(added);
}

void Term::addLike(const Node& node) {
    if (node.isVariable()) {
        addVariable(node.variable);
    } else {
        addOperation(node.operation, node.children);
    }
}

boost::container::small_vector<std::uint32_t, 2> Term::childrenOf(std::uint32_t node) const {
    boost::container::small_vector<std::uint32_t, 2> children(nodes_[node].children);
    std::uint32_t end = node;
    for (std::uint32_t& child : children | std::views::reverse) {
        child = end - 1;
        end = first(child);
    }
    return children;
}

std::vector<std::uint32_t> Term::variables() const {
    return vectorOf(nodes_ | std::views::filter(&Node::isVariable), &Node::variable);
}

Term Term::binaryForm() const {
    if (std::ranges::all_of(nodes_, [](const Node& node) { return node.children <= 2; })) {
        return *this;
    }
    Term binary;
    std::vector<std::uint32_t> childrenSeen(size());
    for (Node node : nodes_) {
        node.children = std::min(node.children, 2U);
        binary.addLike(node);
        if (node.parent == noParent) {
            break;
        }
        const Node& parent = nodes_[node.parent];
        if (const std::uint32_t seen = ++childrenSeen[node.parent]; seen >= 2 && seen < parent.children) {
            binary.addOperation(OperationId{indexOf(parent.operation) - (parent.children - seen)}, 2);
        }
    }
    return binary;
}

} // namespace chartwright
