// Graphs in the notation of Abstract Meaning Representations, with Alto's source names:
// `(w<root> / want :ARG0 (b / boy) :ARG1 (g / go :ARG0 b))`.
#pragma once

#include "engine/parsers/irtg/value.h"

#include <string_view>

namespace chartwright {

/// Every node gets a name. Each but the first has an edge to or from an earlier one, and of its edges that
/// one comes first. Throws SyntaxError.
Value readAmr(std::string_view text);

/// Gives each node without a name the first letter of its label, and a number if that is taken.
void nameNodes(Value& graph);

/// The nodes must have names. Starts at the source `root`, if there is one. The parts of a graph that is not
/// connected follow each other.
std::string writeAmr(const Value& graph);

} // namespace chartwright
