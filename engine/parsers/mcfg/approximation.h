// The context-free approximation of an MCFG (Ruprecht and Denkinger 2019, Definition 8).
#pragma once

#include "engine/grammar/transforms/factored_rules.h"
#include "engine/parsers/mcfg/tuple_grammar.h"

namespace chartwright {

/// Each component of a symbol becomes a context-free symbol, and each component of a rule a rule, with its
/// share of the weight. So every derivation of the MCFG is one of the approximation, and weighs no less
/// there. Words and ε keep their ids.
class Approximation {
public:
    /// A component of a symbol or of a rule.
    template <Identifier Id>
    struct Part {
        Id whole;
        std::uint32_t component;
    };

    enum class Rivals {
        keep,
        /// Of the rules that differ only in weight and origin, keep the best.
        drop,
    };

    /// `rules` are the grammar's ordered or binary ones.
    Approximation(const TupleGrammar& grammar, const TupleRules& rules, Rivals rivals);

    const FactoredRules& rules() const { return factored_; }
    SymbolId nodeOf(SymbolId symbol, std::uint32_t component) const {
        return SymbolId{firstNodes_[symbol] + component};
    }
    /// For a node that is not a prefix.
    Part<SymbolId> meaningOf(SymbolId node) const { return symbolParts_[node]; }
    Part<RuleId> meaningOf(RuleId rule) const { return ruleParts_[rule]; }

private:
    IdVector<SymbolId, std::uint32_t> firstNodes_;
    IdVector<SymbolId, Part<SymbolId>> symbolParts_;
    IdVector<RuleId, Part<RuleId>> ruleParts_;
    FactoredRules factored_;
};

/// `A²`, numbered as in the user's grammar. A word has no number, nor has anything if the grammar is
/// context-free.
Phrase describeComponent(const TupleGrammar& grammar, SymbolId symbol, std::uint32_t component);
/// A component of a symbol as the user counts it, from 1; 0 if the symbol is left out altogether.
std::size_t componentNumber(const TupleGrammar& grammar, SymbolId symbol, std::uint32_t component);

} // namespace chartwright
