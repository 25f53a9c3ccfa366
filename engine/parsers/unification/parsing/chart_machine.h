// Chart parsing with unification, for those who need the run itself.
#pragma once

#include "engine/core/options.h"
#include "engine/grammar/input/input.h"
#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {

std::unique_ptr<UnificationRun> startBottomUp(std::shared_ptr<const Task> task, const Input& input,
                                              Keep keep);

/// The name of the bottom-up algorithm, unless the grammar is a DCG: those often count on their calls to end.
std::string fastestChartAlgorithm(const Grammar& grammar, const Options& given);

} // namespace chartwright::unification
