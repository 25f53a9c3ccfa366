// Answers "why no parse?" and "why not this?".
#pragma once

#include "engine/deduction/results/recording.h"
#include "engine/diagnosis/repairs/repairs.h"
#include "engine/diagnosis/repairs/rule_model.h"

namespace chartwright {

/// Made once for a grammar. It runs parsers of its own, so its answers do not depend on the user's algorithm.
/// All findings need a sentence and a grammar with a context-free equivalent; otherwise there are fewer.
class Diagnoser {
public:
    /// Of the options, `start`, `score` and `on` matter.
    Diagnoser(std::shared_ptr<const Grammar> grammar, const Options& options);

    /// For an input without a parse. The likeliest cause comes first.
    std::vector<Finding> whyNoParse(const Input& input, const Budget& budget = {}) const;
    /// Why the words of the span are not of this category in the best parse. Throws Error if either is
    /// unknown.
    std::vector<Finding> whyNot(const Input& input, const std::string& category, Span span,
                                const Budget& budget = {}) const;
    /// Why the tree is not the best parse. Throws Error if its words are not the input's.
    std::vector<Finding> whyNot(const Input& input, const Tree& expected, const Budget& budget = {}) const;

    /// `question` is a tree in brackets, or a constituent such as "NP[2,5]". Throws Error if it is neither.
    std::vector<Finding> whyNot(const Input& input, const std::string& question,
                                const Budget& budget = {}) const;

private:
    // In diagnoser.cpp.
    /// One that builds every constituent, also if it is in no parse.
    static const Algorithm& exhaustiveAlgorithm(const Grammar& grammar);
    std::shared_ptr<const Recording> record(const Input& input, const Budget& budget) const;
    Finding findingOf(const Guess& guess, const PieceChart& chart) const;
    std::string ruleText(SymbolId lhs, const std::vector<Phrase>& rhs) const;
    RuleId ownRule(RuleId rule) const { return indexOf(rule) < grammar_->ruleCount() ? rule : none<RuleId>; }
    // In why_no_parse.cpp.
    Finding unknownWord(const std::string& word, const std::vector<std::string>& words) const;
    std::vector<Finding> fromRunAlone(const Input& input, const Budget& budget) const;
    std::vector<Guess> guessesForStrays(const PieceChart& chart, const Budget& budget) const;
    std::vector<Repair> repairs(const PieceChart& chart, const std::vector<Gap>& gaps,
                                const Budget& budget) const;
    std::vector<Finding> causes(PieceChart& chart, const Budget& budget) const;
    Finding viablePrefix(PieceChart& chart, const Budget& budget) const;
    // In why_not.cpp.
    std::vector<Finding> whyNotBest(const Recording& recording, const std::vector<RuleId>& rules,
                                    const Budget& budget) const;

    std::shared_ptr<const Grammar> grammar_;
    Options options_;
    std::vector<std::string> vocabulary_;

    // These are there if the grammar has a context-free equivalent.
    std::optional<GrammarFacts> facts_;
    std::shared_ptr<const Cfg> probabilities_;
    std::optional<RuleModel> model_;
    std::shared_ptr<const Parser> bottomUp_;
    std::shared_ptr<const Parser> leftCorner_;
    std::vector<std::string> typicalWords_;
};

} // namespace chartwright
