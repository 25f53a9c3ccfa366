// The part of a hypergraph around one item: how it is derived on the left, and what it is used for on the
// right.
#pragma once

#include "widgets/figures/snapshot.h"

namespace chartwright {

/// As much as the figure's room holds, under the words and the root. Rows that are left over go to the items
/// that were found just before.
Diagram drawNeighbourhood(const Figure& figure, const Snapshot& snapshot);

/// The node from which the arcs without tails start.
Node sourceNode(const QRectF& box);
inline constexpr QSizeF sourceSize{22, 22};
inline constexpr QSizeF junctionSize{7, 7};

} // namespace chartwright
