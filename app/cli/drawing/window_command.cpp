#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/output/text_output.h"
#include "app/cli/drawing/drawing_commands.h"
#include "app/cli/drawing/graphics.h"
#include "app/session/export/export_job.h"
#include "app/session/lesson_file.h"
#include "app/session/sample_groups.h"
#include "app/session/samples.h"
#include "app/window/appearance.h"
#include "app/window/main_window.h"
#include "app/window/start_page.h"
#include "engine/core/text/unicode.h"
#include "engine/parsers/registry.h"
#include "engine/teaching/exercise.h"

#include <QApplication>
#include <QBuffer>
#include <QFile>
#include <QScreen>

#include <iostream>
#include <thread>

namespace chartwright {
namespace {

const ListOption frontViewsOption{"view", "", "Bring this view to the front; may be repeated"};
const TextOption firstStepOption{"step", "", "Start at this step: a number, or end"};
const TextOption firstSelectionOption{"select", "", "Start with this item selected, such as 'NP[2,5]'"};
const TextOption sizeOption{"size", "", "The window's size, such as 1280x720"};
const WholeOption stopOption{"stop", "", "Start a lesson at this stop"};
const FlagOption presentOption{"present", "", "Start in presentation mode"};
const OptionSpec driveOption{"drive",
                             "",
                             "Start driving: you pick from the agenda, or also combine items",
                             OptionType::choice,
                             "",
                             {"pick", "combine"}};
const OptionSpec arrangementOption{"arrangement",      "", "Start in this arrangement of the panels",
                                   OptionType::choice, "", {"step", "debug", "figure"}};
const TextOption screenshotOption{"screenshot", "", "Save a PNG of the window once it is drawn, and quit"};

/// Throws Error for what the window would only find out later.
Opening openingOf(const Arguments& arguments) {
    const Options& options = arguments.options;
    Opening opening{.encoding = encodingOf(arguments),
                    .algorithm = namedAlgorithm(arguments),
                    .options = givenAlgorithmOptions(arguments),
                    .viewOptions = givenViewOptions(arguments),
                    .selection = options[firstSelectionOption],
                    .limits = limitsOf(arguments, Recording::limits),
                    .stop = std::max<std::size_t>(options[stopOption], 1) - 1,
                    .exercise = options.text(exerciseOption()),
                    .driving = options.text(driveOption),
                    .arrangement = options.text(arrangementOption),
                    .presents = options[presentOption],
                    .remembersLayout = !options.has(screenshotOption) && !options.has(sizeOption)};
    if (const std::string rival = readSetting(opening.viewOptions[versusOption]).name; !rival.empty()) {
        algorithmNamed(rival);
    }
    if (!arguments.operands.empty() &&
        isLessonFileName(QFile::decodeName(arguments.operands.front().c_str()))) {
        opening.grammarPath = findLesson(QFile::decodeName(arguments.operands.front().c_str()));
        readLessonFile(opening.grammarPath, opening.encoding);
    } else if (!arguments.operands.empty()) {
        const std::string& path = arguments.operands.front();
        isWorkspaceFileName(path) ? void(readWorkspaceFile(path)) : void(sourceOf(arguments));
        opening.grammarPath = QFile::decodeName(arguments.operands.front().c_str());
    }
    const auto inputs = inputsOf(arguments);
    if (inputs.size() > 1 && !inputs.front().lattice) {
        throw Error("the window takes one input; put a sentence in quotes");
    }
    if (!inputs.empty()) {
        opening.input = inputs.front();
        opening.lattices = inputs.front().lattice ? inputs : std::vector<Input>();
    }
    if (!opening.algorithm.empty()) {
        // The grammar is not read yet, so any algorithm of this name may be meant.
        std::vector namesakes{algorithmNamed(opening.algorithm)};
        std::ranges::copy_if(algorithms(), std::back_inserter(namesakes),
                             [&](const Algorithm& each) { return each.name == opening.algorithm; });
        opening.options.resolved(pooledOptionsOf(namesakes), "the " + opening.algorithm + " algorithm");
    }
    if (options[charactersOption]) {
        opening.options.set(charactersOption, true);
    }
    if (options.has(frontViewsOption)) {
        opening.views = splitAt(options[frontViewsOption], ',');
        for (const std::string& name : opening.views) {
            if (name != "why" && name != "suite") {
                viewNamed(name);
            }
        }
    }
    if (options.has(firstStepOption)) {
        opening.step = readStep(options[firstStepOption]);
    }
    return opening;
}

ExitStatus printInstead(const Arguments& arguments, const Opening& opening) {
    const Sample& sample = samples().front();
    const bool showsSample = arguments.operands.empty();
    if (isLessonFileName(opening.grammarPath)) {
        throw Error(
            "there is no display, so the lesson cannot open; 'chartwright lesson' checks it without one");
    }
    const GrammarNotes notes = showsSample ? sample.notes : readNotes(sourceOf(arguments).decoded.text);
    if (!opening.input && notes.inputs.empty()) {
        throw Error("there is no display, so the window cannot open; 'chartwright --help' lists what works "
                    "without one");
    }
    const Input input = opening.input ? *opening.input : Input{notes.inputs.front()};
    const auto grammar = readGrammar(sample.text, sample.fileName).grammar;
    const auto parser = showsSample ? stepwiseAlgorithm(*grammar).prepare(grammar)
                                    : fastestParser(arguments, grammarOf(arguments));
    std::cerr << "There is no display, so the window cannot open. Here is the parse of \"" << input.text
              << "\" under " << (showsSample ? "the sample " + sample.fileName : arguments.operands.front())
              << ":\n";
    const Result result = parse(*parser, input, {.count = true}, Budget(limitsOf(arguments)));
    print(resultAsText(result));
    return statusOf(result);
}

QSize windowSize(const Options& options) {
    if (!options.has(sizeOption)) {
        const QSize wanted(1500, 920);
        return options.has(screenshotOption)
                   ? wanted
                   : wanted.boundedTo(QApplication::primaryScreen()->availableSize() * 0.96);
    }
    const QStringList sides = QString::fromStdString(options[sizeOption]).split('x');
    const QSize size(sides.value(0).toInt(), sides.value(1).toInt());
    if (sides.size() != 2 || size.isEmpty() || std::max(size.width(), size.height()) > 10'000) {
        throw Error("--size must be like 1280x720");
    }
    return size;
}

void saveScreenshot(MainWindow& window, const std::string& path) {
    // Drawing can change the layout, and that can ask for another drawing.
    for (int quietRounds = 0; quietRounds < 5; quietRounds = window.isBusy() ? 0 : quietRounds + 1) {
        QEventLoop loop;
        QTimer::singleShot(15, &loop, &QEventLoop::quit);
        loop.exec();
    }
    QBuffer buffer;
    window.grab().save(&buffer, "PNG");
    writeFileAtomically(path, buffer.data().toStdString());
}

ExitStatus runWindow(const Arguments& arguments) {
    const Options& options = arguments.options;
    Opening opening = openingOf(arguments);
    if (!hasDisplay() && !options.has(screenshotOption)) {
        return printInstead(arguments, opening);
    }
    // The menu needs these, and reading the samples need not wait for Qt.
    const std::jthread reading([] { sampleGroups(); });
    const auto application = startGraphics(hasDisplay());
    const std::string scheme = opening.remembersLayout ? rememberedColourScheme() : "system";
    applyColourScheme(options.has(colourSchemeOption()) ? options.text(colourSchemeOption()) : scheme);
    opening.showsStartPage = arguments.operands.empty() && StartPage::isWantedAtStart() &&
                             opening.views.empty() && opening.viewOptions.values().empty() &&
                             opening.exercise.empty() && opening.driving.empty() &&
                             opening.arrangement.empty();
    opening.size = windowSize(options);
    MainWindow window(opening);
    if (options.has(screenshotOption)) {
        // A picture of a presentation has the size that was asked for, and not the screen's.
        window.setWindowState(Qt::WindowNoState);
    }
    if (options.has(sizeOption)) {
        window.resize(opening.size);
    }
    window.show();
    if (options.has(screenshotOption)) {
        saveScreenshot(window, options[screenshotOption]);
    } else {
        window.offerRecovery();
        QApplication::exec();
    }
    return ExitStatus::success;
}

} // namespace

Command windowCommand() {
    return {.name = "",
            .summary = "Chartwright, a debugger for parsing. With no command it opens the window.",
            .operands = "[GRAMMAR [INPUT] | WORKSPACE | LESSON]",
            .leastOperands = 0,
            .options = {frontViewsOption, firstStepOption, firstSelectionOption, sizeOption, stopOption,
                        arrangementOption, presentOption, driveOption, exerciseOption(), colourSchemeOption(),
                        screenshotOption},
            .groups = {viewOptions(), inputOptions(), runOptions(), algorithmOptions(), fileOptions()},
            .examples = {"chartwright",
                         "chartwright grammar.pcfg \"she paints boats\" --strategy top-down --step 1",
                         "chartwright resources/lessons/1-cky.lesson --present",
                         "chartwright --view hypergraph --step end --screenshot window.png"},
            .run = runWindow};
}

} // namespace chartwright
