#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/inputs.h"
#include "app/cli/arguments/job.h"
#include "app/cli/drawing/drawing_commands.h"
#include "app/cli/drawing/graphics.h"
#include "app/session/export/export_job.h"
#include "app/session/saved_layout.h"
#include "engine/core/text/unicode.h"
#include "engine/formats/text/text_file.h"
#include "engine/formats/trees/treebank.h"
#include "widgets/figures/teaching/rival.h"
#include "widgets/panels/views/pane_state.h"

#include <QApplication>

#include <iostream>

namespace chartwright {
namespace {

const TextOption figureOption{"figure", "", "Only the workspace's figure of this name"};

/// What the arguments say goes before what the figure says.
ExitStatus write(const SavedFigure& figure, const Arguments& arguments, const std::string& path) {
    const FileFormat& format = formatOf(path);
    const View& view = viewNamed(figure.view);
    const Input input = onlyInputOf(arguments);
    const auto recording = narrowed(recordRun(arguments, input, hasRival(view) ? "" : view.name), arguments);

    ExportJob job{recording, input.text,  &view, figure.viewOptions, figure.exportOptions,
                  nullptr,   figure.edits};
    job = job.in(format);
    job.viewOptions.update(givenViewOptions(arguments));
    job.options.update(arguments.options.restrictedTo(exportOptions()));
    job.viewOptions.resolved(view.options, "the " + view.name + " view");
    const Exported exported = job.run();
    writeFileAtomically(path, exported.bytes);
    for (const std::string& warning : exported.warnings) {
        warnAbout(path, warning);
    }
    return reportOutcome(*recording);
}

/// `plain` has not adopted the workspace yet.
ExitStatus remake(const SavedFigure& figure, Arguments plain, Workspace workspace, const std::string& path) {
    workspace.input = figure.input;
    workspace.algorithm = figure.algorithm;
    workspace.options = figure.options;
    workspace.constraints = figure.constraints;
    adoptWorkspace(plain, std::move(workspace));
    return write(figure, plain, path);
}

/// The named figures that are asked for: by --figure, by the name of the file, or else all.
std::vector<SavedFigure> figuresAskedOf(const Workspace& workspace, const Arguments& arguments,
                                        bool isToFolder) {
    const Options& options = arguments.options;
    auto figures = filtered(workspace.figures, [](const SavedFigure& each) { return !each.name.empty(); });
    const bool hasAny = !figures.empty();
    const std::string known = hasAny ? joined(figures, ", ", &SavedFigure::name) : "none";
    const std::string stem = std::filesystem::path(options[outputOption]).stem().string();
    std::erase_if(figures, [&](const SavedFigure& each) {
        return options.has(figureOption) ? each.name != options[figureOption]
                                         : options.has(viewOption) || (!isToFolder && each.name != stem);
    });
    // A slip in a Makefile must not give some other picture.
    if (figures.empty() && (options.has(figureOption) || (hasAny && !options.has(viewOption)))) {
        throw Error("there is no figure '" + (options.has(figureOption) ? options[figureOption] : stem) +
                    "'; the workspace has " + known + ", and --view draws its own run");
    }
    return figures;
}

/// A view of the workspace's own run, as its window had it.
SavedFigure viewOfRun(const Workspace& workspace, const Arguments& arguments) {
    const std::string onPage = SavedLayout::read(workspace.layout).figure;
    const View& view = viewNamed(
        arguments.options.has(viewOption) || onPage.empty() ? arguments.options[viewOption] : onPage);
    SavedFigure figure{.view = view.name};
    if (arguments.operands.size() == 1) {
        figure.exportOptions.set(stepOption,
                                 workspace.step == never ? "end" : std::to_string(workspace.step));
        figure.viewOptions = PaneState::read(view.place, {&view}, workspace.layout).settings[&view].options;
    }
    for (const SavedFigure& draft : workspace.figures) {
        figure.edits = draft.name.empty() && draft.view == view.name ? draft.edits : figure.edits;
    }
    return figure;
}

/// If the only operand is a tree, or a file of trees, the one that --pick names.
std::optional<std::string> givenTree(const Arguments& arguments) {
    const std::string& operand = arguments.operands.front();
    if (arguments.workspace || !inputsOf(arguments).empty()) {
        return std::nullopt;
    }
    std::error_code ignored;
    const bool isTyped = operand.find_first_of("([") == 0 && !std::filesystem::exists(operand, ignored);
    const std::string text = isTyped ? typedInput(operand, arguments).text : sourceOf(arguments).decoded.text;
    if (!isTyped && !looksLikeGivenTrees(text) && !hasEnding(operand, {givenTreesEnding})) {
        return std::nullopt;
    }
    const std::string name = isTyped ? "tree" : operand;
    const PickedTree tree = namingFile(name, [&] {
        return nthTree(composed(text), std::max<std::size_t>(arguments.options[pickOption], 1) - 1);
    });
    if (tree.count > 1 && !arguments.options.has(pickOption)) {
        warnAbout(name, "this is the first of " + counted(tree.count, "tree") + "; --pick chooses another");
    }
    return tree.text;
}

ExitStatus runExport(Arguments arguments) {
    const auto application = startGraphics(false);
    const std::string output = arguments.options[outputOption];
    std::error_code ignored;
    const bool isToFolder =
        !std::filesystem::path(output).has_extension() || std::filesystem::is_directory(output, ignored);
    const auto workspace = arguments.workspace;
    const auto figures = figuresAskedOf(workspace ? *workspace : Workspace(), arguments, isToFolder);
    if (isToFolder && !figures.empty()) {
        std::filesystem::create_directories(output, ignored);
    }
    ExitStatus status = ExitStatus::success;
    for (const SavedFigure& figure : figures) {
        const std::string path =
            isToFolder ? (std::filesystem::path(output) / fileNameOf(figure)).string() : output;
        // One figure that an edit of the grammar has broken leaves the others to be made.
        try {
            status =
                std::max(status, remake(figure, {arguments.operands, arguments.given, arguments.commands},
                                        *workspace, path));
        } catch (const Error& error) {
            std::cerr << path << ": " << error.what() << '\n';
            status = std::max(status, dynamic_cast<const LimitReached*>(&error) ? ExitStatus::limitReached
                                                                                : ExitStatus::wrongCall);
        }
    }
    if (!figures.empty()) {
        return status;
    }
    if (output.empty()) {
        throw Error("name the file to write with -o");
    }
    SavedFigure figure =
        workspace ? viewOfRun(*workspace, arguments) : SavedFigure{.view = arguments.options[viewOption]};
    if (const auto tree = givenTree(arguments)) {
        adoptWorkspace(arguments, {.grammarName = std::string(givenTreesEnding),
                                   .grammarText = *tree,
                                   .input = Input{sentencesOfTrees(*tree).at(0)}});
        figure.view = arguments.options.has(viewOption) ? figure.view : "tree";
    }
    return write(figure, arguments, output);
}

} // namespace

Command exportCommand() {
    return {
        .name = "export",
        .summary = "Write a view as a figure, a range of steps as slides, or the forest as data",
        .operands = "GRAMMAR INPUT -o FILE | WORKSPACE | TREE -o FILE",
        .options = {withHelp(outputOption, "The file: .pdf .svg .png .tex .dot, .html for steps, .json for "
                                           "the forest or .txt for trees"),
                    viewOption, figureOption},
        .groups = {{"Options of the figure", exportOptions()},
                   viewOptions(),
                   inputOptions(),
                   runOptions(),
                   algorithmOptions(),
                   fileOptions()},
        .examples =
            {"chartwright export grammar.pcfg \"she paints boats\" --view chart --step 20 -o chart.svg",
             "chartwright export grammar.pcfg \"she paints\" --view growth --versus earley -o growth.pdf",
             "chartwright export grammar.pcfg \"she paints boats\" --width acl --fragment -o forest.tex",
             "chartwright export grammar.pcfg \"she paints boats\" --view table --steps all -o steps.html",
             "chartwright export '(S (NP she) (VP paints))' -o tree.pdf"},
        .run = runExport};
}

} // namespace chartwright
