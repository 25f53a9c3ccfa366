// The tokens of an .irtg file.
#pragma once

#include "engine/core/text/scanner.h"

namespace chartwright {

struct IrtgToken {
    enum class Kind { name, quoted, number, variable, mark, end };

    Kind kind = Kind::end;
    /// Without the quotes, or the `?` of a variable.
    std::string_view text;
    SourceRange where;

    bool isName() const { return kind == Kind::name || kind == Kind::quoted; }
    bool isMark(std::string_view mark) const { return kind == Kind::mark && text == mark; }
    bool isKeyword(std::string_view word) const { return kind == Kind::name && text == word; }
};

/// Skips white space and comments. Throws SyntaxError.
IrtgToken readIrtgToken(Scanner& scanner);

/// True if Alto reads the text, without quotes, as one name.
bool isBareIrtgName(std::string_view text);

} // namespace chartwright
