#include "engine/parsers/irtg/intersection/sorts.h"

namespace chartwright {
namespace {

using SortsByState = IdVector<SymbolId, std::set<Sort>>;

std::set<Sort> sortsOfImage(const IrtgPass& pass, TransitionId transition, const SortsByState& known,
                            const Budget& budget) {
    std::vector<std::set<Sort>> stack;
    for (const Term::Node& node : pass.imageOf(transition)) {
        if (node.isVariable()) {
            stack.push_back(known[pass[transition].children[node.variable]]);
            continue;
        }
        std::array<std::set<Sort>, 2> arguments{{{Sort{}}, {Sort{}}}};
        for (std::uint32_t side = node.children; side-- > 0; stack.pop_back()) {
            arguments.at(side) = std::move(stack.back());
        }
        std::set<Sort>& results = stack.emplace_back();
        for (const Sort left : arguments[0]) {
            for (const Sort right : arguments[1]) {
                budget.tick(results.size(), 0);
                if (const auto sort = pass.decomposition->sortOf(node.operation, left, right)) {
                    results.insert(*sort);
                }
            }
        }
    }
    return std::move(stack.back());
}

} // namespace

Sorts sortsOf(const IrtgPass& pass, const Budget& budget) {
    SortsByState known(pass.left->stateCount);
    Sorts sorts;
    for (bool changed = true; std::exchange(changed, false);) {
        for (const TransitionId transition : pass.kept) {
            for (const Sort sort : sortsOfImage(pass, transition, known, budget)) {
                changed = known[pass[transition].parent].insert(sort).second || changed;
                sorts.ofAnyState.insert(sort);
            }
        }
    }
    for (const TreeAutomaton::Final& final : pass.left->finals) {
        sorts.ofFinalStates.insert(known[final.state].begin(), known[final.state].end());
    }
    return sorts;
}

} // namespace chartwright
