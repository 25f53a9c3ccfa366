// How a subcommand describes itself. Only command_line.cpp knows the argument parser.
#pragma once

#include "engine/core/options.h"

#include <functional>

namespace chartwright {

/// Where several apply, the highest is returned.
enum class ExitStatus {
    success = 0,
    rejected = 1,
    wrongCall = 2,
    limitReached = 3,
};

struct Arguments {
    std::vector<std::string> operands;
    /// For each group of options, only those that were given.
    std::map<std::string, Options> groups;

    const Options& given(const std::string& group) const;
    /// The options of the group "Options".
    const Options& own() const { return given("Options"); }
};

struct OptionGroup {
    std::string title;
    std::vector<OptionSpec> options;
};

struct Command {
    std::string name;
    std::string summary;
    /// As in "GRAMMAR [INPUT...]".
    std::string operands;
    std::size_t leastOperands;
    std::size_t mostOperands;
    std::vector<OptionGroup> groups;
    std::vector<std::string> examples;
    /// May throw Error, which is printed.
    std::function<ExitStatus(const Arguments&)> run;
};

Command windowCommand();
Command parseCommand();
Command traceCommand();
Command exportCommand();
Command intersectCommand();
Command convertCommand();
Command checkCommand();
Command explainCommand();
Command suiteCommand();
Command worksheetCommand();
Command lessonCommand();
Command algorithmsCommand();
Command helpCommand();

/// The first one runs when no name is given.
std::vector<Command> commands();

/// Writes to standard output at once. Throws Error if that fails.
void print(std::string_view text);

/// One spec for each name, for options that several algorithms or views declare: their choices are pooled.
std::vector<OptionSpec> pooled(const std::vector<OptionSpec>& specs);

} // namespace chartwright
