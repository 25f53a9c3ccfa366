// How the steps of the exact search are told.
#include "engine/parsers/mcfg/exact/mcfg_run.h"

namespace chartwright {
namespace {

class McfgNarrator final : public Narrator {
public:
    explicit McfgNarrator(const McfgRun& run) : Narrator(run), run_(run) {}

    Narration narrate(StepNo step) const override {
        switch (static_cast<McfgStep>(trace().step(step).kind)) {
        case McfgStep::words:
            return narrateWords(step);
        case McfgStep::finish:
            return narrateFinishing(step);
        case McfgStep::apply:
            return narrateApplication(step);
        case McfgStep::finalEmptyArcs:
            return narrateFinalEmptyArcs(step);
        default:
            return {.inference = &mcfg::widen,
                    .sentence =
                        "The items that were let in hold too few parses, so the search admits worse ones."};
        }
    }

private:
    Narration narrateWords(StepNo step) const {
        Narration narration = narrateDiscoveries(&mcfg::wordIntroduction, step);
        const char* const empties = run_.tuples().hasEmptyComponents()
                                        ? ", and so is ε at each position, for the empty components"
                                        : "";
        narration.sentence = narration.conclusions.empty()
                                 ? Phrase("The input has no word that the grammar knows.")
                                 : "Each word is an item" + Phrase(empties) + ".";
        return narration;
    }

    Narration narrateFinishing(StepNo step) const {
        const ItemId item = trace().step(step).item;
        const ScoreChange score = *trace().scoreAt(item, step);
        Narration narration = narrateArc(&mcfg::finish, score.arc, step);
        narration.sentence = nameOf(item);
        if (trace().finishedAt(item) < step) {
            narration.sentence += " is taken from the agenda, to be combined with its present score.";
        } else if (run_.isGuided() && run_.isWeighted()) {
            narration.sentence +=
                " promises the best parse, by the context-free approximation, and enters the chart.";
        } else {
            narration.sentence += tellOfFinishing(score.logScore, run_.hasGain());
        }
        const std::uint32_t ways = trace().step(step).detail;
        narration.sentence +=
            ways == 0 ? " No rule can use it yet." : " Rules can use it in " + counted(ways, "way") + ".";
        return narration;
    }

    Narration narrateApplication(StepNo step) const {
        const ItemId item = trace().step(step).item;
        Narration narration = narrateArc(&mcfg::compose, ArcId{trace().step(step).detail}, step);
        const auto before = trace().scoreAt(item, step - 1);
        const Phrase rule = run_.grammar().describe(narration.rules.front());
        if (!before) {
            narration.sentence = "The spans fit " + rule + ", so " + nameOf(item) + " goes on the agenda.";
        } else if (const auto after = trace().scoreAt(item, step); after->step == step) {
            narration.sentence = rule + " gives a better way to " + nameOf(item) +
                                 ": its score improves from " + textOfScore(before->logScore) + " to " +
                                 textOfScore(after->logScore) + ".";
        } else {
            narration.sentence = rule + " gives another way to " + nameOf(item) + ". The forest keeps it.";
        }
        return narration;
    }

    const McfgRun& run_;
};

} // namespace

std::unique_ptr<Narrator> McfgRun::narrator() const {
    return std::make_unique<McfgNarrator>(*this);
}

} // namespace chartwright
