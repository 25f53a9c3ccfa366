// The pictures between two steps.
#pragma once

#include "widgets/diagram/diagram.h"

namespace chartwright {

/// `to`, as it looks when this share of the way from `from` is done: nodes that have moved are under way, new
/// items come from their premises, and new links grow. Nodes are matched by name.
Diagram between(const Diagram& from, const Diagram& to, double share);

} // namespace chartwright
