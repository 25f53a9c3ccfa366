// Generalised LR parsing of a weighted automaton (Tomita 1985; Hanneforth 2011).
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

Algorithm glrAlgorithm();

} // namespace chartwright
