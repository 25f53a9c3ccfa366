// What Alto's .cfg and .scfg files share: a start symbol, then rules in which line ends mean nothing.
#pragma once

#include "engine/core/errors.h"

#include <string_view>
#include <vector>

namespace chartwright {

struct AltoRules {
    struct Symbol {
        std::string_view name;
        /// What follows it in square brackets, without them: a weight or an index.
        std::string_view bracket;
        SourceRange where;
    };
    struct Rule {
        Symbol lhs;
        /// Never empty.
        std::vector<Symbol> rhs;

        SourceRange source() const { return {lhs.where.begin, rhs.back().where.end}; }
    };

    Symbol start;
    std::vector<Rule> rules;
};

/// True if two symbols and an arrow come first. May throw SyntaxError.
bool beginsLikeAltoRules(std::string_view text);
/// Throws SyntaxError.
AltoRules scanAltoRules(std::string_view text);

} // namespace chartwright
