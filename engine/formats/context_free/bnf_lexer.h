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

/// The last one is the end. If no word is in quotes, the text is plain BNF, whose only mark is `|`. Throws
/// SyntaxError.
std::vector<BnfToken> bnfTokensOf(std::string_view text);

/// True if a head comes first. May throw SyntaxError.
bool beginsWithBnfHead(std::string_view text);

} // namespace chartwright
