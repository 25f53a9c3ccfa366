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
    /// That of the first parse, and then the others by their shares. Of very many, only the first.
    std::span<const RivalWay> rivals;
    std::size_t taken;

    const RivalWay& next() const { return rivals[(taken + 1) % rivals.size()]; }
};

struct ChosenTree {
    Tree tree;
    std::vector<Fork> choices;
    /// For each node, the step at which its way is complete.
    std::vector<StepNo> foundAt;
};

/// How often each switch has been clicked; see ViewState::opened.
using Turns = std::map<std::string, std::size_t>;
std::string forwardKey(ItemId item);
std::string backKey(ItemId item);
/// "62%", or empty for NaN.
std::string percentOf(double share);

class Choices {
public:
    static constexpr std::size_t mostRivals = 20;

    /// Both must outlive it. Throws Error if there is no best parse.
    Choices(const Figure& figure, const ForestSelection& selection);

    ChosenTree choose(const Turns& turns);
    /// Only what is under a rival.
    ChosenTree choose(const Turns& turns, const RivalWay& top);
    /// It has no choices.
    ChosenTree spellOut(ParseWays parse) const;

    /// How many rivals it has, also beyond those that it lists.
    double countOf(const Fork& choice) const;
    /// The words that a choice is about: the widest part that both the taken rival and the next have, since
    /// they put it in different places. If there is none, the node's own words. Empty unless it is a
    /// sentence.
    Span topicOf(const Fork& choice) const;

private:
    const std::vector<RivalWay>& rivalsOf(std::span<const Goal> heads);
    /// Gives a node its way. Its children that still need theirs go on the stack.
    void expand(ChosenTree& chosen, std::uint32_t node, const RivalWay& rival,
                std::vector<std::uint32_t>& stack) const;
    void complete(ChosenTree& chosen, std::vector<std::uint32_t> stack, const Turns& turns);
    Alternative bestWayOf(ItemId item) const;
    std::vector<Tree::Node> childrenOf(const RivalWay& rival) const;
    std::set<Spans> spansUnder(const RivalWay& rival) const;

    const Figure& figure_;
    const ForestSelection& selection_;
    std::optional<Posteriors> ownPosteriors_;
    const Posteriors* posteriors_;
    std::map<std::pair<ItemId, std::size_t>, std::vector<RivalWay>> rivals_;
};

/// The style `choices` on screen, with its switches, and in print, with its rivals under the tree.
std::unique_ptr<Figure> makeChoicesFigure(Subject subject);
std::unique_ptr<Figure> makeRivalsFigure(Subject subject);

} // namespace chartwright
