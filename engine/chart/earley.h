// Earley 1970: a rule enters the chart when its category is wanted.
#pragma once

#include "engine/parsing/algorithm.h"

namespace chartwright {

Algorithm earleyAlgorithm();

} // namespace chartwright
