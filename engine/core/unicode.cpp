#include "engine/core/unicode.h"

#include <algorithm>
#include <array>
#include <bit>

namespace chartwright {
namespace {

bool continues(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

} // namespace

CodePoint firstCodePoint(std::string_view text) {
    constexpr CodePoint invalid{U'\uFFFD', 1, false};
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) {
        return {lead, 1, true};
    }
    const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
    if (bytes < 2 || bytes > 4 || bytes > text.size()) {
        return invalid;
    }
    char32_t value = lead & (0x7FU >> bytes);
    for (std::size_t i = 1; i < bytes; ++i) {
        if (!continues(text[i])) {
            return invalid;
        }
        value = (value << 6U) | (static_cast<unsigned char>(text[i]) & 0x3FU);
    }
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = value >= 0xD800 && value < 0xE000;
    return value < least.at(bytes) || value > 0x10FFFF || surrogate ? invalid : CodePoint{value, bytes, true};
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
