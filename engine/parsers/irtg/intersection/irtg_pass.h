// The intersection with one input. With several inputs, the chart of one is the left automaton of the next.
#pragma once

#include "engine/deduction/parts/lattice_input.h"
#include "engine/parsers/irtg/tree_automaton.h"

namespace chartwright {

/// What all runs with one grammar and one choice of options share.
struct IrtgSetup {
    struct Side {
        /// The grammar's own, or the filter that stands for it.
        std::shared_ptr<const Interpretation> interpretation;
        /// By label, in binary form.
        IdVector<SymbolId, Term> images;
    };

    /// The user's. If it is context-free, `irtg` is its translation, rule for rule.
    std::shared_ptr<const Grammar> grammar;
    std::shared_ptr<const Irtg> irtg;
    TreeAutomaton automaton;
    /// Those that are given an input, in the order of the inputs, and then the other filters.
    std::vector<Side> sides;
    std::size_t inputCount = 0;
    Scoring scoring;
    bool isBestFirst = false;
    bool isCondensed = false;
    /// True if a rule weighs more than 1.
    bool hasGain = false;

    double inputWeight(double logWeight) const { return latticeWeightOf(logWeight, scoring); }
};

/// The left half of an item.
enum class SlotId : std::uint32_t {};

struct IrtgPass {
    const Interpretation* interpretation;
    const IdVector<SymbolId, Term>* images;
    std::unique_ptr<Decomposition> decomposition;

    // The rest is filled in as the run gets here.

    std::shared_ptr<const TreeAutomaton> left;
    StepNo firstStep = never;
    /// Those whose constants all occur in the input.
    std::vector<TransitionId> kept;
    /// For each constant in their images, its rules in the decomposition automaton, and then its items.
    IdVector<OperationId, std::vector<Decomposition::Leaf>> leaves;
    IdVector<OperationId, std::vector<ItemId>> constants;
    /// The slots of the states come first, and those of the constants next.
    SlotId firstSlot{};
    std::vector<Goal> goals;

    const Algebra& algebra() const { return *interpretation->algebra; }
    const TreeAutomaton::Transition& operator[](TransitionId id) const { return left->transitions[id]; }
    const Term& imageOf(TransitionId id) const { return (*images)[left->transitions[id].label]; }
    SlotId slotOf(SymbolId state) const { return SlotId{indexOf(firstSlot) + indexOf(state)}; }
    SlotId slotOf(OperationId constant) const {
        return idAt<SlotId>(indexOf(firstSlot) + left->stateCount + indexOf(constant));
    }

    /// Fills in `kept` and `leaves`.
    void filter(const Budget& budget);

    /// A place where a state is a child: a variable in the image of a kept transition.
    struct Use {
        TransitionId transition;
        std::uint32_t node;
    };
    Groups<SymbolId, Use> usesOfStates() const;
};

} // namespace chartwright
