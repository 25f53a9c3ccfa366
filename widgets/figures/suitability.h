// For View::suits.
#pragma once

#include "engine/parsers/chart/cky/cky_run.h"

namespace chartwright {

/// False for an input, such as a graph, that has no words in an order.
inline bool hasPositions(const Run& run) {
    return !run.lattice().finals().empty() || !run.lattice().arcs().empty();
}

/// False for a plain sentence, too.
inline bool readsAutomaton(const Run& run) {
    return hasPositions(run) && !run.lattice().isSentence();
}

inline bool hasAgenda(const Run& run) {
    return dynamic_cast<const CkyRun*>(&run) == nullptr;
}

} // namespace chartwright
