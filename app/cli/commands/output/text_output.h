// What the subcommands print for people.
#pragma once

#include "engine/deduction/results/result.h"

namespace chartwright {

/// Several lines, each with its line end.
std::string resultAsText(const Result& result);

} // namespace chartwright
