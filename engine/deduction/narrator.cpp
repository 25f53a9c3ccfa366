#include "engine/deduction/narrator.h"

#include "engine/core/semiring.h"

#include <algorithm>

namespace chartwright {
namespace {

double logScoreAt(const Trace& trace, ItemId item, StepNo stepNo) {
    const auto change = trace.scoreAt(item, stepNo);
    return change ? change->logScore : -infinity;
}

} // namespace

void Narrator::sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const {
    sortByKey(items, needed, [&](ItemId item) { return -logScoreAt(trace(), item, stepNo); });
}

void Narrator::sortByKey(std::vector<ItemId>& items, std::size_t needed,
                         const std::function<double(ItemId)>& keyOf) {
    auto order = vectorOf(items, [&](ItemId item) { return std::pair(keyOf(item), item); });
    std::ranges::partial_sort(order,
                              order.begin() + static_cast<std::ptrdiff_t>(std::min(needed, order.size())));
    std::ranges::transform(order, items.begin(), &std::pair<double, ItemId>::second);
}

Narration Narrator::narrateArc(InferenceId inference, ArcId arc, StepNo stepNo) const {
    Narration narration{inference};
    std::vector<double> factors;
    for (const ItemId tail : graph().tails(arc)) {
        narration.premises.push_back({tail});
        factors.push_back(logScoreAt(trace(), tail, stepNo));
    }
    if (graph().logWeight(arc) != 0 || factors.empty()) {
        factors.push_back(graph().logWeight(arc));
    }
    narration.conclusions.push_back({graph().head(arc)});
    narration.rules = items_->rulesOf(arc);
    if (items_->isWeighted()) {
        narration.arithmetic = formatProduct(factors, items_->scoring());
    }
    return narration;
}

Narration Narrator::narrateDiscoveries(InferenceId inference, StepNo step) const {
    return {.inference = inference, .conclusions = termsOf(trace().itemsDiscoveredIn(step))};
}

Narration Narrator::narrateFinalEmptyArcs(StepNo step) const {
    Narration narration = narrateDiscoveries(&finalEmptyArcsInference, step);
    for (const ArcId arc : trace().arcsAddedIn(step)) {
        const ItemId tail = graph().tails(arc).front();
        if (trace().discoveredAt(tail) < step &&
            std::ranges::count(narration.premises, tail, &Narration::Term::item) == 0) {
            narration.premises.push_back({tail});
        }
    }
    narration.sentence = "After the last word, empty arcs of the input lead on to a final state.";
    return narration;
}

std::string Narrator::tellOfFinishing(double logScore, bool hasGain) const {
    if (!items_->isWeighted()) {
        return " is first on the agenda, so it enters the chart.";
    }
    return " has the best score on the agenda, " + textOfScore(logScore) +
           (hasGain ? ", and enters the chart. (Weights above 1 may yet beat it.)"
                    : ", so that score is final.");
}

} // namespace chartwright
