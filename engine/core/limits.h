// Bounds on the process and on the work for one input, and cancellation.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <stop_token>
#include <string>

namespace chartwright {

/// What holds for all that a process reads and runs.
struct ProcessLimits {
    /// Also of what a packed file unpacks to.
    std::size_t fileMegabytes = 256;
    /// Of brackets within brackets, where a reader recurses.
    std::size_t depth = 1000;
    /// Of one sentence.
    std::size_t words = 1'000'000;
    /// Resident memory; 0 means half of availableMegabytes().
    std::size_t memoryMegabytes = 0;

    /// A thread's usual stack of 8 MB holds this depth with room to spare.
    static constexpr std::size_t mostDepth = 4000;
};

const ProcessLimits& processLimits();
/// Before any thread starts.
void setProcessLimits(const ProcessLimits& limits);
std::size_t memoryLimitInMegabytes();
/// What to say when an allocation has failed.
std::string outOfMemoryMessage();

/// For one input.
struct Limits {
    std::size_t maxItems = 40'000'000;
    /// Arcs are only stored where the whole forest is wanted.
    std::size_t maxArcs = 100'000'000;
    /// 0 means no limit.
    double timeoutSeconds = 0;

    /// Ids have 31 bits, and a run overshoots its limit by a few steps.
    static constexpr std::size_t most = 2'000'000'000;
};

/// Holds one job to its limits. The clock starts when the budget is made. Long loops call tick().
class Budget {
public:
    Budget() = default;
    explicit Budget(Limits limits, std::stop_token stop = {}) : limits_(limits), stop_(std::move(stop)) {}

    /// Throws Cancelled, or LimitReached if the time is up or the process has too much memory.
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

    /// A budget that can only be cancelled.
    Budget untimed() const { return Budget({}, stop_); }
    /// The same clock, with at most these numbers of items and arcs.
    Budget within(Limits tighter) const {
        Budget budget = *this;
        budget.limits_.maxItems = std::min(limits_.maxItems, tighter.maxItems);
        budget.limits_.maxArcs = std::min(limits_.maxArcs, tighter.maxArcs);
        return budget;
    }
    const Limits& limits() const { return limits_; }
    double seconds() const;

private:
    Limits limits_;
    std::stop_token stop_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    mutable std::uint32_t ticks_ = 0;
    /// Asking the system is slow, and a short job is not to blame for the memory of its neighbours.
    mutable double nextMemoryCheck_ = 0.02;
};

} // namespace chartwright
