// The transitions of a rule automaton with the edges that they give, packed for the Knuth parser's inner
// loop.
#pragma once

#include "engine/grammar/transforms/rule_automaton.h"
#include "engine/parsers/chart/edge_run.h"

#include <algorithm>

namespace chartwright {

class KnuthResults {
public:
    /// A set of words and ε, in which several may share a bit.
    using Terminals = std::uint64_t;
    /// Begins at every vertex, for the edges that need nothing.
    static constexpr Terminals anywhere = Terminals{1} << 63U;

    /// A transition to a state that both accepts and goes on has a passive and an active one (footnote 12 of
    /// Klein and Manning 2001).
    struct Result {
        Label label;
        RuleId rule;
        double logWeight;
        /// The edge is of no use unless one of these begins at its end.
        Terminals needs;
    };

    struct Range {
        std::uint32_t first;
        std::uint32_t count;
    };

    struct Way {
        SymbolId symbol;
        Range results;
        Terminals beginsWith;
    };

    explicit KnuthResults(const RuleAutomaton& automaton);

    Terminals bitOf(SymbolId terminal) const { return beginnings_[terminal]; }

    std::span<const Result> operator[](Range range) const {
        return {results_.data() + range.first, range.count};
    }
    std::span<const Way> waysOnCategories(StateId state) const {
        const Place& place = places_[state];
        return {ways_.data() + place.first, ways_.data() + place.firstTerminal};
    }
    /// Null if there is none.
    const Way* findWayOnTerminal(StateId state, SymbolId terminal) const {
        const Place& place = places_[state];
        if ((place.terminalBits & bitOf(terminal)) == 0) {
            return nullptr;
        }
        const std::span ways(ways_.data() + place.firstTerminal, ways_.data() + place.last);
        const auto found = std::ranges::lower_bound(ways, terminal, {}, &Way::symbol);
        return found != ways.end() && found->symbol == terminal ? &*found : nullptr;
    }

private:
    struct Place {
        std::uint32_t first;
        std::uint32_t firstTerminal;
        std::uint32_t last;
        Terminals terminalBits;
    };

    void findBeginnings(const RuleAutomaton& automaton);

    IdVector<SymbolId, Terminals> beginnings_;

    IdVector<StateId, Place> places_;
    std::vector<Way> ways_;
    std::vector<Result> results_;
};

} // namespace chartwright
