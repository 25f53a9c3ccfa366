// A forest as one tree, with a choice at each node that has rivals.
#pragma once

#include "widgets/figures/forest/forest_selection.h"

namespace chartwright {

struct RivalWay {
    /// Rivals at the root may be different items.
    ItemId head;
    Alternative way;
    /// Its part of the node's weight, or without weights of its trees. NaN if they have no finite sum.
    double share;
};

struct Fork {
    /// Stays the same whichever rival is taken.
    ItemId item;
    std::uint32_t node;
    /// By their shares, but under weights that of the best parse leads. Of very many, only the first.
    std::span<const RivalWay> rivals;
    std::size_t taken;

    const RivalWay& next() const { return rivals[(taken + 1) % rivals.size()]; }
};

struct ChosenTree {
    Tree tree;
    std::vector<Fork> choices;
};

class Choices {
public:
    static constexpr std::size_t mostRivals = 20;

    /// Both must outlive it. Throws Error if there is no best parse.
    Choices(const Figure& figure, const ForestSelection& selection);

    /// `turnsOf` says how often the switch of an item has been turned, backwards if that is negative.
    ChosenTree choose(const std::function<std::ptrdiff_t(ItemId)>& turnsOf);

    /// The words that a choice is about: the widest part that both the taken rival and the next have, since
    /// they put it in different places. If there is none, the node's own words. Empty unless it is a
    /// sentence.
    Span topicOf(const Fork& choice) const;

private:
    const std::vector<RivalWay>& rivalsOf(std::span<const Goal> heads);
    Alternative bestWayOf(ItemId item) const;
    std::vector<Tree::Node> childrenOf(const RivalWay& rival) const;
    std::set<Spans> spansUnder(const RivalWay& rival) const;

    const Figure& figure_;
    const ForestSelection& selection_;
    std::optional<Posteriors> ownPosteriors_;
    const Posteriors* posteriors_;
    std::map<std::pair<ItemId, std::size_t>, std::vector<RivalWay>> rivals_;
};

} // namespace chartwright
