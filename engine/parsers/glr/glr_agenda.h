// The order of a GLR parser's work: from left to right and, at each vertex, all reductions before the shifts.
#pragma once

#include "engine/parsers/chart/edge_run.h"

#include <queue>

namespace chartwright {

/// A reduction is to go down the links of `item`, having popped `rest` or nothing.
struct GlrPop {
    Edge result;
    ItemId item;
    ItemId rest;
    RuleId rule;
};

class GlrAgenda {
public:
    explicit GlrAgenda(const EdgeRun& run) : run_(&run), ranks_(run.lattice().leftToRightRanks()) {}

    /// All the words, before any is taken. Those within a cycle come before those that leave it.
    void setShifts(std::vector<ItemId> words) {
        shifts_ = std::move(words);
        std::ranges::stable_sort(shifts_, {}, [this](ItemId word) {
            return pairKey(ranks_[run_->edge(word).start], ranks_[run_->edge(word).end]);
        });
    }
    /// At one vertex the shortest comes first, and of those the best.
    void addPop(const GlrPop& pop, double logScore) {
        pops_.push({pairKey(ranks_[pop.result.end], ~ranks_[pop.result.start]), logScore, popCount_++, pop});
    }

    bool hasShift() const { return nextShift_ < shifts_.size(); }
    bool isPopNext() const {
        return !pops_.empty() && (!hasShift() || ranks_[pops_.top().pop.result.end] <=
                                                     ranks_[run_->edge(shifts_[nextShift_]).start]);
    }
    ItemId takeShift() { return shifts_[nextShift_++]; }
    GlrPop takePop() {
        const GlrPop next = pops_.top().pop;
        pops_.pop();
        return next;
    }

private:
    struct Entry {
        std::uint64_t span; ///< the rank of the end, and then that of the start from the right
        double logScore;
        std::uint32_t number;
        GlrPop pop;

        /// True if this one comes later.
        bool operator<(const Entry& other) const {
            return std::tuple(other.span, logScore, other.number) < std::tuple(span, other.logScore, number);
        }
    };

    const EdgeRun* run_;
    std::vector<std::uint32_t> ranks_;
    std::vector<ItemId> shifts_;
    std::size_t nextShift_ = 0;
    std::priority_queue<Entry> pops_;
    std::uint32_t popCount_ = 0;
};

} // namespace chartwright
