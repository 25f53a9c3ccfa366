// The program's entry point.
#pragma once

#include "app/cli/command.h"

namespace chartwright {

ExitStatus runCommandLine(int argc, char** argv);

} // namespace chartwright
