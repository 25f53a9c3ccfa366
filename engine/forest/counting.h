// How many derivations there are.
#pragma once

#include "engine/forest/forest.h"

#include <string>

namespace chartwright {

/// Exact, as decimal digits of any length, or "inf". Derivations of weight 0 count.
std::string countDerivations(const Forest& forest, const Budget& budget = {});

} // namespace chartwright
