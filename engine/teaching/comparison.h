// Two runs on one input: how much work each did, and what only one of them built.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

/// The measures that all parsers have.
struct Work {
    std::uint64_t items = 0;
    std::uint64_t steps = 0;
    /// Attempts to combine items. A parser that does not count them has an index that offers only partners
    /// that fit, so they are its arcs with several tails, and its unifications that failed.
    std::uint64_t lookups = 0;
};

/// The run must have kept its forest.
Work workOf(const Run& run);
/// Those that are part of no parse.
std::uint64_t uselessItemsOf(const Recording& recording);

/// Items of two runs are the same if they have the same name.
class Comparison {
public:
    struct Side {
        std::shared_ptr<const Recording> recording;
        std::string title;
        Work work;
        std::uint64_t uselessItems = 0;
        /// The same item in the other run, or none.
        IdVector<ItemId, ItemId> counterparts;
        /// True for the items that the other run lacks.
        std::shared_ptr<const IdVector<ItemId, bool>> isOwn;
        std::vector<ItemId> own;
    };

    /// Records the rival that `against` names; see rivalOf. Throws Error.
    Comparison(std::shared_ptr<const Recording> first, const std::string& against, const Budget& budget = {});

    const std::array<Side, 2>& sides() const { return sides_; }

private:
    std::array<Side, 2> sides_;
};

} // namespace chartwright
