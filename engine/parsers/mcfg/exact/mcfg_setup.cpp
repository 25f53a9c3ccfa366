#include "engine/parsers/mcfg/exact/mcfg_setup.h"

#include "engine/deduction/algorithm.h"
#include "engine/parsers/mcfg/exact/guide.h"

#include <algorithm>

namespace chartwright {
namespace {

/// For each of two children, the boundary at which they first touch.
std::array<std::uint32_t, 2> touchingBoundaries(const TupleRule& rule) {
    std::array boundaries{JoinIndex::noBoundary, JoinIndex::noBoundary};
    for (const auto& component : rule.components) {
        const auto before = std::ranges::adjacent_find(component, std::not_equal_to(), &TupleSlot::child);
        if (before != component.end()) {
            boundaries.at(before[0].child) = 2 * before[0].component + 1;
            boundaries.at(before[1].child) = 2 * before[1].component;
            break;
        }
    }
    return boundaries;
}

} // namespace

JoinIndex::JoinIndex(const TupleGrammar& grammar)
    : joins_(grammar.symbols().size()), anchors_(grammar.symbols().size()) {
    for (const TupleRule& rule : grammar.binary()) {
        const auto boundaries = touchingBoundaries(rule);
        for (std::uint32_t child = 0; child < rule.children.size(); ++child) {
            const std::uint32_t anchor =
                rule.children.size() == 1 ? 0 : anchorFor(rule.children[1 - child], boundaries.at(1 - child));
            Join& join =
                joins_[rule.children[child]].emplace_back(Join{&rule, child, boundaries.at(child), anchor});
            for (std::uint32_t above = 0; above < rule.components.size(); ++above) {
                if (const auto& slots = rule.components[above];
                    slots.size() == 1 && slots[0].child == child) {
                    join.alone = {slots[0].component, above};
                }
            }
        }
    }
}

std::uint32_t JoinIndex::anchorFor(SymbolId symbol, std::uint32_t boundary) {
    std::vector<Anchor>& anchors = anchors_[symbol];
    const auto known = std::ranges::find(anchors, boundary, &Anchor::boundary);
    return known != anchors.end() ? known->id : anchors.emplace_back(Anchor{anchorCount_++, boundary}).id;
}

McfgSetup::McfgSetup(const std::shared_ptr<const Grammar>& original, const Options& options, bool guided)
    : original(original), grammar(asMcfg(original), options[startOption], options[scoreOption]),
      joins(grammar) {
    if (guided && Guide::suits(grammar)) {
        guide.emplace(grammar, grammar.binary(), Approximation::Rivals::drop);
    }
}

} // namespace chartwright
