// The sum over all derivations of each item, in any semiring.
#pragma once

#include "engine/core/semiring.h"
#include "engine/forest/forest.h"

namespace chartwright {

/// `weightOf(arc)` gives an arc's weight. `solveCycle(component, values)` must fill in the values of the
/// items of a cyclic component; those of everything below it are ready. Useless items get zero.
template <Semiring W, class WeightOf, class SolveCycle>
IdVector<ItemId, W> sumDerivations(const Forest& forest, WeightOf weightOf, SolveCycle solveCycle,
                                   const Budget& budget) {
    const Hypergraph& graph = forest.graph();
    const auto& components = forest.components();
    IdVector<ItemId, W> values(graph.itemCount(), W::zero());
    for (std::size_t c = 0; c < components.size(); ++c) {
        if (components.isCyclic(c)) {
            solveCycle(c, values);
            continue;
        }
        const ItemId item = components[c].front();
        for (const ArcId arc : forest.arcsInto(item)) {
            budget.tick();
            W product = weightOf(arc);
            for (const ItemId tail : graph.tails(arc)) {
                product = product * values[tail];
            }
            values[item] = values[item] + product;
        }
    }
    return values;
}

} // namespace chartwright
