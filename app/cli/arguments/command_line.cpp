#include "app/cli/arguments/command_line.h"

#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/help_text.h"
#include "app/cli/arguments/job.h"
#include "engine/core/errors.h"
#include "engine/core/limits.h"

#include <CLI/CLI.hpp>

#include <csignal>
#include <iostream>

namespace chartwright {
namespace {

void declare(CLI::App& parser, const OptionSpec& spec, Options& given) {
    if (spec.type == OptionType::flag) {
        parser.add_flag_function("--" + spec.name + ",!--no-" + spec.name, [&](std::int64_t count) {
            given.setNamed(spec.name, FlagOption::write(count > 0));
        });
        return;
    }
    const auto store = [&](const std::vector<std::string>& values) {
        const std::string value = spec.type == OptionType::list ? joined(values, ",") : values.back();
        spec.validate(value);
        given.setNamed(spec.name, value);
    };
    const std::string names = spec.name == outputOption.name ? "-o,--output" : "--" + spec.name;
    parser.add_option_function<std::vector<std::string>>(names, store)->allow_extra_args(false);
}

ExitStatus run(const Command& command, const std::vector<Command>& all, std::vector<std::string> words) {
    const std::string name = fullNameOf(command);
    CLI::App parser(command.summary, name);
    parser.set_version_flag("--version", "Chartwright " CHARTWRIGHT_VERSION);

    Arguments arguments{.commands = all};
    const std::vector<OptionSpec> specs = allOptionsOf(command);
    for (const OptionSpec& spec : specs) {
        declare(parser, spec, arguments.options);
    }
    // Operands are taken as they are: the parser's own lists would split a sentence in square brackets.
    parser.allow_extras();
    try {
        std::ranges::reverse(words);
        parser.parse(words);
    } catch (const CLI::CallForVersion& version) {
        print(version.what() + std::string("\n"));
        return ExitStatus::success;
    } catch (const CLI::CallForHelp&) {
        print(helpOf(command, all));
        return ExitStatus::success;
    } catch (const CLI::ParseError& error) {
        throw Error(std::string(error.what()) + "; see '" + name + " --help'");
    }
    bool optionsEnded = false;
    for (const std::string& word : parser.remaining()) {
        if (!optionsEnded && word == "--") {
            optionsEnded = true;
        } else if (!optionsEnded && word.starts_with("--")) {
            throw Error(
                std::string("there is no option ").append(word).append("; see '" + name + " --help'"));
        } else {
            arguments.operands.push_back(word);
        }
    }
    if (arguments.operands.size() < command.leastOperands ||
        arguments.operands.size() > command.mostOperands) {
        const bool tooMany = arguments.operands.size() > command.mostOperands;
        throw Error("usage: " + name + " " + command.operands +
                    (tooMany ? " (put a sentence in quotes)" : ""));
    }
    applyFileOptions(arguments, command.name.empty());
    if (command.operands.starts_with("GRAMMAR") && isWorkspaceFileName(arguments.operands.front())) {
        adoptWorkspace(arguments, readWorkspaceFile(arguments.operands.front()));
    }
    return command.run(arguments);
}

} // namespace

int runCommandLine(const std::vector<Command>& all, std::vector<std::string> words) {
    // A closed pipe and a file over its quota then make the write fail, which gets a message.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    ExitStatus status = ExitStatus::limitReached;
    try {
        auto command =
            words.empty() || words[0].empty() ? all.end() : std::ranges::find(all, words[0], &Command::name);
        if (command == all.end()) {
            command = all.begin();
        } else {
            words.erase(words.begin());
        }
        status = run(*command, all, std::move(words));
    } catch (const LimitReached& error) {
        std::cerr << "chartwright: " << error.what() << '\n';
    } catch (const std::bad_alloc&) {
        std::cerr << "chartwright: " << outOfMemoryMessage() << '\n';
    } catch (const std::exception& error) {
        std::cerr << "chartwright: " << error.what() << '\n';
        status = ExitStatus::wrongCall;
    }
    return static_cast<int>(status);
}

} // namespace chartwright
