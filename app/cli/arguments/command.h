// How a subcommand describes itself. Only command_line.cpp knows the argument parser.
#pragma once

#include "engine/core/options.h"

#include <cstdint>
#include <functional>
#include <memory>

namespace chartwright {

/// Where several apply, the highest is returned.
enum class ExitStatus {
    success = 0,
    rejected = 1,
    wrongCall = 2,
    limitReached = 3,
};

struct Command;
struct Workspace;

/// The names of a command's options differ, so one set holds them all.
struct Arguments {
    std::vector<std::string> operands;
    /// Only those that were given.
    Options options;
    /// All those of the program.
    const std::vector<Command>& commands;
    /// If it stands in place of the grammar. See adoptWorkspace.
    std::shared_ptr<const Workspace> workspace;
    /// The options before that.
    Options given;
};

/// Options that several commands have, and that the help lists under a title.
struct OptionGroup {
    std::string title;
    std::vector<OptionSpec> options;
};

struct Command {
    std::string name;
    std::string summary;
    /// As in "GRAMMAR [INPUT...]".
    std::string operands;
    std::size_t leastOperands = 1;
    std::size_t mostOperands = SIZE_MAX;
    std::vector<OptionSpec> options;
    std::vector<OptionGroup> groups;
    std::vector<std::string> examples;
    /// May throw Error, which is printed.
    std::function<ExitStatus(const Arguments&)> run;
};

// Options that each command describes in its own words, by withHelp.
inline const TextOption outputOption{"output", "", ""};
inline const TextOption inputFileOption{"input-file", "", ""};
inline const FlagOption jsonOption{"json", "", ""};

inline OptionSpec withHelp(OptionSpec spec, std::string help) {
    spec.help = std::move(help);
    return spec;
}

/// Writes to standard output at once. Throws Error if that fails.
void print(std::string_view text);

/// Adds the specs that are new to the pool. One whose name is there already adds its choices to that.
void addToPool(std::vector<OptionSpec>& pool, const std::vector<OptionSpec>& specs);

/// One spec for each name among the options of these algorithms or views.
template <class Owners>
std::vector<OptionSpec> pooledOptionsOf(const Owners& owners) {
    std::vector<OptionSpec> pool;
    for (const auto& owner : owners) {
        addToPool(pool, owner.options);
    }
    return pool;
}

/// The command's own options, and then those of its groups.
std::vector<OptionSpec> allOptionsOf(const Command& command);

} // namespace chartwright
