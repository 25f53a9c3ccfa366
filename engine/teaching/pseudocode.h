// The algorithms as pseudocode, with the steps that each line stands for.
#pragma once

#include "engine/core/options.h"

namespace chartwright {

struct CodeLine {
    int depth;
    std::string text;
    /// The line is at work in a step whose StepAccount::inference is one of these.
    std::vector<std::string> inferences;
};

/// For resolved options. Empty for an algorithm that is only given by its inference rules.
std::vector<CodeLine> pseudocodeOf(const std::string& algorithm, const Options& options);

} // namespace chartwright
