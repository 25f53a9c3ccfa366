// The man page and the shells' completions, made from the commands' descriptions of themselves.
#include "app/cli/arguments/help_text.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/commands.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/registry.h"
#include "widgets/view_list/view_list.h"

#include <algorithm>
#include <set>

namespace chartwright {
namespace {

std::string asRoff(const std::string& text) {
    std::string roff = text.starts_with('.') || text.starts_with('\'') ? "\\&" : "";
    for (const char character : text) {
        roff += character == '\\' || character == '-' ? "\\" : "";
        roff += character == '\\' ? 'e' : character;
    }
    return roff;
}

std::string roffOfOptions(const std::vector<OptionSpec>& specs) {
    std::string roff;
    for (const OptionSpec& spec : specs) {
        roff += ".TP\n.B " + asRoff(signatureOf(spec)) + "\n" + asRoff(descriptionOf(spec)) + "\n";
    }
    return roff;
}

/// The groups that several commands have stand once, after the commands.
std::string manPage(const std::vector<Command>& all) {
    std::string roff = ".TH CHARTWRIGHT 1 \"\" \"Chartwright " CHARTWRIGHT_VERSION "\"\n.nh\n.ad l\n"
                       ".SH NAME\nchartwright \\- a debugger for parsing\n.SH SYNOPSIS\n";
    for (const Command& command : all) {
        roff += ".B " + fullNameOf(command) + "\n" + asRoff(command.operands) + " [OPTIONS]\n.br\n";
    }
    roff += ".SH COMMANDS\n";
    std::map<std::string, std::string> shared;
    for (const Command& command : all) {
        std::vector<std::string> others;
        roff += ".SS " + fullNameOf(command) + "\n" + asRoff(command.summary) + "\n" +
                roffOfOptions(command.options);
        for (const OptionGroup& group : command.groups) {
            others.push_back(group.title);
            shared.emplace(group.title, roffOfOptions(group.options));
        }
        roff += others.empty() ? "" : ".PP\nSee also under OPTIONS: " + joined(others, "; ") + ".\n";
        for (const std::string& example : command.examples) {
            roff += ".IP\n" + asRoff(example) + "\n";
        }
    }
    roff += ".SH OPTIONS\n";
    for (const auto& [title, options] : shared) {
        roff.append(".SS ").append(title).append("\n").append(options);
    }
    return roff +
           ".SH EXIT STATUS\n"
           "0 if all inputs were accepted; 1 if one was rejected or a check failed; 2 for a wrong call, or a "
           "file that cannot be read or written; 3 if a limit was reached.\n"
           ".SH FILES\nUnder the prefix of the installation, the manual is in\n.I share/doc/chartwright\n"
           "and the samples and lessons are in\n.IR share/chartwright .\n";
}

std::set<std::string> valuesToComplete(const OptionSpec& spec) {
    std::set<std::string> values(spec.choices.begin(), spec.choices.end());
    if (spec.name == algorithmOption.name) {
        values.insert("auto");
        std::ranges::transform(algorithms(), std::inserter(values, values.end()), &Algorithm::name);
    } else if (spec.name == viewOption.name) {
        std::ranges::copy(viewNames(), std::inserter(values, values.end()));
    }
    return values;
}

/// Sets `offers` to what may follow `$previous` in `$command`, or leaves it empty for a file. Bash and zsh
/// both run it.
std::string completionCases(const std::vector<Command>& all) {
    std::string script = "    case $command in\n";
    std::vector<std::string> names;
    for (const Command& command : all | std::views::reverse) {
        std::vector<std::string> options{"--help"};
        script += "    " + (command.name.empty() ? "*" : command.name) + ")\n        case $previous in\n";
        for (const OptionSpec& spec : allOptionsOf(command)) {
            options.push_back(
                (spec.type == OptionType::flag && FlagOption::read(spec.defaultValue) ? "--no-" : "--") +
                spec.name);
            if (const auto values = valuesToComplete(spec); !values.empty()) {
                script += "        --" + spec.name + ") offers='" +
                          joined(std::vector(values.begin(), values.end()), " ") + "' ;;\n";
            }
        }
        script += "        esac\n        [[ $current == -* ]] && offers='" + joined(options, " ") + "'\n";
        script +=
            command.name.empty() ? "        ((position == 1)) && names='" + joined(names, " ") + "'\n" : "";
        script += "        ;;\n";
        names.insert(names.begin(), command.name);
    }
    return script + "    esac\n";
}

std::string bashCompletion(const std::vector<Command>& all) {
    return "_chartwright() {\n"
           "    local command=${COMP_WORDS[1]} current=$2 previous=$3 position=$COMP_CWORD offers= names=\n"
           "    ((position == 1)) && command=\n" +
           completionCases(all) +
           "    mapfile -t COMPREPLY < <(compgen -W \"$offers $names\" -- \"$current\")\n"
           "    if [[ -z $offers ]]; then\n"
           "        mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- \"$current\")\n"
           "    fi\n}\n"
           "complete -o filenames -F _chartwright chartwright\n";
}

std::string zshCompletion(const std::vector<Command>& all) {
    return "#compdef chartwright\n"
           "local command=$words[2] current=$words[CURRENT] previous=$words[CURRENT-1] offers= names=\n"
           "local -i position=CURRENT-1\n((position == 1)) && command=\n" +
           completionCases(all) + "compadd -- ${=offers} ${=names}\n[[ -n $offers ]] || _files\n";
}

ExitStatus runHelp(const Arguments& arguments) {
    const std::vector<Command>& all = arguments.commands;
    const std::string topic = arguments.operands.empty() ? "" : arguments.operands.front();
    std::string text;
    if (const auto command = std::ranges::find(all, topic, &Command::name); command != all.end()) {
        text = helpOf(*command, all);
    } else if (topic == "man") {
        text = manPage(all);
    } else if (topic == "bash" || topic == "zsh") {
        text = topic == "bash" ? bashCompletion(all) : zshCompletion(all);
    } else {
        throw Error("there is no help on '" + topic + "'; name a command, or man, bash or zsh");
    }
    arguments.options.has(outputOption) ? writeFileAtomically(arguments.options[outputOption], text)
                                        : print(text);
    return ExitStatus::success;
}

} // namespace

Command helpCommand() {
    return {.name = "help",
            .summary = "Print a command's help, the man page, or a shell's completion script",
            .operands = "[COMMAND | man | bash | zsh]",
            .leastOperands = 0,
            .mostOperands = 1,
            .options = {withHelp(outputOption, "The file to write (default: standard output)")},
            .examples = {"chartwright help parse", "chartwright help bash -o chartwright.bash"},
            .run = runHelp};
}

} // namespace chartwright
