// The edges of the Knuth parser, and how its steps are told. The algorithm itself is in knuth_machine.h.
#pragma once

#include "engine/parsers/chart/knuth/knuth_results.h"

namespace chartwright {

enum class KnuthStrategy { bottomUp, topDown, leftCorner };

enum class KnuthStep {
    introduce, ///< words are discovered, and in the first step the goal's rules
    finish,    ///< an edge moves from the finishing agenda to the chart
    explore,   ///< a traversal is taken from the exploration agenda
};

/// What all runs with one grammar and one choice of options share.
struct KnuthSetup : CfgTask {
    RuleAutomaton automaton;
    KnuthStrategy strategy;
    bool leftToRight;
    KnuthResults results{automaton};

    /// True if the grammar or the lattice has a weight above 1.
    bool hasGain(const Lattice& lattice) const {
        return automaton.hasGain() || latticeHasGain(lattice, scoring);
    }
};

/// An active edge is labelled with a state of the rule automaton.
class KnuthRun : public EdgeRun {
public:
    bool isSteerable() const override { return true; }
    bool isBestFirst() const override { return true; }
    void sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const override;
    std::optional<std::vector<ArcId>> waitingArcs(StepNo stepNo) const override;

protected:
    KnuthRun(std::shared_ptr<const KnuthSetup> setup, Lattice lattice);

    const KnuthSetup& setup() const { return *setup_; }
    const RuleAutomaton& automaton() const { return setup_->automaton; }

private:
    Phrase describeActive(Label label) const override {
        return automaton().describe(stateOf<StateId>(label));
    }
    std::vector<RuleId> rulesOfOwn(ArcId arc) const override;
    Narration narrateOwn(StepNo step) const override;

    Narration narrateIntroduction(StepNo step) const;
    Narration narrateFinishing(StepNo step) const;
    Narration narrateExploration(StepNo step) const;
    std::string strategyName() const;

    std::shared_ptr<const KnuthSetup> setup_;
};

} // namespace chartwright
