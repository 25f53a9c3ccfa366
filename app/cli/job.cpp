#include "app/cli/job.h"

#include "app/cli/file_options.h"
#include "engine/parsers/registry.h"

#include <algorithm>
#include <iostream>

namespace chartwright {
namespace {

constexpr const char* algorithmGroup = "Options of the algorithms";
constexpr const char* runGroup = "Algorithm and limits";

bool namesAlgorithm(const Arguments& arguments) {
    const Options& given = arguments.given(runGroup);
    return given.has("algorithm") && given.text("algorithm") != "auto";
}

} // namespace

OptionGroup algorithmOptions() {
    std::vector<OptionSpec> specs;
    for (const Algorithm& algorithm : algorithms()) {
        specs.insert(specs.end(), algorithm.options.begin(), algorithm.options.end());
    }
    return {algorithmGroup, pooled(specs)};
}

OptionGroup runOptions() {
    std::vector<std::string> names{"auto"};
    for (const Algorithm& algorithm : algorithms()) {
        if (std::ranges::count(names, algorithm.name) == 0) {
            names.push_back(algorithm.name);
        }
    }
    return {runGroup,
            {{"algorithm", "", "One of " + joined(names, ", ") + "; see 'chartwright algorithms'",
              OptionType::text},
             {"max-items", "", "Give up on an input that needs more items", OptionType::whole},
             {"max-arcs", "", "Give up on an input whose forest needs more arcs", OptionType::whole},
             {"timeout", "", "Give up on an input after so many seconds", OptionType::number}}};
}

GrammarSource sourceOf(const Arguments& arguments) {
    return openGrammarFile(arguments.operands.front(), encodingOf(arguments));
}

std::shared_ptr<const Grammar> reported(GrammarReading reading, const std::string& path, Scoring scoring) {
    if (scoring != Scoring::probability) {
        std::erase_if(reading.diagnostics, [](const Diagnostic& each) { return each.aboutProbabilities; });
    }
    constexpr std::size_t mostShown = 20;
    for (const Diagnostic& diagnostic : reading.diagnostics | std::views::take(mostShown)) {
        std::cerr << diagnostic.format(path) << '\n';
    }
    if (reading.diagnostics.size() > mostShown) {
        std::cerr << path << ": and " << counted(reading.diagnostics.size() - mostShown, "more problem")
                  << '\n';
    }
    if (!reading.grammar) {
        throw Error("cannot use the grammar " + path);
    }
    return reading.grammar;
}

std::string namedAlgorithm(const Arguments& arguments) {
    return namesAlgorithm(arguments) ? arguments.given(runGroup).text("algorithm") : "";
}

const Options& givenAlgorithmOptions(const Arguments& arguments) {
    return arguments.given(algorithmGroup);
}

std::shared_ptr<const Grammar> grammarOf(const Arguments& arguments) {
    return reported(sourceOf(arguments).read(), arguments.operands.front(),
                    arguments.given(algorithmGroup)[scoreOption]);
}

Limits limitsOf(const Arguments& arguments, Limits defaults) {

    const Options& given = arguments.given(runGroup);
    return {given.has("max-items") ? std::min(given.whole("max-items"), Limits::most) : defaults.maxItems,
            given.has("max-arcs") ? std::min(given.whole("max-arcs"), Limits::most) : defaults.maxArcs,
            given.has("timeout") ? given.number("timeout") : defaults.timeoutSeconds};
}

std::shared_ptr<const Parser> fastestParser(const Arguments& arguments,
                                            const std::shared_ptr<const Grammar>& grammar) {
    const Options& given = arguments.given(algorithmGroup);
    const Choice choice =
        namesAlgorithm(arguments)
            ? Choice{&algorithmNamed(arguments.given(runGroup).text("algorithm"), *grammar), given}
            : fastestAlgorithm(*grammar, given);
    return choice.algorithm->prepare(grammar, choice.options);
}

std::shared_ptr<const Parser> parserOr(const std::string& algorithm, const Arguments& arguments) {
    const auto grammar = grammarOf(arguments);
    return algorithmNamed(namesAlgorithm(arguments) ? namedAlgorithm(arguments) : algorithm, *grammar)
        .prepare(grammar, arguments.given(algorithmGroup));
}

Input onlyInputOf(const Arguments& arguments) {
    const auto inputs = inputsOf(arguments);
    if (inputs.size() > 1 && inputs.front().lattice) {
        throw Error("the file has " + counted(inputs.size(), "lattice") + "; choose one with --pick");
    }
    if (inputs.size() != 1) {
        throw Error("give one input after the grammar, in quotes if it has several words");
    }
    return inputs.front();
}

std::shared_ptr<const Recording> recordRun(const Arguments& arguments, const Input& input,
                                           const std::string& view) {
    const auto grammar = grammarOf(arguments);
    const Algorithm& algorithm = namesAlgorithm(arguments)
                                     ? algorithmNamed(arguments.given(runGroup).text("algorithm"), *grammar)
                                     : stepwiseAlgorithm(*grammar, view);
    if (!view.empty() && std::ranges::find(algorithm.views, view) == algorithm.views.end()) {
        throw Error("the " + algorithm.name + " algorithm has no view '" + view + "'; it has " +
                    joined(algorithm.views, ", "));
    }
    const auto parser = algorithm.prepare(grammar, arguments.given(algorithmGroup));
    return std::make_shared<Recording>(*parser, input, Budget(limitsOf(arguments, Recording::limits)));
}

ExitStatus statusOf(const Result& result) {
    if (!result.error.empty()) {
        return result.limitReached ? ExitStatus::limitReached : ExitStatus::wrongCall;
    }
    return result.accepted ? ExitStatus::success : ExitStatus::rejected;
}

ExitStatus reportOutcome(const Recording& recording) {
    if (recording.ending() == Recording::Ending::limited) {
        std::cerr << "chartwright: " << recording.limitMessage() << '\n';
        return ExitStatus::limitReached;
    }
    if (const std::string why = recording.run().approximation(); !why.empty()) {
        std::cerr << "chartwright: the result is approximate: " << why << '\n';
    }
    if (recording.forest().empty()) {
        std::cerr << "chartwright: " << recording.verdict() << '\n';
        return ExitStatus::rejected;
    }
    return ExitStatus::success;
}

} // namespace chartwright
