#include "app/cli/arguments/job.h"

#include "app/cli/arguments/file_options.h"
#include "engine/parsers/registry.h"
#include "widgets/view_list/view_list.h"

#include <algorithm>
#include <iostream>

namespace chartwright {
namespace {

const WholeOption maxItemsOption{"max-items", "", "Give up on an input that needs more items"};
const WholeOption maxArcsOption{"max-arcs", "", "Give up on an input whose forest needs more arcs"};

} // namespace

OptionGroup algorithmOptions() {
    return {"Options of the algorithms", pooledOptionsOf(algorithms())};
}

OptionGroup runOptions() {
    std::vector<std::string> names{"auto"};
    for (const Algorithm& algorithm : algorithms()) {
        if (std::ranges::count(names, algorithm.name) == 0) {
            names.push_back(algorithm.name);
        }
    }
    return {"Algorithm and limits",
            {withHelp(algorithmOption, "One of " + joined(names, ", ") + "; see 'chartwright algorithms'"),
             maxItemsOption, maxArcsOption, timeoutOption}};
}

void adoptWorkspace(Arguments& arguments, Workspace workspace) {
    const Options& given = arguments.given = arguments.options;
    if (!given.has(algorithmOption) || given[algorithmOption] == workspace.algorithm) {
        arguments.options = workspace.options;
        arguments.options.set(algorithmOption, workspace.algorithm);
    } else {
        // These say how the input is read, and the rest belong to the other algorithm.
        arguments.options = workspace.options.restrictedTo(
            std::array<OptionSpec, 3>{startOption, sidesOption, charactersOption});
    }
    arguments.options.update(given);
    arguments.workspace = std::make_shared<Workspace>(std::move(workspace));
}

GrammarSource sourceOf(const Arguments& arguments) {
    if (arguments.workspace) {
        return {arguments.workspace->grammarName, {arguments.workspace->grammarText}};
    }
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
    const std::string name = arguments.options[algorithmOption];
    return name == "auto" ? "" : name;
}

Options givenAlgorithmOptions(const Arguments& arguments) {
    return arguments.options.restrictedTo(algorithmOptions().options);
}

std::shared_ptr<const Grammar> grammarOf(const Arguments& arguments) {
    return reported(sourceOf(arguments).read(), arguments.operands.front(), arguments.options[scoreOption]);
}

Limits limitsOf(const Arguments& arguments, Limits defaults) {
    const Options& given = arguments.options;
    return {given.has(maxItemsOption) ? std::min(given[maxItemsOption], Limits::most) : defaults.maxItems,
            given.has(maxArcsOption) ? std::min(given[maxArcsOption], Limits::most) : defaults.maxArcs,
            given.has(timeoutOption) ? given[timeoutOption] : defaults.timeoutSeconds};
}

std::shared_ptr<const Parser> fastestParser(const Arguments& arguments,
                                            const std::shared_ptr<const Grammar>& grammar) {
    const Options given = givenAlgorithmOptions(arguments);
    const std::string name = namedAlgorithm(arguments);
    const Choice choice =
        name.empty() ? fastestAlgorithm(*grammar, given) : Choice{&algorithmNamed(name, *grammar), given};
    return choice.algorithm->prepare(grammar, choice.options);
}

std::shared_ptr<const Parser> parserOr(const std::string& algorithm, const Arguments& arguments) {
    const auto grammar = grammarOf(arguments);
    const std::string name = namedAlgorithm(arguments);
    return algorithmNamed(name.empty() ? algorithm : name, *grammar)
        .prepare(grammar, givenAlgorithmOptions(arguments));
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
    const std::string name = namedAlgorithm(arguments);
    const Algorithm& algorithm =
        name.empty() ? algorithmWithView(*grammar, view) : algorithmNamed(name, *grammar);
    if (!view.empty() && !hasView(algorithm, view)) {
        throw Error("the " + algorithm.name + " algorithm has no view '" + view + "'; it has " +
                    joined(viewsOf(algorithm), ", "));
    }
    const auto parser = algorithm.prepare(grammar, givenAlgorithmOptions(arguments));
    return std::make_shared<Recording>(*parser, input, Budget(limitsOf(arguments, Recording::limits)));
}

std::shared_ptr<const Recording> narrowed(std::shared_ptr<const Recording> whole, const Arguments& arguments,
                                          std::vector<Constraint> constraints) {
    if (const auto& saved = arguments.workspace;
        saved && saved->input && !whole->forest().empty() && saved->input->text == whole->input().text) {
        constraints.insert(constraints.end(), saved->constraints.begin(), saved->constraints.end());
    }
    const Budget budget(limitsOf(arguments, Recording::limits));
    return constraints.empty()
               ? std::move(whole)
               : std::make_shared<const Recording>(*whole, allowedArcs(*whole, constraints, budget), budget);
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
