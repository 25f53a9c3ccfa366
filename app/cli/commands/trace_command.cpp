#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/commands.h"
#include "app/cli/commands/output/json_output.h"

namespace chartwright {
namespace {

std::string stepAsText(const Recording& recording, StepNo step) {
    const Narration narration = recording.narrate(step);
    return std::to_string(step) + "\t" + narration.inference->name + "\t" + narration.sentence.text() +
           (narration.arithmetic.empty() ? "" : "\t" + narration.arithmetic) + "\n";
}

ExitStatus runTrace(const Arguments& arguments) {
    const auto recording = recordRun(arguments, onlyInputOf(arguments));
    const auto format = arguments.options[jsonOption] ? stepAsJson : stepAsText;
    std::string block;
    for (StepNo step = 1; step < recording->end(); ++step) {
        block += format(*recording, step);
        if (block.size() > 65536) {
            print(std::exchange(block, {}));
        }
    }
    print(block);
    return reportOutcome(*recording);
}

} // namespace

Command traceCommand() {
    return {
        .name = "trace",
        .summary = "Print what the parser does, one line a step",
        .operands = "GRAMMAR INPUT",
        .options = {withHelp(jsonOption, "JSON Lines")},
        .groups = {inputOptions(), runOptions(), algorithmOptions(), fileOptions()},
        .examples = {"chartwright trace sample_grammars/attachment.pcfg \"she paints boats\" --rules list",
                     "chartwright trace grammar.cfg \"a b c\" --strategy top-down --json"},
        .run = runTrace};
}

} // namespace chartwright
