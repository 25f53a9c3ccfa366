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

/// Obeys the options `root`, `collapse`, `best`, `posterior`, `dotted` and `most`.
class ForestSelection {
public:
    /// Under `root` if that is an item, and else under what the options or the run suggest.
    ForestSelection(const Figure& figure, ItemId root);

    /// The roots come first, and the children of everything shown are shown. What does not fit into about
    /// `most` nodes is left out, but every item keeps its best alternative.
    std::vector<ShownItem> select(const ViewState& viewState) const;

    /// Why the roots are not those of the parses; empty if they are.
    const std::string& notice() const { return notice_; }

private:
    void narrow();
    ShownItem expand(ItemId item, std::size_t most) const;
    const Forest& forest() const { return ownForest_ ? *ownForest_ : figure_->recording().forest(); }
    const Best& best() const { return ownBest_ ? *ownBest_ : figure_->recording().best(); }

    const Figure* figure_;
    std::vector<Goal> roots_;
    std::string notice_;
    std::set<ItemId> collapsed_;
    std::optional<Forest> ownForest_;
    std::optional<Best> ownBest_;
    /// Under `best`: the arcs of the alternatives that these parses use.
    std::set<std::vector<ArcId>> wanted_;
};

/// The roots that the option `root` names: of several in a unary chain, the top.
std::vector<ItemId> namedRoots(const Figure& figure);

} // namespace chartwright
