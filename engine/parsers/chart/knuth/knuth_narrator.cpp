// How the steps of the Knuth parser are told.
#include "engine/parsers/chart/edge_narrator.h"
#include "engine/parsers/chart/knuth/knuth_run.h"

namespace chartwright {
namespace {

class KnuthNarrator final : public EdgeNarrator {
public:
    explicit KnuthNarrator(const KnuthRun& run) : EdgeNarrator(run), run_(run) {}

    // Looking up the scores of all that wait takes too long for a treebank grammar. But an item that still
    // waits when another is finished is no better than that one. So only those that are finished soon need a
    // look.
    void sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const override {
        const auto finishedAt = [this](ItemId item) { return trace().finishedAt(item); };
        for (std::size_t soon = 32 * needed; needed > 0 && soon < items.size() && run_.moves().empty();
             soon *= 8) {
            const auto last = items.begin() + static_cast<std::ptrdiff_t>(soon);
            std::ranges::nth_element(items, last, {}, finishedAt);
            if (finishedAt(*last) == never) {
                break;
            }
            std::vector<ItemId> first(items.begin(), last);
            EdgeNarrator::sortAgenda(first, stepNo, needed);
            if (trace().scoreAt(first[needed - 1], stepNo)->logScore >
                trace().scoreAt(*last, never)->logScore) {
                std::ranges::copy(first, items.begin());
                return;
            }
        }
        EdgeNarrator::sortAgenda(items, stepNo, needed);
    }

    // The exploration agenda is a queue that is emptied before anything else is finished, and exploring adds
    // nothing to it. So what waits on it is what is explored before the next major step.
    std::optional<std::vector<ArcId>> waitingArcs(StepNo stepNo) const override {
        std::vector<ArcId> arcs;
        auto arc = trace().arcCountAt(stepNo);
        for (StepNo step = stepNo + 1; step <= trace().length() && !trace().step(step).major; ++step) {
            arcs.push_back(idAt<ArcId>(arc++));
        }
        return arcs;
    }

private:
    Narration narrateOwn(StepNo step) const override {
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

    Narration narrateIntroduction(StepNo step) const {
        Narration narration = narrateDiscoveries(&knuth::wordIntroduction, step);
        const Phrase words = wordsDiscoveredIn(step);
        const auto rules =
            static_cast<std::size_t>(std::ranges::count(trace().itemsDiscoveredIn(step), ItemKind::partial,
                                                        [&](ItemId item) { return run_.kindOf(item); }));
        narration.sentence =
            step == 1 ? "The parser starts" : "Both agendas are empty, so the parser reads on";
        narration.sentence +=
            words.empty() ? Phrase(", but finds no word that it knows.") : " and discovers " + words + ".";
        if (rules > 0) {
            narration.sentence += " The goal " + cfg().describe(run_.setup().goal) + " introduces " +
                                  counted(rules, "active edge") + ".";
        }
        return narration;
    }

    Narration narrateFinishing(StepNo step) const {
        const ItemId item = trace().step(step).item;
        const ScoreChange score = *trace().scoreAt(item, step);
        Narration narration = narrateArc(&knuth::finish, score.arc, step);
        narration.sentence = nameOf(item) + tellOfFinishing(score.logScore, run_.setup().hasGain(lattice()));

        std::vector<Phrase> effects;
        if (const std::uint32_t traversals = trace().step(step).detail; traversals > 0) {
            effects.emplace_back("queues " + counted(traversals, "traversal"));
        }
        if (const auto introduced = trace().itemsDiscoveredIn(step); !introduced.empty()) {
            effects.emplace_back("introduces " + counted(introduced.size(), "active edge"));
            narration = {.inference = knuth::ruleIntroduction(run_.setup().strategy),
                         .premises = {{item}},
                         .conclusions = termsOf(introduced),
                         .sentence = narration.sentence};
            for (const ArcId arc : trace().arcsAddedIn(step) | std::views::take(8)) {
                const auto rules = run_.rulesOf(arc);
                narration.rules.insert(narration.rules.end(), rules.begin(), rules.end());
            }
        }
        narration.sentence += effects.empty() ? " Nothing in the chart combines with it yet."
                                              : " It " + listOf(effects, 2) + ".";
        return narration;
    }

    Narration narrateExploration(StepNo step) const {
        const ItemId item = trace().step(step).item;
        const ArcId arc = trace().arcsAddedIn(step).front();
        Narration narration = narrateArc(&knuth::fundamentalRule, arc, step);
        narration.sentence = tellOfRival(item, step)
                                 .value_or("This traversal discovers " + nameOf(item) +
                                           ", which goes on the finishing agenda.");
        return narration;
    }

    const KnuthRun& run_;
};

} // namespace

std::unique_ptr<Narrator> KnuthRun::narrator() const {
    return std::make_unique<KnuthNarrator>(*this);
}

} // namespace chartwright
