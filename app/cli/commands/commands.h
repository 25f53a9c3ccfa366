// The subcommands that draw nothing, and so need no Qt.
#pragma once

#include "app/cli/arguments/command.h"
#include "app/lessons/lesson_loader.h"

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

/// Where there are views, it runs in the program that has them, to check their options too.
Command lessonCommand(ViewCheck checkViews);

/// It describes the commands of the program that runs it.
Command helpCommand();

} // namespace chartwright
