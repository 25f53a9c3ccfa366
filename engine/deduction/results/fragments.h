// What there is to show when there is no parse.
#pragma once

#include "engine/deduction/run.h"

namespace chartwright {

/// The fewest constituents and words that cover the input from left to right, skipping what nothing covers.
/// Of several over one span, the one that was found last is taken, which is the top of a unary chain.
std::vector<ItemId> fewestFragments(const Run& run);

} // namespace chartwright
