#include "engine/forest/tree.h"

namespace chartwright {

std::uint32_t Tree::add(std::uint32_t parent, Node node) {
    const auto index = static_cast<std::uint32_t>(nodes.size());
    nodes.push_back(std::move(node));
    if (parent != noParent) {
        nodes[parent].children.push_back(index);
    }
    return index;
}

std::string Tree::bracketed() const {
    constexpr std::uint32_t close = UINT32_MAX;
    std::string text;
    std::vector<std::uint32_t> stack(nodes.empty() ? 0 : 1, 0);
    while (!stack.empty()) {
        const std::uint32_t index = takeLast(stack);
        if (index == close) {
            text += ')';
            continue;
        }
        const Node& node = nodes[index];
        if (index != 0) {
            text += ' ';
        }
        if (!node.isWord) {
            text += '(';
            stack.push_back(close);
            stack.insert(stack.end(), node.children.rbegin(), node.children.rend());
        }
        if (node.isWord && node.position) {
            text += std::to_string(*node.position) + "=";
        }
        text += node.label;
    }
    return text;
}

} // namespace chartwright
