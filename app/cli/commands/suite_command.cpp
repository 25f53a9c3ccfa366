#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/commands.h"
#include "engine/diagnosis/suite.h"
#include "engine/formats/grammar_file.h"
#include "engine/formats/text/json.h"
#include "engine/formats/text/text_file.h"

namespace chartwright {
namespace {

const FlagOption unusedOption{"unused", "", "Also list the rules that no sentence uses"};

ExitStatus runSuite(const Arguments& arguments) {
    const bool asJson = arguments.options[jsonOption];
    const std::string& path = arguments.operands.back();
    if (arguments.operands.size() == 1 && !arguments.workspace) {
        throw Error("usage: chartwright suite GRAMMAR FILE; only a workspace needs no FILE");
    }
    const DecodedText decoded = arguments.operands.size() == 1 ? DecodedText{arguments.workspace->suite}
                                                               : readTextFile(path, encodingOf(arguments));
    warnAbout(path, decoded.style.caveat());
    const std::vector<SuiteCase> cases = readSuite(decoded.text, arguments.options[charactersOption]);
    if (cases.empty()) {
        throw Error(path + " has no sentences");
    }
    const auto grammar = grammarOf(arguments);
    SuiteRunner runner(*grammar, fastestParser(arguments, grammar));
    ExitStatus status = ExitStatus::success;
    std::size_t passed = 0;
    for (const SuiteCase& testCase : cases) {
        const CaseOutcome outcome = runner.run(testCase, Budget(limitsOf(arguments)));
        if (outcome.passed) {
            ++passed;
        } else {
            status = std::max(status, outcome.limitReached ? ExitStatus::limitReached : ExitStatus::rejected);
        }
        if (asJson) {
            print(jsonText({{"line", testCase.line},
                            {"input", testCase.input},
                            {"passed", outcome.passed},
                            {"derivations", outcome.derivations.empty() ? Json() : Json(outcome.derivations)},
                            {"remark", outcome.remark}}) +
                  "\n");
        } else if (!outcome.passed) {
            print(Diagnostic{Severity::error, {{testCase.line, 1}}, outcome.remark + ": " + testCase.input}
                      .format(path) +
                  "\n");
        }
    }
    for (const RuleId rule : arguments.options[unusedOption] ? runner.unusedRules() : std::vector<RuleId>()) {
        const Diagnostic unused{Severity::warning, grammar->sourceOf(rule),
                                "no sentence uses " + grammar->describe(rule).text()};
        print(asJson ? jsonText({{"unused_rule", grammar->describe(rule).text()},
                                 {"line", unused.where.begin.line}}) +
                           "\n"
                     : unused.format(arguments.operands[0]) + "\n");
    }
    print(asJson
              ? ""
              : std::to_string(passed) + " passed, " + std::to_string(cases.size() - passed) + " failed\n");
    return status;
}

} // namespace

Command suiteCommand() {
    return {.name = "suite",
            .summary =
                "Run a file of sentences that must parse, must fail (* first) or have a count (N : first)",
            .operands = "GRAMMAR FILE",
            .mostOperands = 2,
            .options = {unusedOption, charactersOption,
                        withHelp(jsonOption, "One JSON object for each sentence, and for each unused rule")},
            .groups = {runOptions(), algorithmOptions(), fileOptions()},
            .examples = {"chartwright suite grammar.cfg sentences.txt",
                         "chartwright suite grammar.cfg sentences.txt --unused"},
            .run = runSuite};
}

} // namespace chartwright
