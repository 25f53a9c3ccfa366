// chartwright: runs the subcommands that draw nothing, and loads no Qt. For all else it becomes
// chartwright-window.
#include "app/cli/arguments/command_line.h"
#include "app/cli/commands/commands.h"
#include "engine/core/errors.h"
#include "engine/core/text/unicode.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <iostream>

namespace chartwright {
namespace {

constexpr bool hasWindow = CHARTWRIGHT_HAS_WINDOW;

/// Where this program's file is, with all links followed. Without /proc, it is found as the shell found it.
std::filesystem::path ownFolder(const std::string& calledAs) {
    std::vector<std::filesystem::path> candidates{"/proc/self/exe"};
    const char* const searchPath = calledAs.find('/') == std::string::npos ? std::getenv("PATH") : nullptr;
    for (const std::string& folder : splitAt(searchPath == nullptr ? "" : searchPath, ':')) {
        candidates.push_back(std::filesystem::path(folder) / calledAs);
    }
    for (const std::filesystem::path& candidate : candidates) {
        if (std::error_code ignored; std::filesystem::is_regular_file(candidate, ignored)) {
            return std::filesystem::canonical(candidate, ignored).parent_path();
        }
    }
    return "/";
}

/// The other program is beside this one in a build folder, and in libexec once it is installed. This returns
/// only if it cannot be started.
int becomeWindowProgram(char** argv) {
    const std::filesystem::path beside = ownFolder(argv[0]) / "chartwright-window";
    const auto installed = beside.parent_path() / CHARTWRIGHT_HELPER_FOLDER / beside.filename();
    const auto& program = access(beside.c_str(), F_OK) == 0 ? beside : installed;
    execv(program.c_str(), argv);
    const std::string reason = std::generic_category().message(errno);
    std::cerr << "chartwright: cannot start " << program.lexically_normal().string()
              << ", which draws: " << reason << '\n';
    return static_cast<int>(ExitStatus::wrongCall);
}

/// What a build without the window has in its place.
Command missingWindowCommand() {
    return {.summary = "Chartwright, a debugger for parsing. This build has no window and cannot draw.",
            .operands = "--help",
            .leastOperands = 0,
            .mostOperands = 0,
            .examples = {"chartwright parse grammar.pcfg \"she paints boats\""},
            .run = [](const Arguments&) -> ExitStatus {
                throw Error(
                    "this build has no window and cannot draw; 'chartwright --help' lists what it can do");
            }};
}

} // namespace
} // namespace chartwright

int main(int argc, char** argv) {
    using namespace chartwright;
    std::vector<std::string> words(argv + 1, argv + argc);
    const std::string first = words.empty() ? "" : words.front();
    std::vector<Command> commands = plainCommands();
    if (std::ranges::count(commands, first, &Command::name) == 0) {
        if (hasWindow && first != "--version") {
            return becomeWindowProgram(argv);
        }
        commands.insert(commands.begin(), missingWindowCommand());
        commands.insert(commands.end(), {lessonCommand(nullptr), helpCommand()});
        if (first != "lesson" && first != "help" && first != "--help" && first != "-h" &&
            first != "--version") {
            words.clear();
        }
    }
    return runCommandLine(commands, std::move(words));
}
