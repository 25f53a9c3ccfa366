// Trees as linguists draw them, with the leaves in order.
#pragma once

#include "engine/forest/tree.h"
#include "widgets/diagram/diagram.h"

namespace chartwright {

struct TreeStyle {
    bool wordsOnBaseline = false;
    /// Subtrees are packed by their contours. Otherwise each has a column of its own.
    bool isTight = false;
    /// For each node, the width to keep free at its right; may be empty.
    std::vector<double> asides;

    /// A tight tree that is lower than this gets steeper branches.
    double height = 0;
    /// Its nodes stand so many times further apart than they must.
    double spread = 1;
    /// In a tight tree, a leaf may stand almost under the one before it.
    bool isDense = false;

    double asideOf(std::size_t node) const { return asides.empty() ? 0 : asides[node]; }
};

/// `nodes` has one node for each of the tree, with its size in its box; they keep their indices in the
/// result. A link looks like its lower node. A triangle spreads over its children, and its links are hidden.
Diagram layOutTree(const Tree& tree, std::vector<Node> nodes, const TreeStyle& style = {});

} // namespace chartwright
