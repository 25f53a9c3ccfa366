// Left-corner and head-corner parsing: a rule enters the chart when its corner is found and it may be of use.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

Algorithm leftCornerAlgorithm();
Algorithm headCornerAlgorithm();

} // namespace chartwright
