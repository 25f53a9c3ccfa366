// How files are read, and the limits that hold for the whole process. Every command that reads one has these.
#pragma once

#include "app/cli/arguments/command.h"

namespace chartwright {

OptionGroup fileOptions();

/// Before any thread starts. Throws Error for an unknown encoding, or a depth that the stack cannot hold.
void applyFileOptions(const Arguments& arguments, bool opensWindow);

/// Empty if none was named.
const std::string& encodingOf(const Arguments& arguments);

/// To standard error, unless the warning is empty.
void warnAbout(const std::string& path, const std::string& warning);

} // namespace chartwright
