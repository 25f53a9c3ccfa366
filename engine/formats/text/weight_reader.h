// Weights as people write them.
#pragma once

#include "engine/core/scoring.h"

#include <optional>
#include <string_view>

namespace chartwright {

/// Reads `0.25`, `.25`, `0,25`, `2.5e-1`, `1e-400` and `1/4`, in any locale. Nothing for any other text,
/// which includes negative numbers.
std::optional<Weight> readWeight(std::string_view text);

// For turning frequencies into probabilities.
Weight sumOf(Weight a, Weight b);
/// 0 if the total is.
Weight shareOf(Weight part, Weight total);

} // namespace chartwright
