#include "engine/parsers/chart/knuth/knuth_run.h"

#include "engine/core/semiring.h"

#include <algorithm>

namespace chartwright {

KnuthRun::KnuthRun(std::shared_ptr<const KnuthSetup> setup, Lattice lattice)
    : EdgeRun(*setup, std::move(lattice)), setup_(std::move(setup)) {}

std::vector<RuleId> KnuthRun::rulesOfOwn(ArcId arc) const {
    const Label label = edge(graph().head(arc)).label;
    if (isActive(label)) {
        return automaton().rulesThrough(stateOf<StateId>(label));
    }
    if (graph().rule(arc) != none<RuleId> || graph().tails(arc).empty() || trace().length() == 0) {
        return Run::rulesOf(arc); // NOLINT(bugprone-parent-virtual-call)
    }
    // In a minimised automaton rules end in a common state. The best way to that state tells them apart.
    std::vector<SymbolId> rhs;
    for (auto tails = graph().tails(arc); tails.size() == 2;
         tails = graph().tails(trace().scoreAt(tails[0], trace().finishedAt(tails[0]))->arc)) {
        if (kindOf(tails[1]) != ItemKind::empty) {
            rhs.push_back(symbolOf(edge(tails[1]).label));
        }
    }
    std::ranges::reverse(rhs);
    std::vector<RuleId> rules;
    std::ranges::copy_if(setup_->grammar->rulesOf(symbolOf(label)), std::back_inserter(rules),
                         [&](RuleId rule) { return setup_->grammar->rule(rule).rhs == rhs; });
    return rules;
}

// Looking up the scores of all that wait takes too long for a treebank grammar. But an item that still waits
// when another is finished is no better than that one. So only those that are finished soon need a look.
void KnuthRun::sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const {
    const auto finishedAt = [this](ItemId item) { return trace().finishedAt(item); };
    for (std::size_t soon = 32 * needed; needed > 0 && soon < items.size() && moves().empty(); soon *= 8) {
        const auto last = items.begin() + static_cast<std::ptrdiff_t>(soon);
        std::ranges::nth_element(items, last, {}, finishedAt);
        if (finishedAt(*last) == never) {
            break;
        }
        std::vector<ItemId> first(items.begin(), last);
        EdgeRun::sortAgenda(first, stepNo, needed);
        if (trace().scoreAt(first[needed - 1], stepNo)->logScore > trace().scoreAt(*last, never)->logScore) {
            std::ranges::copy(first, items.begin());
            return;
        }
    }
    EdgeRun::sortAgenda(items, stepNo, needed);
}

// The exploration agenda is a queue that is emptied before anything else is finished, and exploring adds
// nothing to it. So what waits on it is what is explored before the next major step.
std::optional<std::vector<ArcId>> KnuthRun::waitingArcs(StepNo stepNo) const {
    std::vector<ArcId> arcs;
    auto arc = trace().arcCountAt(stepNo);
    for (StepNo step = stepNo + 1; step <= trace().length() && !trace().step(step).major; ++step) {
        arcs.push_back(idAt<ArcId>(arc++));
    }
    return arcs;
}

std::string KnuthRun::strategyName() const {
    constexpr std::array names{"bottom-up", "top-down", "left-corner"};
    return names.at(static_cast<std::size_t>(setup_->strategy));
}

Narration KnuthRun::narrateOwn(StepNo step) const {
    switch (static_cast<KnuthStep>(trace().step(step).kind)) {
    case KnuthStep::introduce:
        return narrateIntroduction(step);
    case KnuthStep::finish:
        return narrateFinishing(step);
    case KnuthStep::explore:
        break;
    }
    return narrateExploration(step);
}

Narration KnuthRun::narrateIntroduction(StepNo step) const {
    Narration narration = narrateDiscoveries("word introduction", step);
    const Phrase words = wordsDiscoveredIn(step);
    std::size_t rules = 0;
    for (const ItemId item : trace().itemsDiscoveredIn(step)) {
        if (kindOf(item) == ItemKind::partial) {
            ++rules;
        }
    }
    narration.sentence = step == 1 ? "The parser starts" : "Both agendas are empty, so the parser reads on";
    narration.sentence +=
        words.empty() ? Phrase(", but finds no word that it knows.") : " and discovers " + words + ".";
    if (rules > 0) {
        narration.sentence += " The goal " + setup_->grammar->describe(setup_->goal) + " introduces " +
                              counted(rules, "active edge") + ".";
    }
    return narration;
}

Narration KnuthRun::narrateFinishing(StepNo step) const {
    const ItemId item = trace().step(step).item;
    const ScoreChange score = *trace().scoreAt(item, step);
    Narration narration = narrateArc(score.arc, step);
    narration.inference = "finish";
    narration.sentence = nameOf(item) + tellOfFinishing(score.logScore, setup_->hasGain(lattice()));

    std::vector<Phrase> effects;
    if (const std::uint32_t traversals = trace().step(step).detail; traversals > 0) {
        effects.emplace_back("queues " + counted(traversals, "traversal"));
    }
    if (const auto introduced = trace().itemsDiscoveredIn(step); !introduced.empty()) {
        effects.emplace_back("introduces " + counted(introduced.size(), "active edge"));
        narration = {strategyName() + " introduction", {{item}}, {}, {}, {}, narration.sentence};
        for (const ItemId conclusion : introduced) {
            narration.conclusions.push_back({conclusion});
        }
        for (const ArcId arc : trace().arcsAddedIn(step) | std::views::take(8)) {
            const auto rules = rulesOf(arc);
            narration.rules.insert(narration.rules.end(), rules.begin(), rules.end());
        }
    }
    narration.sentence +=
        effects.empty() ? " Nothing in the chart combines with it yet." : " It " + listOf(effects, 2) + ".";
    return narration;
}

Narration KnuthRun::narrateExploration(StepNo step) const {
    const ItemId item = trace().step(step).item;
    const ArcId arc = trace().arcsAddedIn(step).front();
    Narration narration = narrateArc(arc, step);
    narration.inference = "fundamental rule";
    narration.sentence =
        tellOfRival(item, step)
            .value_or("This traversal discovers " + nameOf(item) + ", which goes on the finishing agenda.");
    return narration;
}

} // namespace chartwright
