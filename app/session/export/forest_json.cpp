#include "app/session/export/forest_json.h"

#include "engine/forest/inside_outside.h"
#include "engine/formats/text/json.h"

namespace chartwright {

std::string forestAsJson(const Recording& recording, const Budget& budget) {
    const Run& run = recording.run();
    const Forest& forest = recording.forest();
    const ItemWeights in = inside(forest, budget);
    const ItemWeights out = outside(forest, in, budget);
    IdVector<ItemId, std::size_t> ids(run.graph().itemCount());
    std::size_t count = 0;
    for (const ItemId item : forest.components().nodes()) {
        ids[item] = count++;
    }

    Json goals = Json::array();
    for (const Goal& goal : forest.goals()) {
        goals.push_back({{"item", ids[goal.item]}, {"logweight", jsonNumber(goal.logWeight)}});
    }
    // One item at a time: a forest can have millions of arcs.
    std::string text = "{\"derivations\":" + jsonText(recording.derivationCount()) +
                       (run.approximation().empty() ? "" : ",\"approximate\":true") +
                       ",\"goals\":" + jsonText(goals) + ",\"items\":[";
    for (const ItemId item : forest.components().nodes()) {
        constexpr std::array kinds{"word", "empty", "constituent", "partial"};
        Json entry{{"id", ids[item]},
                   {"kind", kinds.at(static_cast<std::size_t>(run.kindOf(item)))},
                   {"label", run.kindOf(item) == ItemKind::word ? run.labelOf(item).bareText()
                                                                : run.labelOf(item).text()},
                   {"spans", Json::array()},
                   {"best_logprob",
                    recording.best().isDefined() ? jsonNumber(recording.best().logScore(item)) : Json()},
                   {"inside_logprob", jsonNumber(in[item].log())},
                   {"outside_logprob", jsonNumber(out[item].log())}};
        for (const Span span : run.spansOf(item)) {
            entry["spans"].push_back({span.start, span.end});
        }
        for (const ArcId arc : forest.arcsInto(item)) {
            budget.tick();
            const auto tails = vectorOf(run.graph().tails(arc), [&](ItemId tail) { return ids[tail]; });
            Json& way = entry["arcs"].emplace_back(
                Json{{"tails", tails}, {"logweight", jsonNumber(run.graph().logWeight(arc))}});
            if (const auto rules =
                    run.kindOf(item) == ItemKind::constituent ? run.rulesOf(arc) : std::vector<RuleId>();
                rules.size() == 1) {
                way["rule"] = run.grammar().describe(rules.front()).text();
            }
        }
        text += (ids[item] == 0 ? "\n" : ",\n") + jsonText(entry);
    }
    return text + "\n]}\n";
}

} // namespace chartwright
