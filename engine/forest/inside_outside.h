// Inside and outside weights, cycles included.
#pragma once

#include "engine/core/semiring.h"
#include "engine/forest/forest.h"

namespace chartwright {

using ItemWeights = IdVector<ItemId, TotalWeight>;

/// With all weights 1, the sums are numbers of derivations.
enum class Weighing { asGiven, allOne };

/// For each useful item, the total weight of its derivations. Infinite where the sum diverges.
ItemWeights inside(const Forest& forest, const Budget& budget = {}, Weighing weighing = Weighing::asGiven);

/// The total weight of all parses.
TotalWeight totalWeight(const Forest& forest, const ItemWeights& inside,
                        Weighing weighing = Weighing::asGiven);

/// For each useful item, the total weight of the parses with a hole for it. Inside times outside, over the
/// total, is how often the item occurs in a parse on average.
ItemWeights outside(const Forest& forest, const ItemWeights& inside, const Budget& budget = {},
                    Weighing weighing = Weighing::asGiven);

} // namespace chartwright
