// The probabilistic chart parser of Klein and Manning 2001, "Parsing and Hypergraphs".
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

Algorithm knuthAlgorithm();

} // namespace chartwright
