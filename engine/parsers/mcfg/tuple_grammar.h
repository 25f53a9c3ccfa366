// An MCFG in the two forms that its parsers work on. Both have exactly the derivations of the user's grammar.
#pragma once

#include "engine/deduction/run.h"
#include "engine/grammar/mcfg.h"

namespace chartwright {

/// A component of a child.
struct TupleSlot {
    std::uint32_t child;
    std::uint32_t component;
    bool operator==(const TupleSlot&) const = default;
};

/// Words and ε are children like any other. Every component of every child occurs once, and those of one
/// child occur in order; so no component is without a slot, and an item's spans lie from left to right.
struct TupleRule {
    static constexpr std::uint32_t terminal = UINT32_MAX;

    SymbolId lhs;
    std::vector<SymbolId> children;
    std::vector<std::vector<TupleSlot>> components;
    double logWeight = 0;
    /// The user's rule that this one stands for, or is a part of.
    RuleId origin = none<RuleId>;
    /// The log weight that the context-free approximation gives each component: equal parts in an ordered
    /// rule, and see shares.h for a binary one.
    std::vector<double> shares;
    /// In an ordered rule: each child's index in the user's rule, or `terminal`.
    std::vector<std::uint32_t> originalChildren;
    /// In an ordered rule: the first of its binary rules, which take the children in order.
    RuleId firstStep = none<RuleId>;
};

struct TupleSymbol {
    ItemKind kind;
    std::uint32_t fanOut = 1;
    /// A category has one symbol for each order in which rules take its components. One that rules leave out
    /// altogether has a single component, which is empty.
    SymbolId category = none<SymbolId>;
    std::vector<std::uint32_t> originalComponents;
    /// A partial symbol stands for the first children of an ordered rule.
    RuleId rule = none<RuleId>;
    std::uint32_t childrenFound = 0;
};

using TupleRules = IdVector<RuleId, TupleRule>;

/// The words come first among the symbols, with the ids that they have in the MCFG.
class TupleGrammar {
public:
    /// Throws Error if there is no such start symbol, or if the components come in too many orders.
    TupleGrammar(std::shared_ptr<const Mcfg> grammar, const std::string& start, Scoring scoring);

    const Mcfg& mcfg() const { return *mcfg_; }
    Scoring scoring() const { return scoring_; }
    const IdVector<SymbolId, TupleSymbol>& symbols() const { return symbols_; }
    const TupleSymbol& operator[](SymbolId symbol) const { return symbols_[symbol]; }
    SymbolId emptySymbol() const { return idAt<SymbolId>(mcfg_->words().size()); }
    bool isTerminal(SymbolId symbol) const { return symbol <= emptySymbol(); }
    std::span<const SymbolId> starts() const { return starts_; }

    /// One for each of the user's rules and each symbol of its category.
    const TupleRules& ordered() const { return ordered_; }
    /// With one child or two.
    const TupleRules& binary() const { return binary_; }
    bool hasEmptyComponents() const { return hasEmptyComponents_; }
    /// True if a weight is above 1.
    bool hasGain() const { return hasGain_; }

    /// `VP`, `'sleeps'`, or for a partial symbol `VP → V • NP` or `A → [a x₁, · x₂]`.
    Phrase describe(SymbolId symbol) const;

private:
    class Orderer;

    void binarize(RuleId ordered);
    McfgRule::Token tokenOf(const TupleRule& rule, TupleSlot slot) const;

    std::shared_ptr<const Mcfg> mcfg_;
    Scoring scoring_;
    IdVector<SymbolId, TupleSymbol> symbols_;
    std::vector<SymbolId> starts_;
    TupleRules ordered_;
    TupleRules binary_;
    bool hasEmptyComponents_ = false;
    bool hasGain_ = false;
};

} // namespace chartwright
