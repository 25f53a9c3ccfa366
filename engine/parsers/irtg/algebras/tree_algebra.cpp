#include "engine/parsers/irtg/algebras/tree_algebra.h"

#include "engine/parsers/irtg/notation/tree_notation.h"

namespace chartwright {

bool TreeAlgebra::declare(const Operation& operation) {
    for (const std::string& label : meanings_[meanings_.add(interpret(operation))].matches) {
        labels_.intern(label);
    }
    return true;
}

std::string TreeAlgebra::withoutArity(const std::string& symbol) {
    const std::size_t mark = symbol.find_last_not_of("0123456789");
    const bool hasArity =
        mark != std::string::npos && mark > 0 && mark + 1 < symbol.size() && symbol[mark] == '_';
    return hasArity ? symbol.substr(0, mark) : symbol;
}

// Filling holes only links the term's nodes, so a tree that fills several holes is shared. Then the links are
// followed from the root.
Value TreeAlgebra::evaluate(const Term& term) const {
    constexpr std::uint32_t open = UINT32_MAX;
    std::vector<std::uint32_t> replacement(term.size(), open);
    std::vector<std::vector<std::uint32_t>> holes; // a stack, with an entry for each finished subterm
    for (std::uint32_t node = 0; node < term.size(); ++node) {
        const Meaning::Kind kind = meanings_[term[node].operation].kind;
        std::vector<std::uint32_t> own(kind == Meaning::Kind::hole ? 1 : 0, node);
        if (kind == Meaning::Kind::fill) {
            replacement[node] = term.childrenOf(node)[0];
            for (const std::uint32_t hole : holes[holes.size() - 2]) {
                replacement[hole] = node - 1;
            }
            (holes[holes.size() - 2].empty() ? holes.back() : holes[holes.size() - 2]).clear();
        }
        for (std::uint32_t child = 0; child < term[node].children; ++child) {
            if (own.size() < holes.back().size()) {
                own.swap(holes.back());
            }
            own.insert(own.end(), holes.back().begin(), holes.back().end());
            holes.pop_back();
        }
        holes.push_back(std::move(own));
    }

    Value value{.shape = Value::Shape::tree};
    std::size_t visited = 0;
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{term.root(), open}}; !stack.empty();) {
        const auto [node, parent] = takeLast(stack);
        if (++visited > Value::maxNodes) {
            throw Error("the tree has more than " + counted(Value::maxNodes, "node"));
        }
        if (replacement[node] != open) {
            stack.emplace_back(replacement[node], parent);
            continue;
        }
        const auto added = static_cast<std::uint32_t>(value.nodes.size());
        value.nodes.push_back({meanings_[term[node].operation].label, node, isEmpty(term[node].operation)});
        if (parent != open) {
            value.edges.push_back({parent, added, {}, value.nodes[parent].origin});
        }
        const auto children = term.childrenOf(node);
        for (const std::uint32_t child : children | std::views::reverse) {
            stack.emplace_back(child, added);
        }
    }
    value.text = writeTree(value);
    return value;
}

std::unique_ptr<Decomposition> TreeAlgebra::decompose(const Input& input) const {
    return decomposeTree(*this, readTree(input.text));
}

std::unique_ptr<Algebra> makeTreeAlgebra() {
    return std::make_unique<TreeAlgebra>();
}

} // namespace chartwright
