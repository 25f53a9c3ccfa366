// The LR(0) and SLR(1) tables: readings of the automaton.
#pragma once

#include "engine/grammar/lookahead.h"
#include "engine/parsers/glr/lr_automaton.h"

namespace chartwright {

/// One cell of the action table.
struct LrActions {
    bool shifts = false;
    /// Where the shift leads, if that state has been made.
    LrState target = none<LrState>;
    std::vector<RuleId> reductions;
    bool accepts = false;

    std::size_t count() const { return (shifts ? 1 : 0) + reductions.size() + (accepts ? 1 : 0); }
    bool isConflict() const { return count() > 1; }
};

/// One row of the action table. Without a lookahead it is that of LR(0), which reduces before any word.
class LrRow {
public:
    /// The automaton and the lookahead must outlive this.
    LrRow(const LrAutomaton& automaton, const Lookahead* lookahead, LrState state)
        : automaton_(&automaton), lookahead_(lookahead), state_(state),
          reductions_(automaton.reductions(state)) {}

    /// For a word, or Lookahead::endOfInput.
    LrActions on(SymbolId word) const;
    /// The words, and the end of the input, on which there is more than one action.
    std::vector<SymbolId> conflicts() const;

private:
    const LrAutomaton* automaton_;
    const Lookahead* lookahead_;
    LrState state_;
    std::vector<RuleId> reductions_;
};

} // namespace chartwright
