// Options as they are typed in a shell.
#pragma once

#include "engine/core/options.h"

#include <QStringList>

namespace chartwright {

/// A view treats an option that was asked for otherwise than one that it has by default.
enum class Defaults { leftOut, included };
/// The options that are set, as command-line arguments.
QStringList asArguments(const Options& options, std::span<const OptionSpec> specs,
                        Defaults defaults = Defaults::leftOut);
/// Quoted for a POSIX shell where it has to be.
QString shellCommand(const QStringList& words);

} // namespace chartwright
