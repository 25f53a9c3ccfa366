// Bounds on the work for one input, and cancellation.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <stop_token>

namespace chartwright {

struct Limits {
    std::size_t maxItems = 40'000'000;
    /// Arcs are only stored where the whole forest is wanted.
    std::size_t maxArcs = 100'000'000;
    /// 0 means no limit.
    double timeoutSeconds = 0;
};

/// Holds one job to its limits. The clock starts when the watch is made. Long loops call tick().
class Watch {
public:
    Watch() = default;
    explicit Watch(Limits limits, std::stop_token stop = {}) : limits_(limits), stop_(std::move(stop)) {}

    /// Throws Cancelled, or LimitReached if the time is up.
    void check() const;
    /// Also throws LimitReached if there are too many items or arcs.
    void check(std::size_t items, std::size_t arcs) const;
    /// Cheap enough for an inner loop: checks once in 4,096 calls.
    void tick() const {
        if (++ticks_ % 4096 == 0) {
            check();
        }
    }
    void tick(std::size_t items, std::size_t arcs) const {
        if (++ticks_ % 4096 == 0) {
            check(items, arcs);
        }
    }

    /// A watch that can only be cancelled.
    Watch untimed() const { return Watch({}, stop_); }
    /// The same clock, with at most these numbers of items and arcs.
    Watch within(Limits tighter) const {
        Watch watch = *this;
        watch.limits_.maxItems = std::min(limits_.maxItems, tighter.maxItems);
        watch.limits_.maxArcs = std::min(limits_.maxArcs, tighter.maxArcs);
        return watch;
    }
    const Limits& limits() const { return limits_; }
    double seconds() const;

private:
    Limits limits_;
    std::stop_token stop_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    mutable std::uint32_t ticks_ = 0;
};

} // namespace chartwright
