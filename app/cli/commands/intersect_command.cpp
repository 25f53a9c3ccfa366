#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/commands.h"
#include "engine/deduction/results/forest_grammar.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/text/text_file.h"

#include <iostream>

namespace chartwright {
namespace {

const FlagOption splitRulesOption{"binarize", "",
                                  "Split long rules, which keeps the size cubic in the number of states"};

ExitStatus runIntersect(const Arguments& arguments) {
    const Options& options = arguments.options;
    const Input input = onlyInputOf(arguments);
    const auto parser = parserOr("glr", arguments);
    const Budget budget(limitsOf(arguments));
    const auto run = parser->start(input, Keep::forest);
    if (run->grammar().formalism() != Formalism::contextFree) {
        throw Error("intersect takes context-free grammars");
    }
    run->complete(budget);
    const Forest forest(run->graph(), budget);
    const bool binarize = options[splitRulesOption];
    const ForestGrammar result =
        forestAsGrammar(*run, forest, binarize ? 0 : ForestGrammar::mostFlatRules, budget);
    const std::string text = writeNltkCfg(result.grammar);
    if (options.has(outputOption) && options[outputOption] != "-") {
        writeFileAtomically(options[outputOption], text);
    } else {
        print(text);
    }
    if (forest.empty()) {
        const auto unknown = run->unknownWords();
        std::cerr << "chartwright: the intersection is empty"
                  << (unknown.empty() ? "" : ": " + describeUnknownWords(unknown)) << '\n';
        return ExitStatus::rejected;
    }
    if (result.isBinarized && !binarize) {
        std::cerr << "chartwright: in full there would be more than "
                  << counted(ForestGrammar::mostFlatRules, "rule")
                  << ", so long rules are split, as by --binarize\n";
    }
    return ExitStatus::success;
}

} // namespace

Command intersectCommand() {
    return {
        .name = "intersect",
        .summary =
            "Write the forest as a grammar: the intersection of a grammar with a lattice or a sentence",
        .operands = "GRAMMAR [INPUT]",
        .options = {withHelp(outputOption, "The grammar file to write (default: standard output)"),
                    withHelp(inputFileOption, "With --merge: the file of sentences; - is standard input"),
                    splitRulesOption},
        .groups = {inputOptions(), runOptions(), algorithmOptions(), fileOptions()},
        .examples = {"chartwright intersect grammar.pcfg --lattice speech.slf -o result.pcfg",
                     "chartwright intersect grammar.pcfg --merge sentences.txt -o result.pcfg",
                     "chartwright intersect sample_grammars/attachment.pcfg \"she paints boats with sails\""},
        .run = runIntersect};
}

} // namespace chartwright
