#include "app/cli/graphics.h"
#include "app/cli/job.h"
#include "widgets/export/export.h"
#include "widgets/figures/view.h"

#include <QApplication>

namespace chartwright {
namespace {

ExitStatus runExport(const Arguments& arguments) {
    const Options& options = arguments.own();
    if (!options.has("output")) {
        throw Error("name the file to write with -o");
    }
    const View& view = viewNamed(options.has("view") ? options.text("view") : "tree");
    const auto recording = recordRun(arguments, view.name);
    const auto application = startGraphics(false);
    Typesetter type;
    const auto figure = view.figureOf({recording, givenViewOptions(arguments), &type});
    exportDiagram(figure->draw({options.has("step") ? readStep(options.text("step")) : never}),
                  options.text("output"));
    return reportOutcome(*recording);
}

} // namespace

Command exportCommand() {
    return {.name = "export",
            .summary = "Write a view as a figure",
            .operands = "GRAMMAR INPUT -o FILE",
            .leastOperands = 1,
            .mostOperands = SIZE_MAX,
            .groups = {{"Options",
                        {{"output", "", "The file; its extension gives the format", OptionType::text},
                         {"view", "", "See 'chartwright algorithms'", OptionType::text, "tree"},
                         {"step", "", "A number, or end", OptionType::text, "end"}}},
                       viewOptions(),
                       runOptions(),
                       algorithmOptions()},
            .examples = {"chartwright export sample_grammars/attachment.pcfg \"she paints boats\" --view "
                         "chart -o chart.svg"},
            .run = runExport};
}

} // namespace chartwright
