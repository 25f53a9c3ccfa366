// Trees as linguists draw them: leaves in order, each subtree in a column of its own.
#pragma once

#include "engine/forest/tree.h"
#include "widgets/diagram/diagram.h"

namespace chartwright {

/// `nodes` has one node for each of the tree, with its size in its box; they keep their indices in the
/// result. A link looks like its lower node. A triangle spreads over its children, and its links are hidden.
Diagram layOutTree(const Tree& tree, std::vector<Node> nodes, bool wordsOnBaseline = false);

} // namespace chartwright
