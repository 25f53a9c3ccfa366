#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/drawing/drawing_commands.h"
#include "app/cli/drawing/graphics.h"
#include "engine/formats/text/text_file.h"
#include "widgets/export/worksheet.h"

#include <QApplication>

namespace chartwright {
namespace {

const TextOption solutionOption{"solution", "", "The file for the same sheet with its answers"};
const WholeOption questionsOption{"questions", "", "At most so many, spread over the run",
                                  Worksheet::usualQuestions};

ExitStatus runWorksheet(const Arguments& arguments) {
    const Options& options = arguments.options;
    if (!options.has(exerciseOption())) {
        throw Error("name the exercise with --exercise: " + joined(exerciseOption().choices, ", "));
    }
    if (!options.has(outputOption) && !options.has(solutionOption)) {
        throw Error("name the file to write with -o, or with --solution");
    }
    const ExerciseKind& kind = exerciseKindNamed(options.text(exerciseOption()));
    const Input input = onlyInputOf(arguments);
    const auto grammar = grammarOf(arguments);
    const auto parser = parserFor(
        kind.settingFor(*grammar, {namedAlgorithm(arguments), givenAlgorithmOptions(arguments)}), grammar);
    const auto recording =
        std::make_shared<Recording>(*parser, input, Budget(limitsOf(arguments, Recording::limits)));
    const auto application = startGraphics(false);
    Worksheet sheet = makeWorksheet(kind, recording, sourceOf(arguments).asOneText().decoded.text,
                                    options[questionsOption]);
    for (const TextOption* file : {&outputOption, &solutionOption}) {
        if (const std::string& path = options.text(*file); !path.empty()) {
            sheet.showsSolution = file == &solutionOption;
            const Exported exported = writeWorksheet(sheet, path);
            writeFileAtomically(path, exported.bytes);
            for (const std::string& warning : exported.warnings) {
                warnAbout(path, warning);
            }
        }
    }
    return reportOutcome(*recording);
}

} // namespace

Command worksheetCommand() {
    return {.name = "worksheet",
            .summary = "Write an exercise on a grammar and an input as a worksheet, and its solution",
            .operands = "GRAMMAR INPUT --exercise KIND -o FILE",
            .options = {exerciseOption(), withHelp(outputOption, "The worksheet: .pdf or .tex"),
                        solutionOption, questionsOption},
            .groups = {inputOptions(), runOptions(), algorithmOptions(), fileOptions()},
            .examples =
                {"chartwright worksheet grammar.cfg \"cooks roast fish\" --exercise cell -o cky.pdf "
                 "--solution key.pdf",
                 "chartwright worksheet grammar.cfg \"a b\" --exercise lr-actions --table slr1 -o lr.tex"},
            .run = runWorksheet};
}

} // namespace chartwright
