// The Dyck words of the input, best first and one at a time.
#pragma once

#include "engine/parsers/mcfg/cs/cow.h"
#include "engine/parsers/mcfg/cs/dyck_chart.h"

namespace chartwright {

/// The lazy algorithm of NBest, over a chart that keeps no arcs: only the items whose second-best derivation
/// is needed ever have their ways listed. A candidate comes as its component-wise derivation, which is the
/// same thing as its bracket word (Lemma 12), so the paper's Algorithm 1 is not needed.
class Candidates {
public:
    /// The chart must be finished. Both must outlive this.
    Candidates(const DyckChart& chart, const Budget& budget);

    /// Returns false if there are no more.
    bool next(Cow& cow);
    /// True if next() will give one.
    bool hasMore();

private:
    struct Choice {
        double logScore;
        DyckChart::Way way;
        std::uint32_t leftRank = 0;
        std::uint32_t rightRank = 0;
    };

    struct Ranking {
        std::vector<Choice> found;
        std::vector<Choice> rivals; ///< a heap
        bool isExpanded = false;    ///< the successors of the last one found are among the rivals
    };

    /// Stands above all goals.
    ItemId root() const { return idAt<ItemId>(chart_->size()); }
    Ranking& rankingOf(ItemId item);
    bool isSettled(ItemId item, std::size_t rank);
    void settle(ItemId item, std::size_t rank);
    void addSuccessors(Ranking& ranking);
    Choice choiceOf(ItemId item, std::uint32_t rank) const;

    const DyckChart* chart_;
    const Budget* budget_;
    IdVector<ItemId, Ranking*> rankings_;
    std::deque<Ranking> store_;
    std::size_t choices_ = 0;
    std::uint32_t given_ = 0;
    std::vector<std::uint32_t> ranks_; ///< of the nodes of the cow being spelt out
};

} // namespace chartwright
