// Lays out a graph from left to right in rows, like a railway. It has no ranks, so one wide box costs the
// others nothing, and it is about half as wide as a layout by dot.
#pragma once

#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/diagram/room.h"

#include <optional>
#include <span>

namespace chartwright {

/// An edge runs along the row of its tail, and turns up or down just before its head. It ends in the middle
/// of a round node. No edge touches another box. `levels` says for each node how far down it would like to
/// be, from 0 to 1. Gives nothing if the graph has a cycle, or if no layout is found that the room holds.
std::optional<GraphPlacement> layOutOnTracks(const GraphSpec& spec, std::span<const double> levels,
                                             double rowHeight, const Room& room, const Budget& budget);

} // namespace chartwright
