// The syntax of NLTK's .cfg and .pcfg files, with the liberties that docs/grammars.md lists.
#pragma once

#include "engine/core/errors.h"
#include "engine/core/scoring.h"

#include <optional>
#include <string_view>
#include <vector>

namespace chartwright {

/// A file as it is written. The views point into its text.
struct NltkFile {
    struct Symbol {
        std::string_view name;
        bool quoted;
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
    std::string_view start;
    SourceRange startSource;
    /// At most one for a line, and 100 in all.
    std::vector<Diagnostic> errors;
};

NltkFile scanNltkFile(std::string_view text);

} // namespace chartwright
