#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/commands.h"
#include "app/cli/commands/output/json_output.h"
#include "engine/diagnosis/checks/checks.h"
#include "engine/diagnosis/checks/language.h"

namespace chartwright {
namespace {

const FlagOption setsOption{"sets", "",
                            "Print which categories can be empty, and their FIRST and FOLLOW sets"};
const WholeOption randomOption{"random", "", "Print so many random sentences"};
const WholeOption seedOption{"seed", "", "For the random sentences", 0};
const WholeOption ambiguousOption{"ambiguous", "", "Search for an ambiguous sentence of up to so many words"};
/// Unlike sidesOption, it takes one name.
const TextOption languageSideOption{sidesOption.name, "",
                                    "The interpretation of an IRTG whose language is meant"};

void reportSets(const GrammarFacts& facts, Report& report) {
    report.json["sets"] = Json::array();
    for (const SymbolSets& sets : lookaheadSets(facts)) {
        report.text += describeSets(sets).text() + "\n";
        report.json["sets"].push_back({{"category", sets.category},
                                       {"nullable", sets.nullable},
                                       {"first", sets.first},
                                       {"follow", sets.follow},
                                       {"ends_input", sets.endsInput}});
    }
}

void reportLanguage(const GrammarFacts& facts, const Options& options, const Budget& budget, Report& report) {
    if (options[setsOption]) {
        reportSets(facts, report);
    }
    if (options.has(randomOption)) {
        const auto sentences =
            randomSentences(facts, options[randomOption], static_cast<unsigned>(options[seedOption]), budget);
        report.text += joined(sentences, "\n") + (sentences.empty() ? "" : "\n");
        report.json["random"] = sentences;
    }
    if (options.has(ambiguousOption)) {
        const AmbiguitySearch search = findAmbiguousSentence(facts, options[ambiguousOption], budget);
        report.text += describeSearch(search).text() + "\n";
        report.json["ambiguous"] = {{"sentence", search.sentence ? Json(*search.sentence) : Json()},
                                    {"cleared_below", search.clearedBelow}};
        if (search.sentence) {
            report.text += joined(search.trees, "\n") + "\n";
            report.json["ambiguous"]["trees"] = search.trees;
        }
    }
}

ExitStatus runCheck(const Arguments& arguments) {
    const Options& options = arguments.options;
    const std::string& path = arguments.operands.front();
    const Budget budget({.timeoutSeconds = options[timeoutOption]});
    const GrammarReading reading = sourceOf(arguments).read();
    Report report{"", {{"file", path}, {"format", reading.format}, {"problems", Json::array()}}};
    bool hasError = false;
    for (const Diagnostic& problem : checkGrammar(reading, budget)) {
        hasError = hasError || problem.severity == Severity::error;
        report.text += problem.format(path) + "\n";
        report.json["problems"].push_back(
            {{"line", problem.where.begin.line},
             {"column", problem.where.begin.column},
             {"severity", problem.severity == Severity::error ? "error" : "warning"},
             {"message", problem.message}});
    }
    if (reading.grammar &&
        (options[setsOption] || options.has(randomOption) || options.has(ambiguousOption))) {
        reportLanguage(factsOfLanguage(reading.grammar, options), options, budget, report);
    }
    print(report.in(options));
    return hasError ? ExitStatus::rejected : ExitStatus::success;
}

} // namespace

Command checkCommand() {
    return {.name = "check",
            .summary = "List a grammar's problems, and on request look at its language",
            .operands = "GRAMMAR",
            .mostOperands = 1,
            .options = {setsOption, randomOption, seedOption, ambiguousOption, startOption,
                        languageSideOption, withHelp(timeoutOption, "Give up after so many seconds"),
                        withHelp(jsonOption, "One JSON object")},
            .groups = {fileOptions()},
            .examples = {"chartwright check grammar.cfg",
                         "chartwright check grammar.cfg --random 10 --ambiguous 8"},
            .run = runCheck};
}

} // namespace chartwright
