// The little Unicode that the engine needs. All text inside the engine is UTF-8.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace chartwright {

struct CodePoint {
    char32_t value;
    std::size_t bytes; ///< at least 1
    bool valid;
};

/// The first code point of a text that is not empty.
CodePoint firstCodePoint(std::string_view text);

bool isValidUtf8(std::string_view text);
std::size_t codePointCount(std::string_view text);

constexpr bool isOneOf(char32_t character, std::u32string_view all) {
    return all.find(character) != std::u32string_view::npos;
}

/// Includes line ends, no-break spaces, the zero-width space and a stray byte-order mark.
bool isSpace(char32_t character);

constexpr bool isDigit(char32_t character) {
    return character >= '0' && character <= '9';
}
bool isLetter(char32_t character);
/// A letter, a digit from 0 to 9, or an underscore.
inline bool isInIdentifier(char32_t character) {
    return isLetter(character) || isDigit(character) || character == '_';
}
bool isCapital(char32_t character);
/// Punctuation and symbols.
bool isSign(char32_t character);

/// Normal form C, in which an accented letter has one spelling however it was typed.
std::string composed(std::string_view text);
char32_t lowerCased(char32_t character);
std::string lowerCased(std::string_view text);
/// A text that is not empty, with its first letter as a capital.
std::string capitalised(std::string_view text);
std::string asUtf8(char32_t character);

std::string_view trimmed(std::string_view text);
std::vector<std::string> splitAtSpaces(std::string_view text);
/// What a reader takes for one character each: a letter stays with its accents. Without white space.
std::vector<std::string> splitIntoCharacters(std::string_view text);
/// Keeps empty parts.
std::vector<std::string> splitAt(std::string_view text, char separator);

} // namespace chartwright
