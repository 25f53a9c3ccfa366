// Which sorts of state the rules of a stage can build at all. Top-down algorithms need not visit any other.
#pragma once

#include "engine/irtg/irtg_stage.h"

#include <set>

namespace chartwright {

struct Sorts {
    std::set<Sort> ofAnyState;
    std::set<Sort> ofFinalStates;
};

/// Runs the kept rules on sorts in place of states, until nothing changes.
Sorts sortsOf(const IrtgStage& stage, const Watch& watch);

} // namespace chartwright
