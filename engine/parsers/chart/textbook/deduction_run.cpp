#include "engine/parsers/chart/textbook/deduction_run.h"

#include <array>

namespace chartwright {

std::string nameOf(ChartStep step) {
    constexpr std::array names{"Words",      "Select", "Scan",   "Complete", "Seed",   "FilteredSeed",
                               "GreedySeed", "Pred",   "LCSeed", "LCPred",   "HCSeed", "HCPred"};
    return names.at(static_cast<std::size_t>(step));
}

DeductionRun::DeductionRun(std::shared_ptr<const DeductionSetup> setup, Lattice lattice)
    : EdgeRun(*setup, std::move(lattice)), setup_(std::move(setup)),
      ranks_(this->lattice().leftToRightRanks()) {}

void DeductionRun::sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const {
    sortByKey(items, needed, [&](ItemId item) {
        return control().keyOf(item, rankOf(edge(item).end), trace().scoreAt(item, stepNo)->logScore);
    });
}

std::vector<RuleId> DeductionRun::rulesOfOwn(ArcId arc) const {
    const Label label = edge(graph().head(arc)).label;
    return {isActive(label) ? rules()[stateOf<DottedId>(label)].rule : graph().rule(arc)};
}

Narration DeductionRun::narrateOwn(StepNo step) const {
    Narration narration;
    if (kindOfStep(step) == ChartStep::words) {
        narration = narrateWords(step);
    } else if (kindOfStep(step) == ChartStep::select) {
        narration = narrateSelection(step);
    } else if (graph().tails(trace().arcsAddedIn(step).front()).empty()) {
        narration = narrateSeeding(step);
    } else {
        narration = narrateGrowth(step);
    }
    narration.inference = chartwright::nameOf(kindOfStep(step));
    return narration;
}

Narration DeductionRun::narrateSelection(StepNo step) const {
    const ItemId item = trace().step(step).item;
    const Phrase selected = nameOf(item) + " " + control().reason() + ", so it enters the chart.";
    if (const auto arcs = trace().arcsAddedIn(step); !arcs.empty()) {
        Narration narration = narrateArc(arcs.front(), step);
        const ItemId constituent = graph().head(arcs.front());
        narration.arithmetic.clear();
        narration.sentence = selected + " The rule is complete. " +
                             tellOfRival(constituent, step).value_or(nameOf(constituent) + " is found.");
        return narration;
    }
    Narration narration{
        .conclusions = {{item}}, .rules = rulesOf(trace().scoreAt(item, step)->arc), .sentence = selected};
    if (const Edge& waiting = edge(item); isActive(waiting.label)) {
        const DottedRules::Dotted& dotted = rules()[stateOf<DottedId>(waiting.label)];
        narration.sentence += " It wants " + cfg().describe(dotted.next) +
                              (dotted.growsLeft ? " to end at " + lattice().nameOf(waiting.start)
                                                : " to start at " + lattice().nameOf(waiting.end)) +
                              ".";
    }
    return narration;
}

SymbolId DeductionRun::wantedIn(StepNo step) const {
    const ItemId reason{trace().step(step).detail};
    return reason == none<ItemId> ? task().goal : rules()[stateOf<DottedId>(edge(reason).label)].next;
}

std::optional<DeductionRun::CornerUse> DeductionRun::cornerUsedIn(StepNo step) const {
    if (kindOfStep(step) < ChartStep::lcSeed || kindOfStep(step) > ChartStep::hcPred) {
        return std::nullopt;
    }
    return CornerUse{wantedIn(step), rulesOf(trace().arcsAddedIn(step).front()).front()};
}

Narration::Term DeductionRun::cornerCondition(StepNo step) const {
    const CornerUse use = *cornerUsedIn(step);
    return {.text = cfg().describe(cfg().rule(use.rule).lhs) + " ∠ " + cfg().describe(use.wanted)};
}

Narration DeductionRun::narrateSeeding(StepNo step) const {
    Narration narration;
    for (const ArcId arc : trace().arcsAddedIn(step)) {
        narration.conclusions.push_back({graph().head(arc)});
        narration.rules.push_back(rulesOf(arc).front());
    }
    const ItemId reason{trace().step(step).detail};
    if (reason != none<ItemId>) {
        narration.premises.push_back({reason});
    }
    const std::string here = lattice().nameOf(edge(narration.conclusions.front().item).start);
    const std::string many = counted(narration.rules.size(), "rule");
    const Phrase wanted = reason == none<ItemId> ? "The goal is " : nameOf(reason) + " wants ";
    if (kindOfStep(step) == ChartStep::pred) {
        narration.sentence =
            wanted + cfg().describe(wantedIn(step)) + ", which predicts " + many + " at " + here + ".";
    } else if (kindOfStep(step) == ChartStep::seed) {
        narration.sentence = "Anything may start anywhere: " + many + " at " + here + ".";
    } else if (kindOfStep(step) == ChartStep::filteredSeed) {
        narration.sentence =
            nameOf(reason) + " is found, which seeds " + many + " beginning with it at " + here + ".";
    } else {
        narration.premises.push_back(cornerCondition(step));
        narration.sentence = wanted + cfg().describe(wantedIn(step)) + ", which admits the empty rule " +
                             cfg().describe(narration.rules.front()) + " at " + here + ".";
    }
    return narration;
}

Narration DeductionRun::narrateGrowth(StepNo step) const {
    const ArcId arc = trace().arcsAddedIn(step).front();
    const ItemId item = graph().head(arc);
    const auto tails = graph().tails(arc);
    Narration narration = narrateArc(arc, step);
    if (tails.size() == 2) {
        const ItemId found = isActive(edge(tails[0]).label) ? tails[1] : tails[0];
        narration.sentence =
            Phrase(found == tails[0] ? "The left dot" : "The dot") + " moves over " + nameOf(found) + ". ";
    } else if (kindOfStep(step) == ChartStep::greedySeed) {
        narration.sentence = "A rule begins with " + nameOf(tails[0]) + ". ";
    } else {
        if (const ItemId reason{trace().step(step).detail}; reason != none<ItemId>) {
            narration.premises.push_back({reason});
        }
        narration.premises.push_back(cornerCondition(step));
        const Phrase category = cfg().describe(cfg().rule(narration.rules.front()).lhs);
        const Phrase wanted = cfg().describe(wantedIn(step));
        const std::string relation = rules().hasTwoDots() ? "head corner" : "left corner";
        narration.sentence = nameOf(tails[0]) + (rules().hasTwoDots() ? " heads" : " begins") +
                             " a rule of " + category +
                             (category == wanted ? Phrase(", which is wanted. ")
                                                 : ", a " + relation + " of the wanted " + wanted + ". ");
    }
    narration.sentence += tellOfRival(item, step).value_or(nameOf(item) + " goes on the agenda.");
    return narration;
}

} // namespace chartwright
