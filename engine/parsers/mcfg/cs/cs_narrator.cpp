// What the items and steps of the Chomsky-Schützenberger parser mean.
#include "engine/core/text/scripts.h"
#include "engine/parsers/mcfg/cs/cs_run.h"

#include <algorithm>

namespace chartwright {

std::optional<SymbolId> CsRun::nodeOf(ItemId item) const {
    const SymbolId symbol = chart().symbolOf(item);
    return symbol == TupleChart::extendedParse || indexOf(symbol) < tuples().symbols().size()
               ? std::nullopt
               : std::optional(idAt<SymbolId>(indexOf(symbol) - tuples().symbols().size()));
}

ItemKind CsRun::kindOf(ItemId item) const {
    // The components are helpers: they must not pass for constituents of the user's grammar.
    return nodeOf(item) ? ItemKind::partial : McfgRun::kindOf(item);
}

Phrase CsRun::labelOf(ItemId item) const {
    std::optional<SymbolId> node = nodeOf(item);
    if (!node) {
        return McfgRun::labelOf(item);
    }
    const Approximation& approximation = setup_->approximation;
    const auto describe = [&](SymbolId part) {
        const auto [symbol, component] = approximation.meaningOf(part);
        return describeComponent(tuples(), symbol, component);
    };
    Phrase rest;
    for (; approximation.rules().isPrefix(*node); node = approximation.rules().waysTo(*node)[0].left) {
        rest = " " + describe(approximation.rules().waysTo(*node)[0].right) + rest;
    }
    return describe(*node) + (rest.empty() ? rest : rest + " …");
}

std::optional<Approximation::Part<RuleId>> CsRun::partOf(ItemId item) const {
    const RuleId rule =
        item != none<ItemId> && dyck_ && nodeOf(item) ? (*dyck_)[item].best.rule : none<RuleId>;
    return rule == none<RuleId> ? std::nullopt : std::optional(setup_->approximation.meaningOf(rule));
}

std::vector<RuleId> CsRun::rulesOf(ArcId arc) const {
    const auto part = partOf(graph().head(arc));
    return part ? std::vector{tuples().ordered()[part->whole].origin} : McfgRun::rulesOf(arc);
}

std::vector<RuleId> CsRun::usefulRules() const {
    return filtered(tuples().ordered().ids(), [&](RuleId rule) { return dyck_ && dyck_->isUseful(rule); });
}

std::vector<Counter> CsRun::counters(StepNo stepNo) const {
    std::size_t listed = listed_;
    std::size_t consistent = consistent_;
    if (stepNo != never) {
        const std::span known(traced_.begin(),
                              std::ranges::upper_bound(traced_, stepNo, {}, &Candidate::step));
        listed = known.size();
        consistent = static_cast<std::size_t>(std::ranges::count_if(
            known, [&](const Candidate& each) { return each.step < stepNo && !each.clash; }));
    }
    return {{"candidates", "candidates", listed}, {"consistent", "consistent", consistent}};
}

Phrase CsRun::describeClash(const Candidate& candidate) const {
    const auto describe = [&](std::uint32_t index) {
        const Cow::Node& node = candidate.cow.nodes[index];
        const RuleId origin = tuples().ordered()[node.rule].origin;
        return nameOf(node.item) + " comes from " + grammar().describe(origin);
    };
    return describe(candidate.clash->first) + ", but " + describe(candidate.clash->second) + ".";
}

namespace {

class CsNarrator final : public Narrator {
public:
    CsNarrator(const CsRun& run, std::unique_ptr<Narrator> search)
        : Narrator(run), run_(run), search_(std::move(search)) {}

