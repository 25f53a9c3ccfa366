// The parsers for multiple context-free grammars. They take context-free ones, too.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

Algorithm csAlgorithm();
Algorithm mcfgKnuthAlgorithm();

} // namespace chartwright
