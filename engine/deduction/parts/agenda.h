// What waits in an agenda parser: items on the agenda, and the inferences that the last item has made
// possible. A step makes the next inference or, if none is left, takes the next item. Both can be steered.
#pragma once

#include "engine/deduction/observer.h"

#include <algorithm>
#include <deque>
#include <queue>

namespace chartwright {

struct AgendaEntry {
    double logScore;
    ItemId item;
};

// An order holds entries. Its `first(isWaiting)` drops those whose item no longer waits, and returns the one
// that is next, or null. Its `pop()` removes that one.

/// Best score first; of equals, the item that was discovered first.
class BestFirst {
public:
    void push(const AgendaEntry& entry) { heap_.push(entry); }
    void pop() { heap_.pop(); }
    template <class IsWaiting>
    const AgendaEntry* first(IsWaiting isWaiting) {
        while (!heap_.empty() && !isWaiting(heap_.top().item)) {
            heap_.pop();
        }
        return heap_.empty() ? nullptr : &heap_.top();
    }

private:
    struct Later {
        bool operator()(const AgendaEntry& a, const AgendaEntry& b) const {
            return a.logScore < b.logScore || (a.logScore == b.logScore && b.item < a.item);
        }
    };

    std::priority_queue<AgendaEntry, std::vector<AgendaEntry>, Later> heap_;
};

/// A queue or a stack.
class ByArrival {
public:
    explicit ByArrival(bool isStack = false) : isStack_(isStack) {}

    void push(const AgendaEntry& entry) { isStack_ ? entries_.push_front(entry) : entries_.push_back(entry); }
    void pop() { entries_.pop_front(); }
    template <class IsWaiting>
    const AgendaEntry* first(IsWaiting isWaiting) {
        while (!entries_.empty() && !isWaiting(entries_.front().item)) {
            entries_.pop_front();
        }
        return entries_.empty() ? nullptr : &entries_.front();
    }

private:
    bool isStack_;
    std::deque<AgendaEntry> entries_;
};

/// An item whose score improves gets a further entry. Its worse ones surface after it has been taken.
template <class Order>
class Agenda {
public:
    explicit Agenda(Order order = Order()) : order_(std::move(order)) {}

    /// The item waits from now on, even if it was taken before.
    void push(ItemId item, double logScore = 0) {
        if (indexOf(item) >= isWaiting_.size()) {
            isWaiting_.resize(std::max<std::size_t>(2 * isWaiting_.size(), indexOf(item) + 1));
        }
        isWaiting_[item] = true;
        order_.push({logScore, item});
    }
    /// For an item that has got its first score or a better one. One that has been taken stays off the
    /// agenda.
    void offer(ItemId item, bool isNew, double logScore) {
        if (isNew || isWaiting(item)) {
            push(item, logScore);
        }
    }
    bool isWaiting(ItemId item) const { return indexOf(item) < isWaiting_.size() && isWaiting_[item]; }

    /// The entry that is next; null if nothing waits. Valid until the agenda changes.
    const AgendaEntry* peek() {
        return order_.first([this](ItemId item) -> bool { return isWaiting_[item]; });
    }
    /// Takes the item that a person wants, if that waits, or else the next one. None if nothing waits.
    ItemId take(const Move* wanted = nullptr) {
        ItemId item = none<ItemId>;
        if (wanted != nullptr && wanted->partner == none<ItemId> && isWaiting(wanted->item)) {
            item = wanted->item;
        } else if (const AgendaEntry* next = peek()) {
            item = next->item;
            order_.pop();
        } else {
            return item;
        }
        isWaiting_[item] = false;
        return item;
    }

private:
    Order order_;
    IdVector<ItemId, bool> isWaiting_;
};

/// Inferences that are due, oldest first.
template <class Due>
class InferenceQueue {
public:
    void push(const Due& due) { queue_.push_back(due); }
    bool empty() const { return queue_.empty(); }
    std::size_t size() const { return queue_.size() - next_; }
    const Due& front() const { return queue_[next_]; }
    const Due& back() const { return queue_.back(); }

    Due take() {
        const Due due = queue_[next_];
        if (++next_ == queue_.size()) {
            queue_.clear();
            next_ = 0;
        }
        return due;
    }
    /// If a person wants to combine the premises `left` and `right` of one that is due, it comes next. The
    /// others keep their order.
    void steer(const Move* wanted) {
        if (wanted != nullptr) {
            const auto due = std::span(queue_).subspan(next_);
            const auto found = std::ranges::find_if(
                due, [&](const Due& each) { return wanted->joins(each.left, each.right); });
            std::rotate(due.begin(), found, found == due.end() ? found : std::next(found));
        }
    }

private:
    std::vector<Due> queue_;
    std::size_t next_ = 0;
};

} // namespace chartwright
