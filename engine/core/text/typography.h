// What word processors and slides do to the quotes, dashes and arrows of a text.
#pragma once

#include <string>
#include <string_view>

namespace chartwright {

/// What closes a quotation that opens with this character; 0 if it opens none.
constexpr char32_t closingQuote(char32_t c) {
    switch (c) {
    case '\'':
    case '"':
        return c;
    case U'‘':
        return U'’';
    case U'“':
        return U'”';
    case U'‚':
        return U'‘';
    case U'„':
        return U'“';
    default:
        return 0;
    }
}

/// The same, for formats that have only double quotes.
constexpr char32_t closingDoubleQuote(char32_t c) {
    return c == '"' || c == U'“' || c == U'„' ? closingQuote(c) : 0;
}

/// With straight quotes, hyphens and one kind of arrow. It is character for character, so that places in it
/// are places in the original. Nothing changes between straight quotes.
std::string withPlainSigns(std::string_view text);

} // namespace chartwright
