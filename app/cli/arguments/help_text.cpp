#include "app/cli/arguments/help_text.h"

#include "engine/core/text/unicode.h"

namespace chartwright {
namespace {

constexpr std::size_t helpIndent = 26;

std::string wrappedHelp(const std::string& text, std::size_t margin) {
    std::string result;
    std::size_t column = margin;
    for (const std::string& word : splitAtSpaces(text)) {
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

std::string helpRow(const std::string& name, const std::string& help) {
    const std::string head = "  " + name;
    const std::string gap = head.size() < helpIndent ? std::string(helpIndent - head.size(), ' ')
                                                     : "\n" + std::string(helpIndent, ' ');
    return head + gap + wrappedHelp(help, helpIndent);
}

std::string helpRows(const std::vector<OptionSpec>& specs) {
    std::string rows;
    for (const OptionSpec& spec : specs) {
        rows += helpRow(signatureOf(spec), descriptionOf(spec));
    }
    return rows;
}

} // namespace

std::string fullNameOf(const Command& command) {
    return command.name.empty() ? "chartwright" : "chartwright " + command.name;
}

std::string signatureOf(const OptionSpec& spec) {
    const std::string name = (spec.name == outputOption.name ? "-o, --" : "--") + spec.name;
    switch (spec.type) {
    case OptionType::flag:
        return FlagOption::read(spec.defaultValue) ? "--[no-]" + spec.name : name;
    case OptionType::choice:
        return name + " " + joined(spec.choices, "|");
    case OptionType::whole:
        return name + " N";
    case OptionType::number:
        return name + " NUMBER";
    default:
        return name + " TEXT";
    }
}

std::string descriptionOf(const OptionSpec& spec) {
    const bool isTelling =
        spec.type == OptionType::flag ? FlagOption::read(spec.defaultValue) : !spec.defaultValue.empty();
    return spec.help + (isTelling ? " (default: " + spec.defaultValue + ")" : "");
}

std::string helpOf(const Command& command, const std::vector<Command>& all) {
    std::string text = wrappedHelp(command.summary, 0) + "\nUsage: " + fullNameOf(command) + " " +
                       command.operands + " [OPTIONS]\n";
    if (command.name.empty()) {
        text += "       chartwright COMMAND ...\n\nCommands (each has its own --help):\n";
        for (const Command& other : all) {
            text += other.name.empty() ? "" : helpRow(other.name, other.summary);
        }
    }
    text += "\nOptions:\n" + helpRow("-h, --help", "Show this help") +
            helpRow("--version", "Show the version") + helpRows(command.options);
    for (const OptionGroup& group : command.groups) {
        text += "\n" + group.title + ":\n" + helpRows(group.options);
    }
    return text + "\nExamples:\n  " + joined(command.examples, "\n  ") + "\n";
}

} // namespace chartwright
