// What the subcommands print for programs. Each function gives one line, with its line end.
#pragma once

#include "app/cli/arguments/command.h"
#include "engine/deduction/results/recording.h"
#include "engine/formats/text/json.h"

namespace chartwright {

/// An answer in both forms.
struct Report {
    std::string text;
    Json json;

    std::string in(const Options& options) const {
        return options[jsonOption] ? jsonText(json) + "\n" : text;
    }
};

std::string resultAsJson(const Input& input, const Request& request, const Result& result);
std::string stepAsJson(const Recording& recording, StepNo step);
std::string algorithmAsJson(const Algorithm& algorithm);

} // namespace chartwright
