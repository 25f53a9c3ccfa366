// Which views there are, and which algorithms have them. It needs no Qt, so that any subcommand can ask.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

std::vector<std::string> viewNames();

/// The names of the algorithm's views, the most telling one first.
std::vector<std::string> viewsOf(const Algorithm& algorithm);
bool hasView(const Algorithm& algorithm, const std::string& view);

/// The first algorithm that takes the grammar and has the view; with no view, the usual stepwise one. Throws
/// Error.
const Algorithm& algorithmWithView(const Grammar& grammar, const std::string& view);

} // namespace chartwright
