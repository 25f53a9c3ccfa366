// A context-free grammar as its file has it, in any syntax, and the step from there to a Cfg.
#pragma once

#include "engine/core/scoring.h"
#include "engine/grammar/grammar_reading.h"

#include <optional>

namespace chartwright {

/// The views point into the text, or into what its reader keeps.
struct WrittenCfg {
    struct Symbol {
        std::string_view name;
        /// True if the syntax says so, as quotes do.
        bool isWord;
    };
    struct Alternative {
        std::string_view lhs;
        /// In `symbols`.
        std::size_t firstSymbol;
        std::size_t symbolCount;
        std::optional<Weight> weight;
        SourceRange source;
    };

    std::vector<Symbol> symbols;
    std::vector<Alternative> alternatives;
    /// If it is empty, the first left side.
    std::string_view start;
    SourceRange startSource;
    /// Whether any other symbol without rules is a word, or a category that derives nothing.
    bool undefinedAreWords = true;
    /// Whether `*V` is the head V.
    bool marksHeads = false;
    std::vector<Diagnostic> errors;
    std::vector<Diagnostic> warnings;

    void add(std::string_view lhs, std::span<const Symbol> rhs, std::optional<Weight> weight,
             SourceRange source) {
        alternatives.push_back({lhs, symbols.size(), rhs.size(), weight, source});
        symbols.insert(symbols.end(), rhs.begin(), rhs.end());
    }
    bool hasEnoughErrors() const { return errors.size() >= 100; }
};

/// Warns of repeated rules and of weights that are no probabilities. `example` is a rule to suggest for a
/// file without any.
GrammarReading buildCfg(WrittenCfg file, const std::string& example);

} // namespace chartwright
