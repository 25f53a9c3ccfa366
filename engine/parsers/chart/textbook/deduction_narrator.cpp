// How the steps of the textbook chart parsers are told.
#include "engine/parsers/chart/edge_narrator.h"
#include "engine/parsers/chart/textbook/deduction_run.h"

namespace chartwright {
namespace {

class DeductionNarrator final : public EdgeNarrator {
public:
    explicit DeductionNarrator(const DeductionRun& run) : EdgeNarrator(run), run_(run) {}

    void sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const override {
        sortByKey(items, needed, [&](ItemId item) {
            return run_.control().keyOf(item, run_.rankOf(edge(item).end),
                                        trace().scoreAt(item, stepNo)->logScore);
        });
    }

private:
    Narration narrateOwn(StepNo step) const override {
        const InferenceId inference = run_.inferenceOf(step);
        if (inference == &textbook::words) {
            return narrateWords(inference, step);
        }
        if (inference == &textbook::select) {
            return narrateSelection(step);
        }
        const ArcId arc = trace().arcsAddedIn(step).front();
        const auto tails = graph().tails(arc);
        Narration narration = tails.empty() ? Narration{inference} : narrateArc(inference, arc, step);
        if (const Introduction* introduction = run_.introductionIn(step)) {
            addIntroduction(*introduction, step, narration);
        } else {
            const ItemId found = isActive(edge(tails[0]).label) ? tails[1] : tails[0];
            narration.sentence =
                Phrase(found == tails[0] ? "The left dot" : "The dot") + " moves over " + nameOf(found) + ".";
        }
        if (const ItemId item = graph().head(arc); !tails.empty()) {
            narration.sentence +=
                " " + tellOfRival(item, step).value_or(nameOf(item) + " goes on the agenda.");
        }
        return narration;
    }

    void addIntroduction(const Introduction& introduction, StepNo step, Narration& narration) const {
        const Introduced introduced = run_.introducedIn(step);
        narration.rules = introduced.rules;
        narration.sentence = introduction.tell(introduced);
        narration.conclusions =
            termsOf(vectorOf(trace().arcsAddedIn(step), [&](ArcId arc) { return graph().head(arc); }));
        if (introduced.reason != none<ItemId>) {
            narration.premises.push_back({introduced.reason});
        }
        if (const auto use = run_.cornerUsedIn(step)) {
            narration.premises.push_back(
                {.text = cfg().describe(cfg().rule(use->rule).lhs) + " ∠ " + cfg().describe(use->wanted)});
        }
    }

    Narration narrateSelection(StepNo step) const {
        const ItemId item = trace().step(step).item;
        const Phrase selected = nameOf(item) + " " + run_.control().reason() + ", so it enters the chart.";
        if (const auto arcs = trace().arcsAddedIn(step); !arcs.empty()) {
            Narration narration = narrateArc(&textbook::select, arcs.front(), step);
            const ItemId constituent = graph().head(arcs.front());
            narration.arithmetic.clear();
            narration.sentence = selected + " The rule is complete. " +
                                 tellOfRival(constituent, step).value_or(nameOf(constituent) + " is found.");
            return narration;
        }
        Narration narration{.inference = &textbook::select,
                            .conclusions = {{item}},
                            .rules = run_.rulesOf(trace().scoreAt(item, step)->arc),
                            .sentence = selected};
        if (const Edge& waiting = edge(item); isActive(waiting.label)) {
            const DottedRules::Dotted& dotted = run_.rules()[stateOf<DottedId>(waiting.label)];
            narration.sentence += " It wants " + cfg().describe(dotted.next) +
                                  (dotted.growsLeft ? " to end at " + lattice().nameOf(waiting.start)
                                                    : " to start at " + lattice().nameOf(waiting.end)) +
                                  ".";
        }
        return narration;
    }

    const DeductionRun& run_;
};

} // namespace

std::unique_ptr<Narrator> DeductionRun::narrator() const {
    return std::make_unique<DeductionNarrator>(*this);
}

} // namespace chartwright
