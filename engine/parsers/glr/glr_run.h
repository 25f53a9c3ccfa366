// The stack of a GLR parser, and what each step did to it. The algorithm itself is in glr.cpp.
#pragma once

#include "engine/parsers/chart/edge_run.h"
#include "engine/parsers/glr/lr_table.h"
#include "engine/parsers/glr/stack.h"

namespace chartwright {

enum class GlrStep {
    start,
    shift,  ///< a word is pushed
    pop,    ///< a reduction goes one link further down, and is not at its end
    reduce, ///< a reduction goes down its last link, and a new constituent is pushed
    go,     ///< a known constituent is pushed on nodes that came after it
};

namespace glr {
inline const Inference start{"start"};
inline const Inference shift{"shift"};
inline const Inference pop{"pop"};
inline const Inference reduce{"reduce"};
inline const Inference go{"goto"};
} // namespace glr

/// What all runs with one grammar and one choice of options share.
struct GlrSetup : CfgTask {
    GlrSetup(const CfgTask& task, bool isSlr);

    RuleAutomaton tries;
    IdVector<StateId, StateId> parents; ///< in the tries
    /// Nothing for LR(0).
    std::optional<Lookahead> lookahead;
};

/// An active edge is a reduction under way: a state of a rule trie, over the span of the rule's rest. It is
/// written with that rest between two dots.
class GlrRun : public EdgeRun {
public:
    /// What a step did to the stack.
    struct Activity {
        /// The links that a reduction has come down, from the top.
        std::vector<Stack::Link> path;
        std::vector<Stack::Link> pushed;
        /// The nodes whose action it is: those that shift, or those at which the reduction began.
        std::vector<StackNodeId> heads;
        RuleId rule = none<RuleId>;
    };

    /// A traced run has the whole automaton, if that is small. Any other has what the input led to.
    const LrAutomaton& automaton() const { return automaton_; }
    const Stack& stack() const { return stack_; }
    const Lookahead* lookahead() const { return setup_->lookahead ? &*setup_->lookahead : nullptr; }
    std::vector<Stack::Link> linksOf(const Stack::Push& push) const;
    /// The words that may come next at a vertex, and Lookahead::endOfInput if the input may end there.
    std::span<const SymbolId> nextWords(Vertex vertex) const { return nextWords_[vertex]; }
    /// False if the lookahead forbids it.
    bool mayReduce(SymbolId category, Vertex at) const;

    Activity activityIn(StepNo step) const;
    std::vector<Counter> counters(StepNo stepNo) const override;
    std::unique_ptr<Narrator> narrator() const override;

protected:
    GlrRun(std::shared_ptr<const GlrSetup> setup, Lattice lattice, bool wantsWholeAutomaton);

    const RuleAutomaton& tries() const { return setup_->tries; }
    StateId parentOf(StateId state) const { return setup_->parents[state]; }
    LrAutomaton& growingAutomaton() { return automaton_; }
    Stack& growingStack() { return stack_; }
    void noteNextWords(std::span<const Reading> words);

private:
    Phrase describeActive(Label label) const override {
        return tries().describe(stateOf<StateId>(label)) + " •";
    }
    std::vector<RuleId> rulesOfOwn(ArcId arc) const override;

    /// The arc, and those by which its reduction had come down before, each with the link that it pops.
    std::vector<ArcId> arcsOfReduction(ArcId arc) const;
    void traceReduction(ArcId arc, StepNo step, Activity& activity) const;

    std::shared_ptr<const GlrSetup> setup_;
    LrAutomaton automaton_;
    Stack stack_;
    std::vector<std::vector<SymbolId>> nextWords_;
};

} // namespace chartwright
