#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/arguments/line_reader.h"
#include "app/cli/commands/commands.h"
#include "app/cli/commands/output/batch.h"
#include "app/cli/commands/output/json_output.h"
#include "app/cli/commands/output/progress_bar.h"
#include "app/cli/commands/output/text_output.h"
#include "engine/diagnosis/why/retyping.h"
#include "engine/formats/trees/brackets.h"
#include "engine/formats/trees/discbracket.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <thread>

namespace chartwright {
namespace {

const WholeOption nbestOption{"nbest", "", "Also the N best derivations"};
const FlagOption countOption{"count", "", "Also the exact number of derivations"};
const FlagOption insideOption{"inside", "", "Also the total weight of all derivations"};
const FlagOption discbracketOption{
    "discbracket", "",
    "Number the words of trees, as in (NP 0=she); the default where a grammar's "
    "branches can cross"};
const FlagOption debinarizeTreesOption{
    "debinarize", "", "Take the nodes and marks of a binarised treebank grammar out of the trees"};
const WholeOption jobsOption{"jobs", "", "Parse so many inputs at once (default: one for each core)"};

/// The brackets in a label with features are its own, and stay.
void restyle(Tree& tree, const Options& options, const Marks& marks, bool hasFeatures) {
    if (options[debinarizeTreesOption]) {
        tree = debinarized(tree, marks);
    }
    if (options[discbracketOption]) {
        numberWords(tree);
    }
    for (Tree::Node& node : tree.nodes) {
        node.position =
            options.has(discbracketOption) && !options[discbracketOption] ? std::nullopt : node.position;
        if (node.position && !options.has(bracketsOption) && (node.label == "(" || node.label == ")")) {
            node.label = node.label == "(" ? "#LRB#" : "#RRB#";
        }
    }
    const Escapes usualEscapes = options[jsonOption] || hasFeatures ? Escapes::verbatim : Escapes::penn;
    escapeBrackets(tree, options.has(bracketsOption) ? options[bracketsOption] : usualEscapes);
}

ExitStatus runParse(const Arguments& arguments) {
    const Options& options = arguments.options;
    const std::vector<Input> inputs = inputsOf(arguments);
    std::optional<LineReader> lines;
    if (options.has(inputFileOption) && !options[mergeOption]) {
        lines.emplace(options[inputFileOption], encodingOf(arguments));
    } else if (inputs.empty() && isatty(STDIN_FILENO) == 0) {
        lines.emplace("-", encodingOf(arguments));
    } else if (inputs.empty()) {
        throw Error("nothing to parse: give a sentence in quotes, --input-file or --lattice");
    }
    const auto grammar = grammarOf(arguments);
    const auto parser = fastestParser(arguments, grammar);
    const Request request{options[nbestOption], options[countOption], options[insideOption]};
    const Limits limits = limitsOf(arguments);
    const Marks marks = options[debinarizeTreesOption] ? Marks(*grammar) : Marks();

    std::size_t taken = 0;
    ExitStatus status = ExitStatus::success;
    ProgressBar progress;
    if (progress.isWanted()) {
        progress.setTotal(lines ? lines->count() : inputs.size());
    }
    Batch batch;
    batch.next = [&]() -> std::optional<Input> {
        if (taken < inputs.size()) {
            return inputs[taken++];
        }
        const auto line = lines ? lines->next() : std::nullopt;
        return line ? std::optional(typedInput(*line, arguments)) : std::nullopt;
    };
    batch.parse = [&](const Input& input, const std::stop_token& stop) {
        Result result = parse(*parser, input, request, Budget(limits, stop));
        if (result.best) {
            restyle(result.best->tree, options, marks, result.answers.has_value());
        }
        for (ScoredTree& entry : result.nbest) {
            restyle(entry.tree, options, marks, result.answers.has_value());
        }
        return result;
    };
    batch.deliver = [&](const Input& input, const Result& result) {
        status = std::max(status, statusOf(result));
        const bool isOneOfMany = lines || inputs.size() > 1;
        progress.makeRoom();
        print(options[jsonOption] ? resultAsJson(input, request, result)
                                  : (isOneOfMany ? "# " + input.text + "\n" : "") + resultAsText(result));
        progress.advance();
    };
    const std::size_t jobs =
        options[jobsOption] > 0 ? options[jobsOption] : std::thread::hardware_concurrency();
    runBatch(batch, std::clamp<std::size_t>(jobs, 1, lines ? 1024 : inputs.size()));
    if (status == ExitStatus::rejected && !lines && inputs.size() == 1 && !options[jsonOption]) {
        const auto retyping = findRetyping([&]() -> const Parser& { return *parser; }, inputs.front(),
                                           grammar->vocabulary(options[sidesOption]), Budget(limits));
        std::cerr << (retyping ? retyping->text.text() + "\n" : "");
    }
    return status;
}

} // namespace

Command parseCommand() {
    // The default depends on the grammar and on --json.
    OptionSpec brackets = bracketsOption;
    brackets.defaultValue.clear();
    return {
        .name = "parse",
        .summary = "Print the best parse of each input, and on request more",
        .operands = "GRAMMAR [INPUT...]",
        .options = {withHelp(inputFileOption, "Read one input a line from this file; - is standard input"),
                    nbestOption, countOption, insideOption,
                    withHelp(jsonOption, "One JSON object for each input, on one line"), brackets,
                    discbracketOption, debinarizeTreesOption, jobsOption},
        .groups = {inputOptions(), runOptions(), algorithmOptions(), fileOptions()},
        .examples =
            {"chartwright parse sample_grammars/attachment.pcfg \"she paints boats with sails\"",
             "chartwright parse grammar.cfg --input-file sentences.txt --count --json",
             "chartwright parse grammar.pcfg --lattice speech.slf --nbest 3",
             "chartwright parse grammar.pcfg \"a b c\" --nbest 5 --algorithm knuth --strategy top-down"},
        .run = runParse};
}

} // namespace chartwright
