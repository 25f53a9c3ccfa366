// What --help prints.
#pragma once

#include "app/cli/arguments/command.h"

namespace chartwright {

/// "chartwright parse"
std::string fullNameOf(const Command& command);
/// "--nbest N"
std::string signatureOf(const OptionSpec& spec);
/// With the default, if there is one.
std::string descriptionOf(const OptionSpec& spec);

std::string helpOf(const Command& command, const std::vector<Command>& all);

} // namespace chartwright
