// Cocke, Kasami and Younger's bottom-up parser: as a table, or as a deductive system.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

Algorithm ckyAlgorithm();

} // namespace chartwright
