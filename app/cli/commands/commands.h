// The subcommands that draw nothing, and so need no Qt.
#pragma once

#include "app/cli/arguments/command.h"

namespace chartwright {

Command parseCommand();
Command traceCommand();
Command checkCommand();
Command explainCommand();
Command suiteCommand();
Command intersectCommand();
Command convertCommand();
Command algorithmsCommand();

/// In the order of the help.
inline std::vector<Command> plainCommands() {
    return {parseCommand(), traceCommand(),     checkCommand(),   explainCommand(),
            suiteCommand(), intersectCommand(), convertCommand(), algorithmsCommand()};
}

/// It describes the commands of the program that runs it.
Command helpCommand();

} // namespace chartwright
