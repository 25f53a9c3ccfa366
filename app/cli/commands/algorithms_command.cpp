#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/commands.h"
#include "app/cli/commands/output/json_output.h"
#include "engine/parsers/registry.h"
#include "widgets/view_list/view_list.h"

namespace chartwright {
namespace {

std::string algorithmAsText(const Algorithm& algorithm) {
    const auto formalisms =
        vectorOf(algorithm.formalisms, [&](Formalism formalism) { return nameOf(formalism); });
    std::string text = algorithm.name + "\n  " + algorithm.summary +
                       "\n  grammars: " + joined(formalisms, ", ") +
                       "\n  views: " + joined(viewsOf(algorithm), ", ") + "\n  options:\n";
    for (const OptionSpec& option : algorithm.options) {
        text += "    --" + option.name + (option.choices.empty() ? "" : " " + joined(option.choices, "|"));
        text += option.defaultValue.empty() ? "\n" : " (default: " + option.defaultValue + ")\n";
    }
    text += "  inference rules:\n";
    for (const InferenceRule& rule : algorithm.inferences) {
        text += "    " + rule.inference->name + ": " + joined(rule.premises, ", ") +
                (rule.premises.empty() ? "⊢ " : " ⊢ ");
        text += rule.conclusion + (rule.condition.empty() ? "" : "  if " + rule.condition) + "\n";
    }
    return text + "\n";
}

ExitStatus runAlgorithms(const Arguments& arguments) {
    const auto grammar = arguments.operands.empty() ? nullptr : grammarOf(arguments);
    const bool json = arguments.options[jsonOption];
    if (!json) {
        print("auto\n  The fastest exact algorithm for the grammar" +
              (grammar ? ": " + fastestAlgorithm(*grammar, {}).algorithm->name : "") + "\n\n");
    }
    for (const Algorithm& algorithm : algorithms()) {
        if (!grammar || algorithm.takes(*grammar)) {
            print(json ? algorithmAsJson(algorithm) : algorithmAsText(algorithm));
        }
    }
    return ExitStatus::success;
}

} // namespace

Command algorithmsCommand() {
    return {.name = "algorithms",
            .summary = "List the algorithms, or those for one grammar, with their options and views",
            .operands = "[GRAMMAR]",
            .leastOperands = 0,
            .mostOperands = 1,
            .options = {withHelp(jsonOption, "One JSON object for each algorithm")},
            .groups = {fileOptions()},
            .examples = {"chartwright algorithms", "chartwright algorithms grammar.cfg --json"},
            .run = runAlgorithms};
}

} // namespace chartwright
