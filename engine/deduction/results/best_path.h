// Which way a parse takes through its lattice.
#pragma once

#include "engine/deduction/run.h"

namespace chartwright {

/// The indices of the lattice's arcs that a derivation reads, in order. Of parallel arcs that read the same,
/// it is the best.
std::vector<std::size_t> pathOf(const Run& run, const Derivation& derivation);

} // namespace chartwright
