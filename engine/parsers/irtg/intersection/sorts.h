// Which sorts of state the rules of a pass can build at all. Top-down algorithms need not visit any other.
#pragma once

#include "engine/parsers/irtg/intersection/irtg_pass.h"

#include <set>

namespace chartwright {

struct Sorts {
    std::set<Sort> ofAnyState;
    std::set<Sort> ofFinalStates;
};

/// Runs the kept rules on sorts in place of states, until nothing changes.
Sorts sortsOf(const IrtgPass& pass, const Budget& budget);

} // namespace chartwright
