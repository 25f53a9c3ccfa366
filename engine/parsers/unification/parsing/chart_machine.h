// Chart parsing with unification, for those who need the run itself.
#pragma once

#include "engine/grammar/input/input.h"
#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {

std::unique_ptr<UnificationRun> startBottomUp(std::shared_ptr<const Task> task, const Input& input,
                                              Keep keep);

} // namespace chartwright::unification
