// What the narrators of all context-free parsers share.
#pragma once

#include "engine/parsers/chart/edge_run.h"

namespace chartwright {

class EdgeNarrator : public Narrator {
public:
    explicit EdgeNarrator(const EdgeRun& run) : Narrator(run), edges_(&run) {}

    Narration narrate(StepNo step) const final;

protected:
    /// Any step but that of the final empty arcs.
    virtual Narration narrateOwn(StepNo step) const = 0;

    const Cfg& cfg() const { return edges_->cfg(); }
    const Edge& edge(ItemId item) const { return edges_->edge(item); }
    /// The step's new words: "'a'[0,1], 'b'[1,2] and 3 more".
    Phrase wordsDiscoveredIn(StepNo step) const;
    /// For a step that discovers all the words.
    Narration narrateWords(InferenceId inference, StepNo step) const;
    /// What the step's arc did for its head, if that was known before: a better score, or just another way.
    std::optional<Phrase> tellOfRival(ItemId item, StepNo step) const;

private:
    const EdgeRun* edges_;
};

} // namespace chartwright
