#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/commands.h"
#include "engine/core/text/unicode.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/formats/mcfg/rustomata.h"
#include "engine/formats/text/text_file.h"
#include "engine/formats/trees/treebank.h"
#include "engine/grammar/transforms/normal_form.h"
#include "engine/parsers/irtg/transforms/binarize.h"
#include "engine/parsers/irtg/transforms/from_cfg.h"

#include <iostream>

namespace chartwright {
namespace {

const FlagOption binarizeOption{"binarize", "",
                                "Give rules at most two children, and name those where that cannot be done"};
const FlagOption cnfOption{"cnf", "",
                           "Chomsky normal form, in which each sentence keeps its total weight; printed if "
                           "there is no -o"};

const OptionGroup treebankOptions{"Grammars from trees", {plainLabelsOption, tagsOption}};

std::string convertToIrtg(const std::shared_ptr<const Grammar>& grammar, const Arguments& arguments) {
    const auto* cfg = dynamic_cast<const Cfg*>(grammar.get());
    const auto irtg = cfg ? irtgForWriting(*cfg) : std::dynamic_pointer_cast<const Irtg>(grammar);
    if (!irtg) {
        throw Error("a " + nameOf(grammar->formalism()) + " grammar cannot be written as an IRTG");
    }
    if (!arguments.options[binarizeOption]) {
        return writeIrtg(*irtg);
    }
    const Binarized binarized = binarize(*irtg);
    for (const RuleId rule : binarized.stubborn) {
        const Diagnostic warning{
            Severity::warning, irtg->sourceOf(rule),
            "the rule " + irtg->describe(rule).text() +
                " is kept as it is: its images allow no common way to join its children in pairs"};
        std::cerr << warning.format(arguments.operands.front()) << '\n';
    }
    return writeIrtg(*binarized.grammar);
}

const Cfg& contextFreeOf(const Grammar& grammar, const std::string& purpose) {
    const auto* cfg = dynamic_cast<const Cfg*>(&grammar);
    if (cfg == nullptr) {
        throw Error("only a context-free grammar can be " + purpose);
    }
    return *cfg;
}

std::string convertToCfg(const std::shared_ptr<const Grammar>& grammar, const Arguments& arguments) {
    const Cfg& cfg = contextFreeOf(
        *grammar, grammar->formalism() == Formalism::mcfg
                      ? "written as .cfg or .pcfg; this one has crossing branches, and needs .pmcfg"
                      : "written as .cfg or .pcfg");
    return arguments.options[binarizeOption] ? writeNltkCfg(withBinaryRules(cfg)) : writeNltkCfg(cfg);
}

std::string convertToPmcfg(const std::shared_ptr<const Grammar>& grammar, const Arguments& arguments) {
    const auto mcfg =
        asMcfg(arguments.options[binarizeOption]
                   ? std::make_shared<Cfg>(withBinaryRules(contextFreeOf(*grammar, "binarised as .pmcfg")))
                   : grammar);
    if (!mcfg) {
        throw Error("only an MCFG or a context-free grammar can be written as .pmcfg");
    }
    return writePmcfg(*mcfg);
}

GrammarReading readingOf(const Arguments& arguments) {
    const GrammarSource source = sourceOf(arguments);
    const Options options = arguments.options.restrictedTo(treebankOptions.options);
    if (options.values().empty()) {
        return source.read();
    }
    warnAbout(arguments.operands.front(), source.decoded.style.caveat());
    return readTreebank(composed(source.decoded.text), options);
}

ExitStatus runConvert(const Arguments& arguments) {
    using Writer = std::string (*)(const std::shared_ptr<const Grammar>&, const Arguments&);
    const std::map<std::string, Writer> writers{
        {".cfg", convertToCfg},
        {".irtg", convertToIrtg},
        {".pcfg", convertToCfg},
        {".pmcfg", convertToPmcfg},
    };
    const std::filesystem::path output = arguments.options[outputOption];
    const bool prints = output.empty() && arguments.options[cnfOption];
    const auto writer = writers.find(prints ? ".cfg" : lowerCased(output.extension().string()));
    if (writer == writers.end()) {
        const auto known = writers | std::views::keys;
        throw Error("name the file to write with -o; its ending chooses the format: " +
                    joined(std::vector(known.begin(), known.end()), ", "));
    }
    if (std::error_code ignored; std::filesystem::equivalent(output, arguments.operands.front(), ignored)) {
        throw Error("-o names the grammar's own file, whose comments would be lost; write to another one");
    }
    auto grammar = reported(readingOf(arguments), arguments.operands.front());
    if (auto cfg = grammar->formalism() == Formalism::mcfg ? grammar->contextFreeEquivalent({}) : nullptr) {
        grammar = std::move(cfg);
    }
    if (arguments.options[cnfOption]) {
        grammar =
            std::make_shared<Cfg>(chomskyNormalForm(contextFreeOf(*grammar, "put in Chomsky normal form")));
    }
    const std::string text = writer->second(grammar, arguments);
    if (prints) {
        print(text);
    } else {
        writeFileAtomically(output, text);
    }
    return ExitStatus::success;
}

} // namespace

Command convertCommand() {
    return {.name = "convert",
            .summary = "Write a grammar in another format or form, or read one off a file of trees",
            .operands = "GRAMMAR -o FILE",
            .mostOperands = 1,
            .options = {withHelp(outputOption, "The file to write; its ending chooses the format"),
                        binarizeOption, cnfOption},
            .groups = {treebankOptions, fileOptions()},
            .examples = {"chartwright convert sample_grammars/attachment.pcfg -o attachment.irtg",
                         "chartwright convert trees.mrg --plain-labels -o treebank.pcfg",
                         "chartwright convert grammar.irtg --binarize -o binary.irtg",
                         "chartwright convert grammar.pcfg --cnf -o normal.pcfg"},
            .run = runConvert};
}

} // namespace chartwright
