#include "engine/parsers/glr/lr_table.h"

namespace chartwright {

LrActions LrRow::on(SymbolId word) const {
    LrActions actions;
    if (word == Lookahead::endOfInput) {
        actions.accepts = automaton_->accepts(state_);
    } else {
        actions.target = automaton_->target(state_, word);
        actions.shifts =
            actions.target != none<LrState> || (!automaton_->isWhole() && automaton_->reads(state_, word));
    }
    actions.reductions = filtered(reductions_, [&](RuleId rule) {
        return !lookahead_ || lookahead_->follows(word, automaton_->tries().grammar().rule(rule).lhs);
    });
    return actions;
}

std::vector<SymbolId> LrRow::conflicts() const {
    if (reductions_.empty()) {
        return {};
    }
    const Cfg& grammar = automaton_->tries().grammar();
    auto words = filtered(grammar.symbols(),
                          [&](SymbolId symbol) { return grammar.isWord(symbol) && on(symbol).isConflict(); });
    if (on(Lookahead::endOfInput).isConflict()) {
        words.push_back(Lookahead::endOfInput);
    }
    return words;
}

} // namespace chartwright
