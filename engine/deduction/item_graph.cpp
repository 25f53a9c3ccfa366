#include "engine/deduction/item_graph.h"

#include <algorithm>

namespace chartwright {
namespace {

bool hasWeights(const Lattice& lattice) {
    const auto weighs = [](const auto& part) { return part.logWeight != 0; };
    return std::ranges::any_of(lattice.arcs(), weighs) || std::ranges::any_of(lattice.finals(), weighs);
}

} // namespace

std::string nameOfSpans(const Lattice& lattice, const Spans& spans) {
    return joined(spans, "; ",
                  [&](Span span) { return lattice.nameOf(span.start) + "," + lattice.nameOf(span.end); });
}

ItemGraph::ItemGraph(std::shared_ptr<const Grammar> grammar, Lattice lattice, Scoring scoring)
    : grammar_(std::move(grammar)), lattice_(std::move(lattice)), scoring_(scoring),
      weighted_(grammar_->isWeighted() || scoring != Scoring::probability || hasWeights(lattice_)) {}

Phrase ItemGraph::nameOf(ItemId item) const {
    return labelOf(item) + Phrase(nameOfSpans(lattice_, spansOf(item)), Face::index);
}

std::vector<RuleId> ItemGraph::rulesOf(ArcId arc) const {
    const RuleId rule = graph().rule(arc);
    return rule == none<RuleId> ? std::vector<RuleId>() : std::vector{rule};
}

Tree ItemGraph::treeOf(const Derivation& derivation) const {
    constexpr std::uint32_t dropped = Tree::noParent - 1;
    Tree tree;
    // For each node of the derivation, the tree node that gets its children.
    std::vector<std::uint32_t> adopter;
    for (const Derivation::Node& node : derivation.nodes) {
        const bool isRoot = node.parent == Derivation::noParent;
        const std::uint32_t parent = isRoot ? Tree::noParent : adopter[node.parent];
        const ItemKind kind = kindOf(node.item);
        if (parent == dropped || (kind == ItemKind::empty && !isRoot)) {
            adopter.push_back(dropped);
        } else if (kind == ItemKind::partial && !isRoot) {
            adopter.push_back(parent);
        } else {
            const bool isWord = kind == ItemKind::word;
            const std::uint32_t added = tree.add(parent, {labelOf(node.item).bareText(), isWord, node.item});
            adopter.push_back(isWord ? dropped : added);
        }
    }
    return tree;
}

} // namespace chartwright
