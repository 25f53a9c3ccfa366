#include "engine/forest/counting.h"

#include "engine/core/count.h"
#include "engine/forest/sum.h"

namespace chartwright {

std::string countDerivations(const Forest& forest, const Budget& budget) {
    const auto counts = sumDerivations<Count>(
        forest, [](ArcId) { return Count::one(); },
        [&](std::size_t component, IdVector<ItemId, Count>& values) {
            for (const ItemId item : forest.components()[component]) {
                values[item] = Count::infinite();
            }
        },
        budget);
    Count total = Count::zero();
    for (const Goal& goal : forest.goals()) {
        total = total + counts[goal.item];
    }
    return total.text();
}

} // namespace chartwright
