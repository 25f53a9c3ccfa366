// The orders in which waiting items are taken.
#pragma once

#include "engine/core/ids.h"
#include "engine/core/semiring.h"

#include <algorithm>
#include <queue>

namespace chartwright {

/// Best score first; of equals, the item that was discovered first.
///
/// To improve an item's score, push it again. Its worse entries surface later, and the caller skips them
/// because the item is finished by then.
template <OrderedSemiring W>
class BestFirstAgenda {
public:
    struct Entry {
        W score;
        ItemId item;
    };

    void push(ItemId item, W score) { heap_.push({score, item}); }
    void pop() { heap_.pop(); }
    const Entry& top() const { return heap_.top(); }
    bool empty() const { return heap_.empty(); }

private:
    struct Later {
        bool operator()(const Entry& a, const Entry& b) const {
            return b.score.betterThan(a.score) || (a.score == b.score && b.item < a.item);
        }
    };

    std::priority_queue<Entry, std::vector<Entry>, Later> heap_;
};

/// Moves the first of the waiting entries that is wanted, if any, to the front. The others keep their order.
template <std::ranges::forward_range Waiting, class Predicate>
void bringForward(Waiting&& waiting, Predicate isWanted) {
    if (const auto found = std::ranges::find_if(waiting, isWanted); found != waiting.end()) {
        std::rotate(waiting.begin(), found, std::next(found));
    }
}

} // namespace chartwright
