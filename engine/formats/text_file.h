// The one place where bytes become text, and text becomes a file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace chartwright {

/// How a text was stored, so that it can be saved the same way.
struct TextStyle {
    std::string encoding = "UTF-8";
    bool byteOrderMark = false;
    std::string lineEnd = "\n";
};

struct DecodedText {
    std::string text; ///< UTF-8, with \n for every line end
    TextStyle style;
};

/// A byte-order mark decides; then UTF-16 if every other byte is zero; then UTF-8 if it is valid; then
/// Windows-1252, which has all the letters of Latin-1. Throws Error for what is not text.
DecodedText decodeText(std::string_view bytes);

/// The bytes to store. Falls back to UTF-8, and changes `style` to say so, if the encoding lacks a character.
std::string encodeText(std::string_view text, TextStyle& style);

/// These throw Error, naming the file and the cause.
std::string readFile(const std::filesystem::path& path);
DecodedText readTextFile(const std::filesystem::path& path);

/// Either the file has the new content, or Error is thrown and the file is as it was.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

} // namespace chartwright
