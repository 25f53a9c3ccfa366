#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/inputs.h"
#include "app/cli/arguments/job.h"
#include "app/cli/commands/commands.h"
#include "app/cli/commands/output/json_output.h"
#include "engine/deduction/results/item_names.h"
#include "engine/diagnosis/ambiguity.h"
#include "engine/diagnosis/why/diagnoser.h"

namespace chartwright {
namespace {

const TextOption whyNotOption{"why-not", "",
                              "A constituent such as 'NP[2,5]', or the tree in brackets that you expected"};
const ListOption requireOption{"require", "", "Keep only the parses that have these constituents"};
const ListOption banOption{"ban", "", "Keep only the parses that lack these constituents"};
const WholeOption choicesOption{"choices", "", "List up to so many choice points", 10};

Json lineOf(const Grammar& grammar, RuleId rule) {
    return rule == none<RuleId> ? Json() : Json(grammar.sourceOf(rule).begin.line);
}

std::string lineRemark(const Grammar& grammar, RuleId rule) {
    return rule == none<RuleId> ? "" : " (line " + std::to_string(grammar.sourceOf(rule).begin.line) + ")";
}

void addFindings(const Grammar& grammar, const std::vector<Finding>& findings, Report& out) {
    for (const Finding& finding : findings) {
        out.text += std::to_string(out.json["findings"].size() + 1) + ". " + finding.text.text() +
                    lineRemark(grammar, finding.rule) + "\n";
        out.json["findings"].push_back(
            {{"kind", finding.kind},
             {"text", finding.text.text()},
             {"category", finding.category.empty() ? Json() : Json(finding.category)},
             {"span", finding.span ? Json{finding.span->start, finding.span->end} : Json()},
             {"line", lineOf(grammar, finding.rule)},
             {"needed_rule", finding.neededRule.empty() ? Json() : Json(finding.neededRule)},
             {"repaired_input", finding.repairedInput ? Json(*finding.repairedInput) : Json()}});
    }
}

void addChoices(const Recording& recording, std::size_t most, const Budget& budget, Report& out) {
    const Run& run = recording.run();
    for (const ChoicePoint& point : choicePoints(recording, most, budget)) {
        out.text += describeChoice(run, point).text() + "\n";
        Json rivals = Json::array();
        for (const Rival& rival : point.rivals) {
            out.text +=
                "  " + describeRival(run, point, rival).text() + lineRemark(run.grammar(), rival.rule) + "\n";
            rivals.push_back(
                {{"rule",
                  rival.rule == none<RuleId> ? Json() : Json(run.grammar().describe(rival.rule).text())},
                 {"line", lineOf(run.grammar(), rival.rule)},
                 {"children", choosing(run, point, rival).children},
                 {"share_of_parses", rival.shareOfParses ? Json(*rival.shareOfParses) : Json()},
                 {"share_of_weight", rival.shareOfWeight ? Json(*rival.shareOfWeight) : Json()}});
        }
        out.json["choices"].push_back({{"item", run.nameOf(point.item).text()},
                                       {"rivals", rivals},
                                       {"unlisted", jsonNumber(point.unlisted)}});
    }
}

ExitStatus runExplain(const Arguments& arguments) {
    const Options& options = arguments.options;
    const Input input = onlyInputOf(arguments);
    const auto whole = recordRun(arguments, input);
    if (whole->ending() == Recording::Ending::limited) {
        throw LimitReached(whole->limitMessage());
    }
    const Budget budget(limitsOf(arguments, Recording::limits));
    const Grammar& grammar = whole->run().grammar();
    std::vector<Constraint> constraints;
    for (const auto& [key, kind] :
         {std::pair{&requireOption, Constraint::require}, {&banOption, Constraint::ban}}) {
        for (const std::string& item : splitItemList(options[*key])) {
            constraints.push_back({kind, item});
        }
    }
    const auto recording = narrowed(whole, arguments, constraints);

    Report out{recording->verdict() + "\n",
               {{"input", input.text},
                {"accepted", !recording->forest().empty()},
                {"derivations", recording->derivationCount()},
                {"findings", Json::array()},
                {"choices", Json::array()}}};
    if (options.has(whyNotOption) || whole->forest().empty()) {
        const Diagnoser diagnoser(whole->run().sharedGrammar(), givenAlgorithmOptions(arguments));
        addFindings(grammar,
                    options.has(whyNotOption) ? diagnoser.whyNot(input, options[whyNotOption], budget)
                                              : diagnoser.whyNoParse(input, budget),
                    out);
    } else {
        addChoices(*recording, options[choicesOption], budget, out);
        if (const auto only = recording->derivationCount() == "1" ? recording->derivation(0) : std::nullopt) {
            out.text += recording->run().treeOf(*only).bracketed() + "\n";
            out.json["tree"] = recording->run().treeOf(*only).bracketed();
        }
    }
    print(out.in(options));
    return recording->forest().empty() ? ExitStatus::rejected : ExitStatus::success;
}

} // namespace

Command explainCommand() {
    return {
        .name = "explain",
        .summary =
            "Say why an input has no parse, why it lacks the one you expected, or where it is ambiguous",
        .operands = "GRAMMAR INPUT",
        .options = {whyNotOption, requireOption, banOption, choicesOption,
                    withHelp(jsonOption, "One JSON object")},
        .groups = {inputOptions(), runOptions(), algorithmOptions(), fileOptions()},
        .examples = {"chartwright explain sample_grammars/attachment.pcfg \"she paints with\"",
                     "chartwright explain sample_grammars/attachment.pcfg \"she paints boats with sails\" "
                     "--why-not 'NP[2,5]'"},
        .run = runExplain};
}

} // namespace chartwright
