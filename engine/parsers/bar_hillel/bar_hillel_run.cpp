#include "engine/parsers/bar_hillel/bar_hillel_run.h"

#include "engine/parsers/chart/edge_narrator.h"

namespace chartwright {

namespace {

class BarHillelNarrator final : public EdgeNarrator {
public:
    explicit BarHillelNarrator(const BarHillelRun& run) : EdgeNarrator(run), run_(run) {}

private:
    Narration narrateOwn(StepNo step) const override {
        const auto kind = static_cast<BarHillelStep>(trace().step(step).kind);
        const ItemId item = trace().step(step).item;
        if (kind == BarHillelStep::words) {
            return narrateWords(&bar_hillel::words, step);
        }
        if (kind == BarHillelStep::reduce) {
            const BarHillelRun::Tally& tally = run_.tally();
            const double useless = 1 - static_cast<double>(tally.useful) / std::max<double>(1, tally.rules);
            return {.inference = &bar_hillel::reduce,
                    .sentence = "Of " + counted(tally.rules, "rule") + ", " + groupDigits(tally.productive) +
                                " can derive words, and " + groupDigits(tally.useful) +
                                " of those can be reached from the start: " + formatNumber(100 * useless, 4) +
                                "% are useless."};
        }
        if (kind == BarHillelStep::productive) {
            Narration narration = narrateArc(&bar_hillel::productive, trace().scoreAt(item, step)->arc, step);
            narration.sentence =
                nameOf(item) + " derives words, for all on the right side of one of its rules do.";
            return narration;
        }
        const ArcId arc = trace().arcsAddedIn(step).front();
        Narration narration = narrateArc(&bar_hillel::instantiate, arc, step);
        narration.arithmetic.clear();
        narration.sentence = "The new grammar gets the rule " + nameOf(item) + " →";
        for (const ItemId tail : graph().tails(arc)) {
            narration.sentence += " " + nameOf(tail);
        }
        narration.sentence +=
            graph().tails(arc).empty() ? " ε." : ", whether or not its symbols derive anything.";
        return narration;
    }

    const BarHillelRun& run_;
};

} // namespace

std::unique_ptr<Narrator> BarHillelRun::narrator() const {
    return std::make_unique<BarHillelNarrator>(*this);
}

} // namespace chartwright
