// Looking at a grammar's language: its lookahead sets, random sentences, and an ambiguous one.
#pragma once

#include "engine/core/limits.h"
#include "engine/core/options.h"
#include "engine/diagnosis/grammar_facts.h"

namespace chartwright {

struct SymbolSets {
    std::string category;
    bool nullable;
    std::vector<std::string> first;
    std::vector<std::string> follow;
    bool endsInput; ///< the end of the input is in FOLLOW
};

/// Throws Error if the grammar has no context-free equivalent under these options.
GrammarFacts factsOfLanguage(const std::shared_ptr<const Grammar>& grammar, const Options& options);

/// Of each set, up to `most` words.
Phrase describeSets(const SymbolSets& sets, std::size_t most = SIZE_MAX - 1);
std::vector<SymbolSets> lookaheadSets(const GrammarFacts& facts);

/// Drawn by the rules' weights, and cut short where a sentence would grow far beyond 30 words. The same seed
/// gives the same sentences everywhere. None if the language is empty.
std::vector<std::string> randomSentences(const GrammarFacts& facts, std::size_t count, unsigned seed,
                                         const Budget& budget = {});

struct AmbiguitySearch {
    std::optional<std::string> sentence;
    std::array<std::string, 2> trees;
    /// No sentence of fewer words than this is ambiguous.
    std::size_t clearedBelow = 0;
};

Phrase describeSearch(const AmbiguitySearch& search);

/// Lists the derivations of all sentences of 0, 1, 2, ... words until two have the same words. It stops at
/// `longest` words, or at a length that has too many derivations.
AmbiguitySearch findAmbiguousSentence(const GrammarFacts& facts, std::size_t longest,
                                      const Budget& budget = {});

} // namespace chartwright
