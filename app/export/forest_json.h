// The forest as data.
#pragma once

#include "engine/parsing/recording.h"

namespace chartwright {

/// The useful items and arcs; docs/figures.md describes the format.
std::string forestAsJson(const Recording& recording, const Watch& watch);

} // namespace chartwright
