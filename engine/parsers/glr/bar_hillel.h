// The intersection of a grammar with an automaton as Bar-Hillel, Perles and Shamir construct it.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

Algorithm barHillelAlgorithm();

} // namespace chartwright
