// The best derivation of every useful item.
#pragma once

#include "engine/forest/forest.h"

namespace chartwright {

/// Right for any weights, also above 1: items are scored bottom-up, and each cycle is relaxed until it rests
/// (Bellman-Ford). If going round a cycle gains weight, there is no best derivation.
class Best {
public:
    explicit Best(const Forest& forest, const Budget& budget = {});

    bool isDefined() const { return gainingCycle_.empty(); }
    /// Items each of which derives from the next, and the last from the first, with a gain. Empty if defined.
    std::span<const ItemId> gainingCycle() const { return gainingCycle_; }

    /// For a useful item, if isDefined(). Following the best arcs never leads round a cycle.
    double logScore(ItemId item) const { return entries_[item].logScore; }
    ArcId arc(ItemId item) const { return entries_[item].arc; }

private:
    struct Entry {
        double logScore;
        ArcId arc;
    };

    void findCycle(const Forest& forest, std::size_t component);

    IdVector<ItemId, Entry> entries_;
    std::vector<ItemId> gainingCycle_;
};

} // namespace chartwright
