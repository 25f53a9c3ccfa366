#include "engine/chart/deduction_run.h"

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

void DeductionRun::sortAgenda(std::vector<ItemId>& items, StepNo moment, std::size_t needed) const {
    sortByKey(items, needed, [&](ItemId item) {
        return control().keyOf(item, rankOf(edge(item).end), trace().scoreAt(item, moment)->logScore);
    });
}

std::vector<RuleId> DeductionRun::rulesOfOwn(ArcId arc) const {
    const Label label = edge(graph().head(arc)).label;
    return {isActive(label) ? rules()[stateOf<DottedId>(label)].rule : graph().rule(arc)};
}

StepAccount DeductionRun::accountOfOwn(StepNo step) const {
    StepAccount account;
    if (kindOfStep(step) == ChartStep::words) {
        account = accountOfWords(step);
    } else if (kindOfStep(step) == ChartStep::select) {
        account = accountOfSelection(step);
    } else if (graph().tails(trace().arcsAddedIn(step).front()).empty()) {
        account = accountOfSeeding(step);
    } else {
        account = accountOfGrowth(step);
    }
    account.inference = chartwright::nameOf(kindOfStep(step));
    return account;
}

StepAccount DeductionRun::accountOfSelection(StepNo step) const {
    const ItemId item = trace().step(step).item;
    const Phrase selected = nameOf(item) + " " + control().reason() + ", so it enters the chart.";
    if (const auto arcs = trace().arcsAddedIn(step); !arcs.empty()) {
        StepAccount account = accountOfArc(arcs.front(), step);
        const ItemId constituent = graph().head(arcs.front());
        account.arithmetic.clear();
        account.sentence = selected + " The rule is complete. " +
                           tellOfRival(constituent, step).value_or(nameOf(constituent) + " is found.");
        return account;
    }
    StepAccount account{
        .conclusions = {{item}}, .rules = rulesOf(trace().scoreAt(item, step)->arc), .sentence = selected};
    if (const Edge& waiting = edge(item); isActive(waiting.label)) {
        const DottedRules::Dotted& dotted = rules()[stateOf<DottedId>(waiting.label)];
        account.sentence += " It wants " + cfg().describe(dotted.next) +
                            (dotted.growsLeft ? " to end at " + lattice().nameOf(waiting.start)
                                              : " to start at " + lattice().nameOf(waiting.end)) +
                            ".";
    }
    return account;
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

StepAccount::Term DeductionRun::cornerCondition(StepNo step) const {
    const CornerUse use = *cornerUsedIn(step);
    return {.text = cfg().describe(cfg().rule(use.rule).lhs) + " ∠ " + cfg().describe(use.wanted)};
}

StepAccount DeductionRun::accountOfSeeding(StepNo step) const {
    StepAccount account;
    for (const ArcId arc : trace().arcsAddedIn(step)) {
        account.conclusions.push_back({graph().head(arc)});
        account.rules.push_back(rulesOf(arc).front());
    }
    const ItemId reason{trace().step(step).detail};
    if (reason != none<ItemId>) {
        account.premises.push_back({reason});
    }
    const std::string here = lattice().nameOf(edge(account.conclusions.front().item).start);
    const std::string many = counted(account.rules.size(), "rule");
    const Phrase wanted = reason == none<ItemId> ? "The goal is " : nameOf(reason) + " wants ";
    if (kindOfStep(step) == ChartStep::pred) {
        account.sentence =
            wanted + cfg().describe(wantedIn(step)) + ", which predicts " + many + " at " + here + ".";
    } else if (kindOfStep(step) == ChartStep::seed) {
        account.sentence = "Anything may start anywhere: " + many + " at " + here + ".";
    } else if (kindOfStep(step) == ChartStep::filteredSeed) {
        account.sentence =
            nameOf(reason) + " is found, which seeds " + many + " beginning with it at " + here + ".";
    } else {
        account.premises.push_back(cornerCondition(step));
        account.sentence = wanted + cfg().describe(wantedIn(step)) + ", which admits the empty rule " +
                           cfg().describe(account.rules.front()) + " at " + here + ".";
    }
    return account;
}

StepAccount DeductionRun::accountOfGrowth(StepNo step) const {
    const ArcId arc = trace().arcsAddedIn(step).front();
    const ItemId item = graph().head(arc);
    const auto tails = graph().tails(arc);
    StepAccount account = accountOfArc(arc, step);
    if (tails.size() == 2) {
        const ItemId found = isActive(edge(tails[0]).label) ? tails[1] : tails[0];
        account.sentence =
            Phrase(found == tails[0] ? "The left dot" : "The dot") + " moves over " + nameOf(found) + ". ";
    } else if (kindOfStep(step) == ChartStep::greedySeed) {
        account.sentence = "A rule begins with " + nameOf(tails[0]) + ". ";
    } else {
        if (const ItemId reason{trace().step(step).detail}; reason != none<ItemId>) {
            account.premises.push_back({reason});
        }
        account.premises.push_back(cornerCondition(step));
        const Phrase category = cfg().describe(cfg().rule(account.rules.front()).lhs);
        const Phrase wanted = cfg().describe(wantedIn(step));
        const std::string relation = rules().hasTwoDots() ? "head corner" : "left corner";
        account.sentence = nameOf(tails[0]) + (rules().hasTwoDots() ? " heads" : " begins") + " a rule of " +
                           category +
                           (category == wanted ? Phrase(", which is wanted. ")
                                               : ", a " + relation + " of the wanted " + wanted + ". ");
    }
    account.sentence += tellOfRival(item, step).value_or(nameOf(item) + " goes on the agenda.");
    return account;
}

} // namespace chartwright
