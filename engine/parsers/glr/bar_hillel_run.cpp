#include "engine/parsers/glr/bar_hillel_run.h"

namespace chartwright {

Narration BarHillelRun::narrateOwn(StepNo step) const {
    const auto kind = static_cast<BarHillelStep>(trace().step(step).kind);
    const ItemId item = trace().step(step).item;
    if (kind == BarHillelStep::words) {
        return narrateWords(step);
    }
    if (kind == BarHillelStep::reduce) {
        const double useless = 1 - static_cast<double>(tally_.useful) / std::max<double>(1, tally_.rules);
        return {.inference = "Reduce",
                .sentence = "Of " + counted(tally_.rules, "rule") + ", " + groupDigits(tally_.productive) +
                            " can derive words, and " + groupDigits(tally_.useful) +
                            " of those can be reached from the start: " + formatNumber(100 * useless, 4) +
                            "% are useless."};
    }
    if (kind == BarHillelStep::productive) {
        Narration narration = narrateArc(trace().scoreAt(item, step)->arc, step);
        narration.inference = "Productive";
        narration.sentence =
            nameOf(item) + " derives words, for all on the right side of one of its rules do.";
        return narration;
    }
    const ArcId arc = trace().arcsAddedIn(step).front();
    Narration narration = narrateArc(arc, step);
    narration.inference = "Instantiate";
    narration.arithmetic.clear();
    narration.sentence = "The new grammar gets the rule " + nameOf(item) + " →";
    for (const ItemId tail : graph().tails(arc)) {
        narration.sentence += " " + nameOf(tail);
    }
    narration.sentence +=
        graph().tails(arc).empty() ? " ε." : ", whether or not its symbols derive anything.";
    return narration;
}

} // namespace chartwright
