// The agenda-driven chart parser that the textbook strategies share. A strategy is a Schema in a file of its
// own; earley.cpp is the model.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/parsers/chart/textbook/chart.h"

namespace chartwright {

/// Each run gets a schema of its own.
using MakeSchema = std::function<std::unique_ptr<Schema>(const DeductionRun&)>;

/// The options must include those of Control, --start and --score.
std::shared_ptr<const Parser> makeDeductionParser(const std::shared_ptr<const Grammar>& grammar,
                                                  const Options& options, Anchor anchor,
                                                  MakeSchema makeSchema);

/// The algorithm's own options, followed by those that all these parsers have.
std::vector<OptionSpec> deductionOptions(std::vector<OptionSpec> own, Control::Order usual);

/// The algorithm's own inference rules, followed by Scan and Complete.
std::vector<InferenceRule> withScanAndComplete(std::vector<InferenceRule> own);

/// The loop that these parsers share, with the algorithm's own lines before it and in it.
Pseudocode deductionCode(const Pseudocode& before, const Pseudocode& inside);

} // namespace chartwright
