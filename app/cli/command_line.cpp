#include "app/cli/command_line.h"

#include "engine/core/errors.h"

#include <CLI/CLI.hpp>

#include <iostream>

namespace chartwright {
namespace {

/// The first one runs when no name is given.
std::vector<Command> commands() {
    return {
        windowCommand(),  parseCommand(),     traceCommand(),  exportCommand(),
        checkCommand(),   explainCommand(),   suiteCommand(),  intersectCommand(),
        convertCommand(), worksheetCommand(), lessonCommand(), algorithmsCommand(),
    };
}

std::string placeholderOf(const OptionSpec& spec) {
    switch (spec.type) {
    case OptionType::choice:
        return joined(spec.choices, "|");
    case OptionType::whole:
        return "N";
    case OptionType::number:
        return "NUMBER";
    default:
        return "TEXT";
    }
}

CLI::Option* declare(CLI::App& parser, const OptionSpec& spec, Options& given) {
    if (spec.type == OptionType::flag) {
        const std::string names = "--" + spec.name + ",!--no-" + spec.name;
        return parser.add_flag_function(
            names, [&](std::int64_t count) { given.set(spec.name, count > 0 ? "on" : "off"); },
            spec.help + (spec.defaultValue == "on" ? " (default: on)" : ""));
    }
    const auto store = [&](const std::vector<std::string>& values) {
        const std::string value = spec.type == OptionType::list ? joined(values, ",") : values.back();
        spec.validate(value);
        given.set(spec.name, value);
    };
    const std::string names = spec.name == "output" ? "-o,--output" : "--" + spec.name;
    const std::string help =
        spec.help + (spec.defaultValue.empty() ? "" : " (default: " + spec.defaultValue + ")");
    return parser.add_option_function<std::vector<std::string>>(names, store, help)
        ->allow_extra_args(false)
        ->option_text(placeholderOf(spec));
}

class HelpFormatter : public CLI::Formatter {
public:
    HelpFormatter(const Command& command, const std::vector<Command>& all) : command_(command), all_(all) {}

    std::string make_help(const CLI::App* app, std::string name, CLI::AppFormatMode /*mode*/) const override {
        std::string text =
            wrapped(command_.summary, 0) + "\nUsage: " + name + " " + command_.operands + " [OPTIONS]\n";
        if (command_.name.empty()) {
            text += "       chartwright COMMAND ...\n\nCommands (each has its own --help):\n";
            for (const Command& other : all_) {
                text += other.name.empty() ? "" : row(other.name, other.summary);
            }
        }
        for (const std::string& group : app->get_groups()) {
            text += group.empty() ? "" : "\n" + group + ":\n";
            for (const CLI::Option* option : app->get_options()) {
                if (!group.empty() && option->get_group() == group) {
                    text += row(signature(*option), option->get_description());
                }
            }
        }
        return text + "\nExamples:\n  " + joined(command_.examples, "\n  ") + "\n";
    }

private:
    static constexpr std::size_t indent = 26;

    static std::string signature(const CLI::Option& option) {
        const std::string shortName =
            option.get_snames().empty() ? "" : "-" + option.get_snames().front() + ", ";
        const bool isOn = option.get_description().ends_with("(default: on)");
        return shortName + (isOn ? "--[no-]" : "--") + option.get_lnames().front() + " " +
               option.get_option_text();
    }

    static std::string wrapped(const std::string& text, std::size_t margin) {
        std::string result;
        std::size_t column = margin;
        for (const std::string& word : CLI::detail::split(text, ' ')) {
            if (column > margin) {
                const bool breaks = column + word.size() >= 100;
                result += breaks ? "\n" + std::string(margin, ' ') : " ";
                column = breaks ? margin : column + 1;
            }
            result += word;
            column += word.size();
        }
        return result + "\n";
    }

    static std::string row(const std::string& name, const std::string& help) {
        const std::string head = "  " + name;
        const std::string gap =
            head.size() < indent ? std::string(indent - head.size(), ' ') : "\n" + std::string(indent, ' ');
        return head + gap + wrapped(help, indent);
    }

    const Command& command_;
    const std::vector<Command>& all_;
};

ExitStatus run(const Command& command, const std::vector<Command>& all, std::vector<std::string> words) {
    const std::string name = command.name.empty() ? "chartwright" : "chartwright " + command.name;
    CLI::App parser(command.summary, name);
    parser.formatter(std::make_shared<HelpFormatter>(command, all));
    parser.set_help_flag("-h,--help", "Show this help")->group("Options");
    parser.set_version_flag("--version", "Chartwright " CHARTWRIGHT_VERSION, "Show the version")
        ->group("Options");
    Arguments arguments;
    for (const OptionGroup& group : command.groups) {
        for (const OptionSpec& spec : group.options) {
            declare(parser, spec, arguments.groups[group.title])->group(group.title);
        }
    }
    // Operands are taken as they are: the parser's own lists would split a sentence in square brackets.
    parser.allow_extras();
    try {
        std::ranges::reverse(words);
        parser.parse(words);
    } catch (const CLI::Success& done) {
        parser.exit(done);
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
    return command.run(arguments);
}

} // namespace

ExitStatus runCommandLine(int argc, char** argv) {
    try {
        std::vector<std::string> words(argv + 1, argv + argc);
        const std::vector<Command> all = commands();
        auto command =
            words.empty() || words[0].empty() ? all.end() : std::ranges::find(all, words[0], &Command::name);
        if (command == all.end()) {
            command = all.begin();
        } else {
            words.erase(words.begin());
        }
        return run(*command, all, std::move(words));
    } catch (const LimitReached& error) {
        std::cerr << "chartwright: " << error.what() << '\n';
        return ExitStatus::limitReached;
    } catch (const std::bad_alloc&) {
        std::cerr << "chartwright: out of memory\n";
        return ExitStatus::limitReached;
    } catch (const std::exception& error) {
        std::cerr << "chartwright: " << error.what() << '\n';
        return ExitStatus::wrongCall;
    }
}

} // namespace chartwright