    Narration narrate(StepNo step) const override {
        const Step& taken = trace().step(step);
        switch (static_cast<McfgStep>(taken.kind)) {
        case McfgStep::usefulRules: {
            Narration narration{&cs::usefulRules};
            for (const RuleId rule : run_.usefulRules()) {
                narration.rules.push_back(run_.tuples().ordered()[rule].origin);
            }
            sortDistinct(narration.rules);
            narration.sentence = "With the words of this input, " + groupDigits(narration.rules.size()) +
                                 " of " + counted(run_.grammar().ruleCount(), "rule") +
                                 " can be part of a parse.";
            narration.rules.resize(std::min<std::size_t>(narration.rules.size(), 50));
            return narration;
        }
        case McfgStep::automaton:
            return {
                .inference = &cs::intersect,
                .sentence =
                    "The useful rules give the bracket automaton. Intersected with the input, it has each "
                    "of its states at each position."};
        case McfgStep::extract: {
            Narration narration = narrateArc(&cs::dyckWord, trace().scoreAt(taken.item, step)->arc, step);
            if (!run_.nodeOf(taken.item)) {
                narration.sentence = "The automaton reads " + nameOf(taken.item) + ".";
            } else if (!taken.major) {
                narration.sentence =
                    "Two Dyck words in a row make " + nameOf(taken.item) + ", the start of a component.";
            } else {
                narration.sentence = "The brackets of " + run_.grammar().describe(narration.rules[0]) +
                                     " close the best Dyck word for " + nameOf(taken.item) +
                                     ". Whether the other components agree is left for later.";
            }
            return narration;
        }
        case McfgStep::candidate:
        case McfgStep::reject:
        case McfgStep::accept:
            return narrateCandidate(step);
        case McfgStep::close:
            return {.inference = &cs::exactSearch,
                    .sentence = "There are more than " + counted(run_.candidates().size(), "candidate") +
                                ". Instead of listing the rest, exact deduction finds the consistent ones."};
        case McfgStep::fallback:
            return {&cs::fallback,
                    {{.text = "Candidate 1"}},
                    {{taken.item}},
                    {},
                    {},
                    "No candidate was consistent. Each cluster of the first one becomes a new rule, so this "
                    "tree is "
                    "approximate: the grammar does not derive it."};
        default:
            return search_->narrate(step);
        }
    }

private:
    Narration narrateCandidate(StepNo step) const {
        const Step& taken = trace().step(step);
        const CsRun::Candidate& candidate = run_.candidates()[taken.detail];
        const std::string name = "Candidate " + groupDigits(taken.detail + 1);
        const ItemId root = candidate.cow.nodes[0].item;
        if (static_cast<McfgStep>(taken.kind) == McfgStep::candidate) {
            return {&cs::extractCandidate,
                    {{root}},
                    {{.text = name}},
                    {},
                    {},
                    name + " is the " + (taken.detail == 0 ? "best" : "next best") +
                        " Dyck word of the whole input" +
                        (run_.isWeighted() ? ", with " + textOfScore(candidate.cow.logScore) : "") +
                        ". It is read as a component-wise derivation."};
        }
        if (!candidate.clash) {
            return {&cs::checkConsistency,
                    {{.text = name}},
                    {{taken.item}},
                    {},
                    {},
                    name +
                        " is consistent: the components of each constituent use one rule. So it is a parse."};
        }
        Narration narration{&cs::checkConsistency};
        for (const std::uint32_t index : {candidate.clash->first, candidate.clash->second}) {
            narration.premises.push_back({candidate.cow.nodes[index].item});
            narration.rules.push_back(run_.tuples().ordered()[candidate.cow.nodes[index].rule].origin);
        }
        narration.conclusions.push_back({.text = "rejected"});
        narration.sentence = name + " is not consistent: " + run_.describeClash(candidate);
        return narration;
    }

    const CsRun& run_;
    std::unique_ptr<Narrator> search_; ///< tells the steps of the exact search
};

} // namespace

std::unique_ptr<Narrator> CsRun::narrator() const {
    return std::make_unique<CsNarrator>(*this, McfgRun::narrator());
}

} // namespace chartwright
