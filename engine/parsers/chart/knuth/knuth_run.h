// The edges of the Knuth parser. The algorithm itself is in knuth_machine.h.
#pragma once

#include "engine/parsers/chart/knuth/knuth.h"
#include "engine/parsers/chart/knuth/knuth_results.h"

namespace chartwright {

enum class KnuthStep {
    introduce, ///< words are discovered, and in the first step the goal's rules
    finish,    ///< an edge moves from the finishing agenda to the chart
    explore,   ///< a traversal is taken from the exploration agenda
};

namespace knuth {
inline const Inference wordIntroduction{"word introduction"};
inline const Inference finish{"finish"};
inline const Inference fundamentalRule{"fundamental rule"};
inline const Inference bottomUp{"bottom-up introduction"};
inline const Inference topDown{"top-down introduction"};
inline const Inference leftCorner{"left-corner introduction"};

inline InferenceId ruleIntroduction(KnuthStrategy strategy) {
    return std::array{&bottomUp, &topDown, &leftCorner}.at(static_cast<std::size_t>(strategy));
}
} // namespace knuth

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
    const KnuthSetup& setup() const { return *setup_; }
    const RuleAutomaton& automaton() const { return setup_->automaton; }
    std::unique_ptr<Narrator> narrator() const override;

protected:
    KnuthRun(std::shared_ptr<const KnuthSetup> setup, Lattice lattice);

private:
    Phrase describeActive(Label label) const override {
        return automaton().describe(stateOf<StateId>(label));
    }
    std::vector<RuleId> rulesOfOwn(ArcId arc) const override;

    std::shared_ptr<const KnuthSetup> setup_;
};

} // namespace chartwright
