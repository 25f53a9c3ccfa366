// From the words of the command line to a command that runs.
#pragma once

#include "app/cli/arguments/command.h"

namespace chartwright {

/// Runs the command that the first word names, or else the first of `all`. Returns the ExitStatus.
int runCommandLine(const std::vector<Command>& all, std::vector<std::string> words);

} // namespace chartwright
