#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/inputs.h"
#include "app/cli/arguments/job.h"
#include "app/cli/drawing/drawing_commands.h"
#include "app/cli/drawing/graphics.h"
#include "app/session/export/export_job.h"
#include "engine/formats/text/text_file.h"
#include "widgets/figures/teaching/rival.h"

#include <QApplication>

namespace chartwright {
namespace {

ExitStatus runExport(const Arguments& arguments) {
    const Options& options = arguments.options;
    if (!options.has(outputOption)) {
        throw Error("name the file to write with -o");
    }
    const FileFormat& format = formatOf(options[outputOption]);
    const View& view = viewNamed(options.has(viewOption) ? options[viewOption] : viewOption.defaultValue);
    const Input input = onlyInputOf(arguments);
    const auto recording = recordRun(arguments, input, hasRival(view) ? "" : view.name);
    const auto application = startGraphics(false);
    const ExportJob job{
        recording, input.text, &view, givenViewOptions(arguments), options.restrictedTo(exportOptions()),
        &format};
    job.viewOptions.resolved(view.options, "the " + view.name + " view");
    const Exported exported = job.run();
    writeFileAtomically(options[outputOption], exported.bytes);
    for (const std::string& warning : exported.warnings) {
        warnAbout(options[outputOption], warning);
    }
    return reportOutcome(*recording);
}

} // namespace

Command exportCommand() {
    return {
        .name = "export",
        .summary = "Write a view as a figure, a range of steps as slides, or the forest as data",
        .operands = "GRAMMAR INPUT -o FILE",
        .options = {withHelp(outputOption, "The file: .pdf .svg .png .tex .dot, .html for steps, .json for "
                                           "the forest or .txt for trees"),
                    viewOption},
        .groups = {{"Options of the figure", exportOptions()},
                   viewOptions(),
                   inputOptions(),
                   runOptions(),
                   algorithmOptions(),
                   fileOptions()},
        .examples =
            {"chartwright export grammar.pcfg \"she paints boats\" --view chart --step 20 -o chart.svg",
             "chartwright export grammar.pcfg \"she paints boats\" --view growth --versus earley -o "
             "growth.pdf",
             "chartwright export grammar.pcfg \"she paints boats\" --width acl --fragment -o forest.tex",
             "chartwright export grammar.pcfg \"she paints boats\" --view table --steps all -o steps.html"},
        .run = runExport};
}

} // namespace chartwright
