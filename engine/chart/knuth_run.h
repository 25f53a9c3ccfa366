// The edges of the Knuth parser, and how its steps are told. The algorithm itself is in knuth_machine.h.
#pragma once

#include "engine/grammar/rule_automaton.h"
#include "engine/parsing/run.h"

namespace chartwright {

enum class KnuthStrategy { bottomUp, topDown, leftCorner };

enum class KnuthStep {
    introduce, ///< words are discovered, and in the first step the goal's rules
    finish,    ///< an edge moves from the finishing agenda to the chart
    explore,   ///< a traversal is taken from the exploration agenda
};

/// What all runs with one grammar and one choice of options share.
struct KnuthSetup {
    std::shared_ptr<const Cfg> grammar;
    RuleAutomaton automaton;
    SymbolId goal;
    KnuthStrategy strategy;
    bool leftToRight;
    Scoring scoring;

    /// A lattice's weights are of no account when nodes are counted.
    double latticeWeight(double logWeight) const { return scoring == Scoring::nodes ? 0 : logWeight; }
    /// True if the grammar or the lattice has a weight above 1.
    bool hasGain(const Lattice& lattice) const;
};

class KnuthRun : public Run {
public:
    std::vector<std::string> unknownWords() const override;
    ItemKind kindOf(ItemId item) const override;
    Phrase labelOf(ItemId item) const override;
    Spans spansOf(ItemId item) const override { return {{edges_[item].start, edges_[item].end}}; }
    std::vector<RuleId> rulesOf(ArcId arc) const override;
    StepAccount account(StepNo step) const override;
    std::optional<std::vector<ArcId>> waitingArcs(StepNo moment) const override;

protected:
    /// A passive edge is labelled with a symbol, an active one with a state of the rule automaton.
    enum class Label : std::uint32_t {};

    struct Edge {
        Label label;
        Vertex start;
        Vertex end;
    };

    KnuthRun(std::shared_ptr<const KnuthSetup> setup, Lattice lattice);

    static Label passive(SymbolId symbol) { return Label{indexOf(symbol)}; }
    static Label active(StateId state) { return Label{indexOf(state) | activeFlag}; }
    static bool isActive(Label label) { return (indexOf(label) & activeFlag) != 0; }
    static SymbolId symbolOf(Label label) { return SymbolId{indexOf(label)}; }
    static StateId stateOf(Label label) { return StateId{indexOf(label) & ~activeFlag}; }

    const KnuthSetup& setup() const { return *setup_; }
    const RuleAutomaton& automaton() const { return setup_->automaton; }
    const Edge& edge(ItemId item) const { return edges_[item]; }
    void addEdge(Edge edge) { edges_.add(edge); }

private:
    static constexpr std::uint32_t activeFlag = 1U << 31U;

    StepAccount accountOfIntroduction(StepNo step) const;
    StepAccount accountOfFinishing(StepNo step) const;
    StepAccount accountOfExploration(StepNo step) const;
    std::string strategyName() const;

    std::shared_ptr<const KnuthSetup> setup_;
    IdVector<ItemId, Edge> edges_;
};

} // namespace chartwright
