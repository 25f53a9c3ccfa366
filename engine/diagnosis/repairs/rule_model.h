// Guesses the rule that would fill a gap, from the rules that the grammar has.
#pragma once

#include "engine/diagnosis/grammar_facts.h"
#include "engine/diagnosis/repairs/gaps.h"

namespace chartwright {

struct Guess {
    Gap gap;
    /// The right side of the new rule. It is empty if the gap has no width.
    std::vector<PieceChart::Piece> pieces;
    /// How likely the new rule is, times how likely the sentence would then be.
    double logScore;
};

/// A bigram model of right sides for each category, with Witten-Bell smoothing towards one of all right
/// sides. A rule is also likelier if it gives a category its first words or its first use.
class RuleModel {
public:
    /// How much a parse's log probability counts beside a rule's. A grammar's weights, and even more so equal
    /// ones, say little about real sentences.
    static constexpr double trust = 0.5;

    /// The facts must outlive the model.
    explicit RuleModel(const GrammarFacts& facts);

    /// The best guess for each of the more promising gaps, best first.
    std::vector<Guess> guess(const PieceChart& chart, const std::vector<Gap>& gaps,
                             const Budget& budget) const;

    /// How likely the rule `category → child` is missing. The child may be none, for an unknown word.
    double logScoreOfUnary(SymbolId category, SymbolId child) const;

private:
    /// A category, or one of these.
    using Token = std::uint32_t;
    static constexpr Token anyWord = UINT32_MAX;
    static constexpr Token boundary = UINT32_MAX - 1;
    static constexpr Token anything = UINT32_MAX - 2;

    struct Context {
        double total = 0;
        boost::unordered_flat_map<Token, double> counts;
    };

    Token tokenOf(SymbolId symbol) const;
    const Context* contextOf(Token category, Token previous) const;
    /// The contexts to smooth through, from the widest to the narrowest.
    using Chain = std::array<const Context*, 4>;
    Chain chainOf(Token category, Token previous) const;
    double logProbability(const Chain& chain, Token next) const;
    double logOpenness(SymbolId category) const;
    double logValueOf(const PieceChart::Piece& piece, bool isAlone) const;
    std::optional<Guess> fill(const PieceChart& chart, const Gap& gap, std::size_t& work) const;

    const GrammarFacts* facts_;
    boost::unordered_flat_map<std::uint64_t, Context> contexts_;
    double logWordCount_;
    double logBonus_;
};

} // namespace chartwright
