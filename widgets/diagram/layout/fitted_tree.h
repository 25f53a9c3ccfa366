// A tree that is laid out for a room.
#pragma once

#include "engine/core/limits.h"
#include "engine/forest/tree.h"
#include "widgets/diagram/diagram.h"
#include "widgets/diagram/room.h"
#include "widgets/diagram/typesetter.h"

#include <map>

namespace chartwright {

/// It goes down the ladder: it packs the subtrees by their contours; leaves out the indices; tucks the words
/// under one another; makes one node of each unary chain, unless it prefers height and has enough; and
/// folds constituents into triangles. The root and the words always stay, but in a sentence of more than 25
/// words a long run of them may be cut short.
///
/// A root without a label is not drawn, so that its children stand side by side.
class FittedTree {
public:
    /// How a node of the tree is to be shown, besides its label.
    struct Detail {
        /// Follows the label, until it must be abbreviated.
        Phrase index;
        /// The width to keep free at its right.
        double aside = 0;
        /// It is unfolded before the others, and is never hidden in a chain.
        bool isFocus = false;
        /// It is a triangle in any room.
        bool isCollapsed = false;
    };

    struct Request {
        Room room;
        /// One for each node of the tree, or none.
        std::vector<Detail> details;
        /// A triangle that has been clicked stays unfolded. See Node::opens.
        std::map<std::string, std::size_t> opened;
        bool wordsOnBaseline = false;
        bool keepsIndices = false;
        /// The words stand on one line while there is ample room.
        bool prefersBaseline = false;
        /// Height costs less than width, as it does in any upright room.
        bool prefersHeight = false;
        /// A tight tree leaves the spare width to others, and takes little more height than it needs.
        bool isCompact = false;
        /// The words are tucked under one another in any room.
        bool isDense = false;
        /// It begins at the one, and goes no further down than the other.
        Rung highest = Rung::natural;
        Rung lowest = Rung::folded;
    };

    /// The nodes of the tree that a node of the diagram stands for, from the top down. A triangle and the
    /// words under it have none.
    using Sources = std::span<const std::uint32_t>;

    FittedTree(Typesetter& type, const Tree& tree, const Request& request, const Budget& budget = {});

    Rung rung() const { return rung_; }
    /// With plain looks. A triangle and its words come just after their constituent.
    const Diagram& diagram() const { return diagram_; }
    Sources sourcesOf(std::size_t node) const { return sources_[node]; }
    /// `dress` gives each node its look, and the links follow.
    Diagram dressed(const std::function<void(Node&, Sources)>& dress) const;

private:
    Rung rung_ = Rung::natural;
    Diagram diagram_;
    std::vector<std::vector<std::uint32_t>> sources_;
};

} // namespace chartwright
