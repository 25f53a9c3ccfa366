// The algorithms as pseudocode, with the steps that each line stands for.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

struct CodeLine {
    int depth;
    std::string text;
    /// The line is at work in a step whose Narration::inference is one of these.
    std::vector<std::string> inferences;
};

/// That of the run's algorithm under its options. Empty for an algorithm that is only given by its inference
/// rules.
std::vector<CodeLine> pseudocodeOf(const Recording& recording);

} // namespace chartwright
