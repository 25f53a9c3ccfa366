#include "engine/formats/text/encoding.h"

#include "engine/core/errors.h"
#include "engine/core/text/unicode.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

namespace chartwright {
namespace {

using namespace std::string_view_literals;

/// UTF-32LE comes first, because its mark begins with that of UTF-16LE.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> byteOrderMarks{{
    {"UTF-32LE", "\xFF\xFE\0\0"sv},
    {"UTF-32BE", "\0\0\xFE\xFF"sv},
    {"UTF-8", "\xEF\xBB\xBF"},
    {"UTF-16LE", "\xFF\xFE"},
    {"UTF-16BE", "\xFE\xFF"},
}};

/// One stray byte must not turn all the other letters of a UTF-8 text into those of a legacy encoding.
void refuseDamagedUtf8(std::string_view bytes) {
    std::size_t letters = 0;
    std::size_t strays = 0;
    std::size_t firstStray = 0;
    for (std::size_t at = 0; at < bytes.size();) {
        const CodePoint next = firstCodePoint(bytes.substr(at));
        letters += next.valid && next.bytes > 1 ? 1 : 0;
        if (!next.valid && strays++ == 0) {
            firstStray = at;
        }
        at += next.bytes;
    }
    if (letters >= strays * 2 || (letters >= strays && strays == 1)) {
        const std::string_view before = bytes.substr(0, firstStray);
        throw Error("it is UTF-8 text, but the byte in line " +
                    std::to_string(std::ranges::count(before, '\n') + 1) + ", column " +
                    std::to_string(codePointCount(before.substr(before.rfind('\n') + 1)) + 1) +
                    " is not; if the file has another encoding, name it with --encoding");
    }
}

/// Of bytes without a mark; empty if they are not Unicode.
std::string unicodeFormOf(std::string_view bytes) {
    std::array<std::size_t, 2> zeros{};
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
    for (std::size_t i = 0; i < sample; ++i) {
        zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) * 8 > sample) {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return isValidUtf8(bytes) ? "UTF-8" : "";
}

TextStyle styleOf(std::string_view& bytes, const std::string& legacyEncoding) {
    for (const auto& [encoding, mark] : byteOrderMarks) {
        if (bytes.starts_with(mark)) {
            bytes.remove_prefix(mark.size());
            return {std::string(encoding), true};
        }
    }
    const std::string form = unicodeFormOf(bytes);
    // The ISO-2022 encodings are ASCII with escapes.
    if (!legacyEncoding.empty() &&
        (form.empty() || (form == "UTF-8" && bytes.find('\x1B') != std::string::npos))) {
        return {legacyEncoding};
    }
    if (!form.empty()) {
        return {form};
    }
    if (bytes.find('\0') != std::string::npos) {
        throw Error("it is not a text file");
    }
    refuseDamagedUtf8(bytes);
    return {.encoding = guessLegacyEncoding(bytes), .isGuessed = true};
}

void unifyLineEnds(DecodedText& decoded) {
    std::string& text = decoded.text;
    const std::size_t first = text.find('\r');
    if (first == std::string::npos) {
        return;
    }
    decoded.style.lineEnd = text.compare(first, 2, "\r\n") == 0 ? "\r\n" : "\r";
    std::size_t kept = first;
    for (std::size_t at = first; at < text.size(); ++at) {
        if (text[at] != '\r') {
            text[kept++] = text[at];
        } else if (text[at + 1] != '\n') {
            text[kept++] = '\n';
        }
    }
    text.resize(kept);
}

} // namespace

std::string TextStyle::caveat() const {
    return isGuessed ? "the file is not Unicode, and was read as " + encoding +
                           "; if letters look wrong, name its encoding with --encoding"
                     : "";
}

std::optional<std::string> transcoded(std::string_view bytes, const std::string& from,
                                      const std::string& to) {
    iconv_t converter = iconv_open(to.c_str(), from.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, &iconv_close);
    std::string result;
    char* in = const_cast<char*>(bytes.data());
    std::size_t inLeft = bytes.size();
    // The last round has no input, and ends an encoding that has states.
    for (bool isLast = false; !isLast;) {
        isLast = inLeft == 0;
        std::array<char, 16384> block;
        char* out = block.data();
        std::size_t outLeft = block.size();
        const std::size_t inexact = iconv(converter, isLast ? nullptr : &in, &inLeft, &out, &outLeft);
        if (inexact != 0 && (inexact != SIZE_MAX || errno != E2BIG)) {
            return std::nullopt;
        }
        result.append(block.data(), out);
    }
    return result;
}

void requireEncoding(const std::string& name) {
    if (name.find('/') != std::string::npos || !transcoded("", name, "UTF-8")) {
        throw Error("there is no encoding '" + name + "'; 'iconv --list' names them all");
    }
}

DecodedText decodeText(std::string_view bytes, const std::string& legacyEncoding) {
    DecodedText decoded{.style = styleOf(bytes, legacyEncoding)};
    const std::string& encoding = decoded.style.encoding;
    std::optional<std::string> text;
    if (encoding != "UTF-8") {
        text = transcoded(bytes, encoding, "UTF-8");
    } else if ((!decoded.style.byteOrderMark && legacyEncoding.empty()) || isValidUtf8(bytes)) {
        text = bytes;
    }
    // glibc lets through code points beyond those of Unicode.
    if (!text || (encoding != "UTF-8" && !isValidUtf8(*text))) {
        throw Error(encoding == legacyEncoding
                        ? "it is not " + encoding + " text; name another encoding with --encoding"
                        : "it looks like " + encoding + " text, but is damaged or not text at all");
    }
    if (text->find('\0') != std::string::npos) {
        throw Error("it is not a text file");
    }
    decoded.text = std::move(*text);
    unifyLineEnds(decoded);
    return decoded;
}

std::string encodeText(std::string_view text, TextStyle& style) {
    std::string lines(style.byteOrderMark ? "\xEF\xBB\xBF" : "");
    for (const char byte : text) {
        lines += byte == '\n' ? std::string_view(style.lineEnd) : std::string_view(&byte, 1);
    }
    if (auto bytes = transcoded(lines, "UTF-8", style.encoding)) {
        return *bytes;
    }
    style.encoding = "UTF-8";
    style.isGuessed = false;
    return lines;
}

} // namespace chartwright
