// The tokens of a BNF or EBNF file.
#pragma once

#include "engine/core/errors.h"

#include <string_view>
#include <vector>

namespace chartwright {

struct BnfToken {
    enum class Kind {
        head, ///< a name with the sign that defines it
        name, ///< without angle brackets
        word, ///< without quotes
        set,  ///< `[a-z_]`, without the brackets
        mark, ///< an operator
        end,
    };

    Kind kind = Kind::end;
    std::string_view text;
    SourceRange where;
    bool isInAngles = false;

    bool isMark(std::string_view mark) const { return kind == Kind::mark && text == mark; }
};

/// The last one is the end. The text shows which signs are operators, unless it has no quotes and each brace
/// stands apart: then `isEbnf` decides. Throws SyntaxError.
std::vector<BnfToken> bnfTokensOf(std::string_view text, bool isEbnf);

} // namespace chartwright
