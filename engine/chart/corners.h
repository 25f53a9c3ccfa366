// Left-corner and head-corner parsing: a rule enters the chart when its corner is found and it may be of use.
#pragma once

#include "engine/parsing/algorithm.h"

namespace chartwright {

Algorithm leftCornerAlgorithm();
Algorithm headCornerAlgorithm();

} // namespace chartwright
