// Earley 1970: a rule enters the chart when its category is wanted.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

Exercise earleySetExercise(std::shared_ptr<const Recording> recording, const Budget& budget);

} // namespace chartwright
