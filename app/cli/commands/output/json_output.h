// What the subcommands print for programs. Each function gives one line, with its line end.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

std::string resultAsJson(const Input& input, const Request& request, const Result& result);
std::string stepAsJson(const Recording& recording, StepNo step);
std::string algorithmAsJson(const Algorithm& algorithm);

} // namespace chartwright
