#include "app/cli/commands/output/json_output.h"

#include "widgets/view_list/view_list.h"

namespace chartwright {
namespace {

std::string line(const Json& json) {
    return jsonText(json) + "\n";
}

Json namesOf(const Run& run, const std::vector<Narration::Term>& terms) {
    return vectorOf(terms, [&](const Narration::Term& term) {
        return (term.item == none<ItemId> ? term.text : run.nameOf(term.item)).text();
    });
}

Json valuesAsJson(const ScoredTree& entry) {
    Json values = Json::object();
    for (const NamedValue& value : entry.values) {
        values[value.name] = value.text ? Json(*value.text) : Json();
    }
    return values;
}

} // namespace

std::string resultAsJson(const Input& input, const Request& request, const Result& result) {
    Json json{{"input", input.text}, {"accepted", result.accepted}};
    json["best_logprob"] = result.best ? jsonNumber(result.best->logScore) : Json();
    json["best_tree"] = result.best ? Json(result.best->tree.bracketed()) : Json();
    if (result.interpreted) {
        json["values"] = result.best ? valuesAsJson(*result.best) : Json();
    }
    if (result.scoring != Scoring::probability) {
        json["best_" + nameOf(result.scoring)] = result.best ? jsonNumber(-result.best->logScore) : Json();
    }
    if (!result.approximation.empty()) {
        json["approximate"] = true;
        json["approximate_because"] = result.approximation;
    }
    if (!result.noBestBecause.empty()) {
        json["no_best"] = result.noBestBecause;
    }
    if (request.count) {
        json["derivations"] = result.derivations ? Json(*result.derivations) : Json();
    }
    if (request.inside) {
        json["inside_logprob"] = result.insideLogWeight ? jsonNumber(*result.insideLogWeight) : Json();
    }
    if (request.nbest > 0) {
        json["nbest"] = Json::array();
        for (const ScoredTree& entry : result.nbest) {
            json["nbest"].push_back(
                {{"logprob", jsonNumber(entry.logScore)}, {"tree", entry.tree.bracketed()}});
            if (result.interpreted) {
                json["nbest"].back()["values"] = valuesAsJson(entry);
            }
        }
    }
    if (result.answers) {
        json["answers"] = result.answers->categories;
        if (result.answers->meanings) {
            json["sem"] = *result.answers->meanings;
        }
        if (result.answers->meaningsAreMerged) {
            json["sem_merged"] = true;
        }
    }
    json["unknown_words"] = result.unknownWords;
    if (!result.error.empty()) {
        json["error"] = result.error;
    }
    json["stats"] = {{"items", result.items}, {"steps", result.steps}, {"seconds", result.seconds}};
    for (const Counter& counter : result.counters) {
        json["stats"][counter.key] = counter.count;
    }
    return line(json);
}

std::string stepAsJson(const Recording& recording, StepNo step) {
    const Run& run = recording.run();
    const Narration narration = run.narrator()->narrate(step);
    const ItemId item = run.trace().step(step).item;
    const auto score = item == none<ItemId> ? std::nullopt : run.trace().scoreAt(item, step);
    const auto ruleText = [&](RuleId rule) { return run.grammar().describe(rule).text(); };
    return line({{"step", step},
                 {"major", run.trace().step(step).major},
                 {"inference", narration.inference->name},
                 {"item", item == none<ItemId> ? Json() : Json(run.nameOf(item).text())},
                 {"logprob", score ? jsonNumber(score->logScore) : Json()},
                 {"premises", namesOf(run, narration.premises)},
                 {"conclusions", namesOf(run, narration.conclusions)},
                 {"rules", vectorOf(narration.rules, ruleText)},
                 {"text", narration.sentence.text()}});
}

std::string algorithmAsJson(const Algorithm& algorithm) {
    Json json{{"name", algorithm.name}, {"summary", algorithm.summary}, {"views", viewsOf(algorithm)}};
    json["grammars"] = vectorOf(algorithm.formalisms, [](Formalism formalism) { return nameOf(formalism); });
    json["options"] = vectorOf(algorithm.options, [](const OptionSpec& option) {
        return Json{{"name", option.name},
                    {"help", option.help},
                    {"default", option.defaultValue},
                    {"choices", option.choices}};
    });
    return line(json);
}

} // namespace chartwright
