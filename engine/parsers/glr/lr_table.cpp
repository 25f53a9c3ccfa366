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
    for (const RuleId rule : reductions_) {
        if (!lookahead_ || lookahead_->follows(word, automaton_->tries().grammar().rule(rule).lhs)) {
            actions.reductions.push_back(rule);
        }
    }
    return actions;
}

std::vector<SymbolId> LrRow::conflicts() const {
    std::vector<SymbolId> words;
    if (reductions_.empty()) {
        return words;
    }
    const Cfg& grammar = automaton_->tries().grammar();
    for (const SymbolId symbol : grammar.symbols()) {
        if (grammar.isWord(symbol) && on(symbol).isConflict()) {
            words.push_back(symbol);
        }
    }
    if (on(Lookahead::endOfInput).isConflict()) {
        words.push_back(Lookahead::endOfInput);
    }
    return words;
}

} // namespace chartwright
