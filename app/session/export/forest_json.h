// The forest as data.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

/// The useful items and arcs; docs/figures.md describes the format.
std::string forestAsJson(const Recording& recording, const Budget& budget);

} // namespace chartwright
