#include "engine/irtg/sorts.h"

namespace chartwright {
namespace {

using SortsByState = IdVector<SymbolId, std::set<Sort>>;

std::set<Sort> sortsOfImage(const IrtgStage& stage, TransitionId transition, const SortsByState& known,
                            const Watch& watch) {
    std::vector<std::set<Sort>> stack;
    for (const Term::Node& node : stage.imageOf(transition)) {
        if (node.isVariable()) {
            stack.push_back(known[stage[transition].children[node.variable]]);
            continue;
        }
        std::array<std::set<Sort>, 2> arguments{{{Sort{}}, {Sort{}}}};
        for (std::uint32_t side = node.children; side-- > 0; stack.pop_back()) {
            arguments.at(side) = std::move(stack.back());
        }
        std::set<Sort>& results = stack.emplace_back();
        for (const Sort left : arguments[0]) {
            for (const Sort right : arguments[1]) {
                watch.tick(results.size(), 0);
                if (const auto sort = stage.decomposition->sortOf(node.operation, left, right)) {
                    results.insert(*sort);
                }
            }
        }
    }
    return std::move(stack.back());
}

} // namespace

Sorts sortsOf(const IrtgStage& stage, const Watch& watch) {
    SortsByState known(stage.left->stateCount);
    Sorts sorts;
    for (bool changed = true; std::exchange(changed, false);) {
        for (const TransitionId transition : stage.kept) {
            for (const Sort sort : sortsOfImage(stage, transition, known, watch)) {
                changed = known[stage[transition].parent].insert(sort).second || changed;
                sorts.ofAnyState.insert(sort);
            }
        }
    }
    for (const TreeAutomaton::Final& final : stage.left->finals) {
        sorts.ofFinalStates.insert(known[final.state].begin(), known[final.state].end());
    }
    return sorts;
}

} // namespace chartwright
