// The orders in which waiting items are taken.
#pragma once

#include "engine/core/ids.h"
#include "engine/core/semiring.h"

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

} // namespace chartwright
