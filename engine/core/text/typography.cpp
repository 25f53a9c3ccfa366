#include "engine/core/text/typography.h"

#include "engine/core/text/scanner.h"

#include <array>

namespace chartwright {
namespace {

char32_t plainSign(char32_t c) {
    // The private characters are the arrows of the fonts Symbol and Wingdings.
    static constexpr std::array<std::pair<std::u32string_view, char32_t>, 4> kinds{{
        {U"‘’‚‛′´", '\''},
        {U"“”„‟″«»", '"'},
        {U"‐‑‒–—−", '-'},
        {U"⟶⇒⟹➔➜➝➞⇨🡪🡒\uF0AE\uF0E0\uF0E8", U'→'},
    }};
    for (const auto& [variants, plain] : kinds) {
        if (c >= 0x80 && variants.find(c) != std::u32string_view::npos) {
            return plain;
        }
    }
    return c;
}

} // namespace

std::string withPlainSigns(std::string_view text) {
    std::string plain;
    char32_t quote = 0;
    char32_t before = ' ';
    for (Scanner scanner(text); !scanner.atEnd(); scanner.next()) {
        const char32_t c = scanner.peek();
        if (c == quote || c == '\n') {
            quote = 0;
        } else if (quote == 0 && (c == '"' || (c == '\'' && !isLetter(before)))) {
            quote = c;
        }
        // A long dash stands for one hyphen or two, and only this arrow is right in both cases.
        const bool isArrow = quote == 0 && c == '>' && before != '-' && plainSign(before) == '-';
        plain.resize(plain.size() - (isArrow ? 1 : 0));
        plain += isArrow ? "→ " : asUtf8(quote == 0 ? plainSign(c) : c);
        before = c;
    }
    return plain;
}

} // namespace chartwright
