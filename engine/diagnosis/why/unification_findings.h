// Why an input has no parse under a unification grammar.
#pragma once

#include "engine/deduction/results/recording.h"
#include "engine/diagnosis/finding.h"

namespace chartwright {

/// If the context-free backbone has a parse, these are the unifications that fail in it, or what is wrong
/// with its f-structure. Otherwise they are the findings for the backbone.
std::vector<Finding> whyNoUnification(const std::shared_ptr<const Grammar>& grammar, const Options& options,
                                      const Input& input, const Budget& budget);

/// Why there is no constituent of the category over the span: the unifications that fail on the way to one.
std::vector<Finding> whyNoConstituent(const std::shared_ptr<const Grammar>& grammar, const Input& input,
                                      const std::string& category, Span span, const Budget& budget);

/// For an IRTG whose filter has removed all derivations of the input: why some of them have no value.
std::vector<Finding> whyNoValue(const Recording& recording);

} // namespace chartwright
