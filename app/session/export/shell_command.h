// Options as they are typed in a shell.
#pragma once

#include "engine/core/options.h"

#include <QStringList>

namespace chartwright {

/// The options that are not at their defaults, as command-line arguments.
QStringList asArguments(const Options& options, std::span<const OptionSpec> specs);
/// Quoted for a POSIX shell where it has to be.
QString shellCommand(const QStringList& words);

} // namespace chartwright
