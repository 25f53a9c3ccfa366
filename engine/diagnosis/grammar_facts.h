// What diagnosis needs to know about a context-free grammar.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/grammar/cfg.h"

#include <memory>

namespace chartwright {

struct GrammarFacts {
    GrammarFacts(std::shared_ptr<const Cfg> cfg, SymbolId startSymbol);

    std::shared_ptr<const Cfg> grammar;
    SymbolId start;
    /// The rules that have the symbol on their right side, once for each time.
    Groups<SymbolId, RuleId> uses;
    /// For each category, a rule that leads to words in the fewest levels; none if it derives no words at
    /// all.
    IdVector<SymbolId, RuleId> groundingRule;
    IdVector<SymbolId, bool> reachable;

    bool isProductive(SymbolId symbol) const {
        return grammar->isWord(symbol) || groundingRule[symbol] != none<RuleId>;
    }
    bool isProductive(RuleId rule) const;

    /// A copy with the same ids whose weights are probabilities: the given ones normalised, or else all
    /// alike.
    std::shared_ptr<const Cfg> asProbabilities() const;
    /// One of each class of words that can stand in for each other anywhere.
    std::vector<std::string> typicalWords() const;
};

/// A best-first parser that builds only what the words so far can lead to.
std::shared_ptr<const Parser> leftCornerParser(std::shared_ptr<const Cfg> grammar);

} // namespace chartwright
