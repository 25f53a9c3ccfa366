#include "engine/parsers/chart/edge_narrator.h"

namespace chartwright {

Narration EdgeNarrator::narrate(StepNo step) const {
    return trace().step(step).kind == EdgeRun::finalEmptyArcsStep ? narrateFinalEmptyArcs(step)
                                                                  : narrateOwn(step);
}

Phrase EdgeNarrator::wordsDiscoveredIn(StepNo step) const {
    constexpr std::size_t mostNamed = 2;
    std::vector<Phrase> words;
    for (const ItemId item : trace().itemsDiscoveredIn(step)) {
        if (edges_->kindOf(item) == ItemKind::word || edges_->kindOf(item) == ItemKind::empty) {
            words.push_back(words.size() <= mostNamed ? nameOf(item) : Phrase());
        }
    }
    return listOf(words, mostNamed);
}

Narration EdgeNarrator::narrateWords(InferenceId inference, StepNo step) const {
    Narration narration = narrateDiscoveries(inference, step);
    narration.sentence = narration.conclusions.empty()
                             ? Phrase("The input has no word that the grammar knows.")
                             : "The input has " + wordsDiscoveredIn(step) + ".";
    return narration;
}

std::optional<Phrase> EdgeNarrator::tellOfRival(ItemId item, StepNo step) const {
    const auto before = trace().scoreAt(item, step - 1);
    if (!before) {
        return std::nullopt;
    }
    const std::string old = textOfScore(before->logScore);
    const bool isFinished = trace().stateAt(item, step - 1) == ItemState::finished;
    if (const auto after = trace().scoreAt(item, step); after->step == step) {
        return "A better way to " + nameOf(item) + ": its score improves from " + old + " to " +
               textOfScore(after->logScore) + "." +
               (isFinished ? " What was built on it keeps its score for now; the best parse is read from the "
                             "forest at the end."
                           : "");
    }
    return "Another way to " + nameOf(item) + (isFinished ? ", which is finished already" : "") +
           ". The forest keeps it" + (edges_->isWeighted() ? ", but the score stays " + old + "." : ".");
}

} // namespace chartwright
