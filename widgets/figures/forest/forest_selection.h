// Which part of a forest is shown.
#pragma once

#include "engine/deduction/results/alternatives.h"
#include "widgets/figures/figure.h"

namespace chartwright {

inline const WholeOption mostNodesOption{"most", "Fold beyond", "Fold a forest that has more nodes than this",
                                         90};

struct ShownItem {
    ItemId item;
    std::vector<Alternative> alternatives;
    /// How many more there are.
    double hidden = 0;
    bool isCollapsed = false;
};

/// A derivation in the user's grammar. An item that it has several times has its ways from the top down.
struct ParseWays {
    ItemId root;
    std::multimap<ItemId, Alternative> ways;
    double logScore;
};

/// Obeys the options `root`, `collapse`, `best`, `posterior`, `dotted` and `most`.
class ForestSelection {
public:
    /// Under `root` if that is an item, and else under what the options or the run suggest.
    ForestSelection(const Figure& figure, ItemId root);

    /// The roots come first, and the children of everything shown are shown. What does not fit into about
    /// `most` nodes is left out, but every item keeps its best alternative.
    std::vector<ShownItem> select(const ViewState& viewState) const;

    /// Nothing if that would leave anything out.
    std::optional<std::vector<ShownItem>> selectAll() const;

    /// Why the roots are not those of the parses; empty if they are.
    const std::string& notice() const { return notice_; }

    std::span<const Goal> roots() const { return roots_; }
    /// True if each root is that of other parses, and false if they stand side by side.
    bool hasRivalRoots() const { return hasRivalRoots_; }
    /// True if the roots are the largest pieces of an input with no parse.
    bool showsPieces() const { return showsPieces_; }
    /// Under `best`, those parses.
    std::span<const ParseWays> parses() const { return parses_; }
    const Forest& forest() const { return ownForest_ ? *ownForest_ : figure_->recording().forest(); }
    const Best& best() const { return ownBest_ ? *ownBest_ : figure_->recording().best(); }
    /// For alternativesOf: the nodes that binarisation has added.
    IsPart helpers() const {
        return [this](ItemId item) { return figure_->isHelper(item); };
    }

private:
    void narrow();
    /// Nothing if it takes more than `room` nodes.
    std::optional<std::vector<ShownItem>> gather(std::size_t room,
                                                 const std::function<std::size_t(ItemId)>& waysOf) const;
    ShownItem expand(ItemId item, std::size_t most) const;

    const Figure* figure_;
    std::vector<Goal> roots_;
    bool hasRivalRoots_ = false;
    bool showsPieces_ = false;
    std::string notice_;
    std::set<ItemId> collapsed_;
    std::optional<Forest> ownForest_;
    std::optional<Best> ownBest_;
    /// Under `best`: the arcs of the alternatives that these parses use.
    std::set<std::vector<ArcId>> wanted_;
    std::vector<ParseWays> parses_;
};

/// The roots that the option `root` names: of several in a unary chain, the top.
std::vector<ItemId> namedRoots(const Figure& figure);

} // namespace chartwright
