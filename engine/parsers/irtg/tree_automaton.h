// Weighted tree automata, with every rule spelled out.
#pragma once

#include "engine/parsers/irtg/irtg.h"

namespace chartwright {

enum class TransitionId : std::uint32_t {};

/// The left automaton of an intersection: a grammar's own, or the chart of an earlier input.
struct TreeAutomaton {
    /// parent → label(children). Two may be equal, and then give two runs.
    struct Transition {
        SymbolId parent;
        SymbolId label;
        boost::container::small_vector<SymbolId, 2> children;
        double logWeight;
        RuleId rule; ///< the user's
    };

    struct Final {
        SymbolId state;
        double logWeight;
    };

    std::size_t stateCount = 0;
    IdVector<TransitionId, Transition> transitions;
    std::vector<Final> finals;
    /// For a chart, the item that each state is. Otherwise empty.
    IdVector<SymbolId, ItemId> items;
};

/// If `start` is not empty, it names the only final state. Throws Error if there is none of that name.
TreeAutomaton automatonOf(const Irtg& grammar, Scoring scoring, const std::string& start);

} // namespace chartwright
