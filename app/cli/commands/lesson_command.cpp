#include "app/cli/arguments/file_options.h"
#include "app/cli/commands/commands.h"
#include "engine/formats/grammar_file.h"
#include "engine/parsers/registry.h"
#include "engine/teaching/exercise.h"
#include "widgets/view_list/view_list.h"

#include <iostream>

namespace chartwright {
namespace {

/// Runs the stop as the window would. `setting` follows what is being tried, for the place of an Error.
std::string rehearse(const Stop& stop, std::string& setting) {
    setting = "grammar";
    const auto grammar = readGrammar(*stop.grammarText, stop.grammarName).grammarOrThrow(stop.grammarName);
    setting = "algorithm";
    const Algorithm& algorithm = stop.algorithm->name.empty()
                                     ? stepwiseAlgorithm(*grammar)
                                     : algorithmNamed(stop.algorithm->name, *grammar);
    const auto record = [&](const Setting& chosen) {
        const auto parser = parserFor(chosen, grammar);
        return std::make_shared<Recording>(*parser, stop.lattice ? *stop.lattice : Input{*stop.input},
                                           Budget(Recording::limits));
    };
    auto recording = record({algorithm.name, stop.algorithm->options.restrictedTo(algorithm.options)});
    setting = "step";
    std::string report = "step " + std::to_string(stepNamed(*recording, stop.step));
    if (!stop.lastStep.empty()) {
        report += " to " + std::to_string(stepNamed(*recording, stop.lastStep));
    }
    setting = "select";
    itemSpelt(recording->run(), stop.selection);
    setting = "compare";
    if (stop.rival) {
        report += ", against " + settingOf(*record(rivalOf(*recording, *stop.rival))).text();
    }
    setting = "exercise";
    if (!stop.exercise.empty()) {
        const ExerciseKind& kind = exerciseKindNamed(stop.exercise);
        recording = record(kind.settingFor(*grammar, settingOf(*recording)));
        report = counted(kind.make(recording, {}).count, "question");
    }
    setting = "views";
    for (const Setting& view : stop.views) {
        // A view that no algorithm lists compares two runs, and suits them all.
        const auto hasIt = [&](const Algorithm& each) { return hasView(each, view.name); };
        if (!hasIt(algorithmOf(*recording)) &&
            (std::ranges::any_of(algorithms(), hasIt) || std::ranges::count(viewNames(), view.name) == 0)) {
            throw Error("the " + algorithmOf(*recording).name + " algorithm has no view '" + view.name + "'");
        }
    }
    return settingOf(*recording).text() + ", " + recording->verdict() + ", " + report;
}

ExitStatus runLesson(const Arguments& arguments, ViewCheck checkViews) {
    const std::string& path = arguments.operands.front();
    const Lesson lesson = loadLesson(lessonPathOf(path), encodingOf(arguments), checkViews);
    ExitStatus status = ExitStatus::success;
    warnAbout(path, lesson.warning);
    warnAbout(path,
              checkViews == nullptr ? "this build cannot draw, so the options of views are not checked" : "");
    print(lesson.title + "\n");
    for (const Stop& stop : lesson.stops) {
        std::string setting;
        try {
            print(std::to_string(&stop - lesson.stops.data() + 1) + ". " + stop.title + ": " +
                  rehearse(stop, setting) + "\n");
        } catch (const Error& error) {
            std::cerr << Diagnostic{Severity::error, {stop.placeOf(setting)}, error.what()}.format(path)
                      << '\n';
            status = ExitStatus::rejected;
        }
    }
    return status;
}

} // namespace

Command lessonCommand(ViewCheck checkViews) {
    return {.name = "lesson",
            .summary = "Check a lesson: run each stop, and say what it comes to",
            .operands = "FILE.lesson",
            .mostOperands = 1,
            .groups = {fileOptions()},
            .examples = {"chartwright lesson week-3.lesson"},
            .run = [checkViews](const Arguments& arguments) { return runLesson(arguments, checkViews); }};
}

} // namespace chartwright
