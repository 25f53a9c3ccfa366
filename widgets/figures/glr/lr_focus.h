// What a step of the GLR parser lights in its automaton and its table.
#pragma once

#include "engine/parsers/glr/glr_run.h"
#include "widgets/diagram/diagram.h"
#include "widgets/figures/figure.h"

#include <map>
#include <optional>
#include <set>

namespace chartwright {

struct LrFocus {
    /// In print, the end of a run lights nothing.
    LrFocus(const Figure& figure, StepNo step);

    using Cell = std::pair<LrState, SymbolId>;

    Accent accentOf(LrState state) const { return valueOr(states, state, Accent::none); }
    Accent accentOf(Cell cell) const { return valueOr(cells, cell, Accent::none); }

    /// The first cell whose transition the step takes.
    std::optional<Cell> taken() const;

    /// The states that act are premises, and those that the step leads to are current.
    std::map<LrState, Accent> states;
    /// A transition that is taken is current, and the cell that calls for a reduction is a premise.
    std::map<Cell, Accent> cells;
    /// The transitions that a reduction has gone back along.
    std::set<Cell> popped;
    /// The first state that acts, or else the start.
    LrState acting = LrAutomaton::start;
    RuleId rule = none<RuleId>;
};

/// "$" for the end of the input.
Phrase describeLookahead(const Cfg& grammar, SymbolId word);

} // namespace chartwright
