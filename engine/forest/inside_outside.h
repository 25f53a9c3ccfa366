// Inside and outside weights, cycles included.
#pragma once

#include "engine/core/semiring.h"
#include "engine/forest/forest.h"

#include <cmath>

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

/// How likely each item is, given the input.
class Posteriors {
public:
    explicit Posteriors(const Forest& forest, const Budget& budget = {});

    /// False if the weights of the parses have no positive, finite sum.
    bool isDefined() const { return std::isfinite(logTotal_); }
    double logInside(ItemId item) const { return inside_[item].log(); }
    /// How often the item occurs in a parse on average; 0 if that is not defined.
    double of(ItemId item) const {
        return isDefined() ? std::exp((inside_[item] * outside_[item]).log() - logTotal_) : 0;
    }

private:
    ItemWeights inside_;
    double logTotal_;
    ItemWeights outside_;
};

} // namespace chartwright
