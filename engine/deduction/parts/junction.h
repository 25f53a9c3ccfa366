// Where the two premises of a binary inference meet.
#pragma once

#include "engine/core/ids.h"

namespace chartwright {

/// The finished items that want something at one place, and those that offer it there. Whichever comes later
/// calls `meet(wanting, offering)` with each on the other side, so every pair meets exactly once.
template <class Wanting = ItemId, class Offering = ItemId>
struct Junction {
    std::vector<Wanting> wanting;
    std::vector<Offering> offering;

    template <class Meet>
    void want(const Wanting& own, Meet meet) {
        wanting.push_back(own);
        for (const Offering& other : offering) {
            meet(own, other);
        }
    }
    template <class Meet>
    void offer(const Offering& own, Meet meet) {
        offering.push_back(own);
        for (const Wanting& other : wanting) {
            meet(other, own);
        }
    }
};

} // namespace chartwright
