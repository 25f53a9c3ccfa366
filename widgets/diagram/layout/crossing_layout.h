// Trees whose branches cross, as the Negra and Tiger treebanks draw them: the words in the order of the
// sentence, and each constituent over its largest unbroken part, with a bar to its children.
#pragma once

#include "widgets/diagram/layout/tree_layout.h"

namespace chartwright {

/// The leaves under a node, in the order of the tree.
std::vector<std::uint32_t> leavesOf(const Tree& tree, std::uint32_t top = 0);

/// True if the leaves have positions, and those are not in the order of the tree.
bool hasCrossingBranches(const Tree& tree);

/// Takes what layOutTree does. No line passes through a label.
Diagram layOutCrossingTree(const Tree& tree, std::vector<Node> nodes, const TreeStyle& style);

/// A link looks like its lower node.
Look lookOfBranch(const Node& parent, const Node& child);

} // namespace chartwright
