// Derivations in order of score, one at a time.
#pragma once

#include "engine/forest/best.h"
#include "engine/forest/derivation.h"

#include <optional>
#include <unordered_map>

namespace chartwright {

/// The lazy algorithm of Huang and Chiang 2005 (their Algorithm 3), with an explicit stack.
///
/// It also ends on cyclic forests. The successors of a derivation only ask for the successors of its proper
/// parts, so no item ever waits for its own next derivation.
class NBest {
public:
    /// `best` must be defined. Both must outlive this.
    NBest(const Forest& forest, const Best& best);

    /// The derivation of this rank, counted from 0, over all goals; nothing if there are not so many.
    std::optional<Derivation> at(std::size_t rank, const Budget& budget = {});

private:
    /// An arc, and the rank of the derivation taken for each tail.
    struct Choice {
        double logScore;
        std::uint32_t arc; ///< an ArcId; for the root, the index of a goal
        std::vector<std::uint32_t> ranks;
    };

    struct Ranking {
        std::vector<Choice> found;
        std::vector<Choice> candidates; ///< a heap
        std::size_t expanded = 0;       ///< how many of `found` have their successors among the candidates

        bool isExhausted() const { return expanded == found.size() && candidates.empty(); }
    };

    /// Stands above all goals.
    static constexpr ItemId root = none<ItemId>;

    static bool worse(const Choice& a, const Choice& b);
    std::span<const ItemId> tailsOf(ItemId item, std::uint32_t arc) const;
    Choice choose(ItemId item, std::uint32_t arc, std::vector<std::uint32_t> ranks) const;
    Ranking& rankingOf(ItemId item);
    void findNext(ItemId item, const Budget& budget);
    Derivation spellOut(ItemId item, std::uint32_t rank, const Budget& budget) const;

    const Forest* forest_;
    const Best* best_;
    std::unordered_map<ItemId, Ranking> rankings_; ///< references into it must survive insertions
};

} // namespace chartwright
