// chartwright-window: the program with Qt, to which chartwright hands whatever draws.
#include "app/cli/arguments/command_line.h"
#include "app/cli/drawing/drawing_commands.h"

int main(int argc, char** argv) {
    return chartwright::runCommandLine(chartwright::allCommands(), {argv + 1, argv + argc});
}
