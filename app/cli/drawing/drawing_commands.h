// The subcommands that need Qt. The program chartwright-window runs them.
#pragma once

#include "app/cli/commands/commands.h"
#include "app/session/lesson_file.h"

#include <algorithm>

namespace chartwright {

Command windowCommand();
Command exportCommand();
Command worksheetCommand();

/// The plain ones too, in the order of the help.
inline std::vector<Command> allCommands() {
    std::vector<Command> all = plainCommands();
    all.insert(all.begin(), windowCommand());
    all.insert(std::ranges::find(all, "check", &Command::name), exportCommand());
    all.insert(std::ranges::find(all, "algorithms", &Command::name),
               {worksheetCommand(), lessonCommand(checkViews)});
    all.push_back(helpCommand());
    return all;
}

} // namespace chartwright
