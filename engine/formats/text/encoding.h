// The one place where bytes become text, and text becomes bytes.
#pragma once

#include "engine/core/options.h"

#include <optional>
#include <string>
#include <string_view>

namespace chartwright {

inline const TextOption encodingOption{
    "encoding", "", "Of the files that are not Unicode, such as ISO-8859-2 or GBK (default: a guess)"};

/// How a text was stored, so that it can be saved the same way.
struct TextStyle {
    /// As iconv names it.
    std::string encoding = "UTF-8";
    bool byteOrderMark = false;
    std::string lineEnd = "\n";
    /// True for a legacy encoding that nobody has named.
    bool isGuessed = false;

    /// For a guessed encoding: which it is, and how to name another. Otherwise empty.
    std::string caveat() const;
};

struct DecodedText {
    std::string text; ///< UTF-8, with \n for every line end
    TextStyle style;
};

/// Unicode shows itself: by a byte-order mark, by the zeros of UTF-16, or by being valid UTF-8. Other bytes
/// are in `legacyEncoding` or, if that is empty, in the likeliest one. Throws Error for what is not text.
DecodedText decodeText(std::string_view bytes, const std::string& legacyEncoding = {});

/// The bytes to store. Falls back to UTF-8, and changes `style` to say so, if the encoding lacks a character.
std::string encodeText(std::string_view text, TextStyle& style);

/// Nothing if the bytes are not in `from`, or `to` lacks a character.
std::optional<std::string> transcoded(std::string_view bytes, const std::string& from, const std::string& to);

/// Throws Error if the system does not know it.
void requireEncoding(const std::string& name);

/// For bytes that are not Unicode. It always decodes them. In encoding_guess.cpp.
std::string guessLegacyEncoding(std::string_view bytes);

} // namespace chartwright
