#include "engine/core/text/unicode.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

namespace chartwright {
namespace {

bool continues(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

utf8proc_category_t categoryOfCharacter(char32_t character) {
    return utf8proc_category(static_cast<utf8proc_int32_t>(character));
}

} // namespace

CodePoint firstCodePoint(std::string_view text) {
    // Nearly all text is ASCII, and readers ask for each character.
    if (const auto lead = static_cast<unsigned char>(text[0]); lead < 0x80) {
        return {lead, 1, true};
    }
    utf8proc_int32_t value = 0;
    const utf8proc_ssize_t bytes =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &value);
    return bytes < 0 ? CodePoint{U'\uFFFD', 1, false}
                     : CodePoint{static_cast<char32_t>(value), static_cast<std::size_t>(bytes), true};
}

bool isValidUtf8(std::string_view text) {
    while (!text.empty()) {
        const CodePoint next = firstCodePoint(text);
        if (!next.valid) {
            return false;
        }
        text.remove_prefix(next.bytes);
    }
    return true;
}

std::size_t codePointCount(std::string_view text) {
    return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues));
}

bool isSpace(char32_t character) {
    if (character < 0x80) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }
    constexpr std::u32string_view others = U"\u0085\u00A0\u1680\u2028\u2029\u202F\u205F\u3000\uFEFF";
    return (character >= 0x2000 && character <= 0x200B) ||
           others.find(character) != std::u32string_view::npos;
}

bool isLetter(char32_t character) {
    const auto category = categoryOfCharacter(character);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ME;
}

bool isCapital(char32_t character) {
    return categoryOfCharacter(character) == UTF8PROC_CATEGORY_LU;
}

bool isSign(char32_t character) {
    const auto category = categoryOfCharacter(character);
    return category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_SO;
}

std::string composed(std::string_view text) {
    // Nothing changes below U+0300, whose first byte this is.
    if (std::ranges::none_of(text, [](char byte) { return static_cast<unsigned char>(byte) >= 0xCC; })) {
        return std::string(text);
    }
    utf8proc_uint8_t* bytes = nullptr;
    const utf8proc_ssize_t size =
        utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &bytes,
                     static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<void, void (*)(void*)> owner(bytes, &std::free);
    if (size == UTF8PROC_ERROR_NOMEM) {
        throw std::bad_alloc();
    }
    return size < 0 ? std::string(text)
                    : std::string(reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size));
}

char32_t lowerCased(char32_t character) {
    return static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(character)));
}

std::string lowerCased(std::string_view text) {
    std::string lower;
    for (; !text.empty(); text.remove_prefix(firstCodePoint(text).bytes)) {
        lower += asUtf8(lowerCased(firstCodePoint(text).value));
    }
    return lower;
}

std::string capitalised(std::string_view text) {
    const CodePoint first = firstCodePoint(text);
    return asUtf8(static_cast<char32_t>(utf8proc_totitle(static_cast<utf8proc_int32_t>(first.value))))
        .append(text.substr(first.bytes));
}

std::string asUtf8(char32_t character) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(character), bytes.data());
    return {bytes.begin(), bytes.begin() + size};
}

std::string_view trimmed(std::string_view text) {
    std::size_t begin = text.size();
    std::size_t end = text.size();
    for (std::size_t at = 0; at < text.size();) {
        const CodePoint next = firstCodePoint(text.substr(at));
        if (!isSpace(next.value)) {
            begin = std::min(begin, at);
            end = at + next.bytes;
        }
        at += next.bytes;
    }
    return text.substr(begin, end - begin);
}

std::vector<std::string> splitAtSpaces(std::string_view text) {
    std::vector<std::string> tokens;
    bool inToken = false;
    while (!text.empty()) {
        const CodePoint next = firstCodePoint(text);
        const bool space = isSpace(next.value);
        if (!space) {
            (inToken ? tokens.back() : tokens.emplace_back()).append(text.substr(0, next.bytes));
        }
        inToken = !space;
        text.remove_prefix(next.bytes);
    }
    return tokens;
}

std::vector<std::string> splitIntoCharacters(std::string_view text) {
    std::vector<std::string> characters;
    utf8proc_int32_t state = 0;
    for (char32_t before = ' '; !text.empty();) {
        const CodePoint next = firstCodePoint(text);
        const bool begins = utf8proc_grapheme_break_stateful(
            static_cast<utf8proc_int32_t>(before), static_cast<utf8proc_int32_t>(next.value), &state);
        if (!isSpace(next.value)) {
            (begins || isSpace(before) ? characters.emplace_back() : characters.back())
                .append(text.substr(0, next.bytes));
        }
        before = next.value;
        text.remove_prefix(next.bytes);
    }
    return characters;
}

std::vector<std::string> splitAt(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.emplace_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.emplace_back(text);
    return parts;
}

} // namespace chartwright
