// What `auto` runs on a context-free grammar. It cannot be stepped through, so it is not in the registry's
// list.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

/// The dense chart where the grammar and the input suit it. Otherwise `glr` for long inputs that it takes in
/// linear time, and `knuth` for the rest.
const Algorithm& denseAlgorithm();

} // namespace chartwright
