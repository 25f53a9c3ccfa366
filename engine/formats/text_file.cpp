#include "engine/formats/text_file.h"

#include "engine/core/errors.h"
#include "engine/core/unicode.h"

#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <random>

namespace chartwright {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t maxFileBytes = std::size_t{1} << 30U;

/// UTF-32LE comes first, because its mark begins with that of UTF-16LE.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> byteOrderMarks{{
    {"UTF-32LE", "\xFF\xFE\0\0"sv},
    {"UTF-32BE", "\0\0\xFE\xFF"sv},
    {"UTF-8", "\xEF\xBB\xBF"},
    {"UTF-16LE", "\xFF\xFE"},
    {"UTF-16BE", "\xFE\xFF"},
}};

std::optional<std::string> convert(std::string_view text, const std::string& from, const std::string& to) {
    iconv_t converter = iconv_open(to.c_str(), from.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    std::string result(text.size() * 4, '\0');
    char* in = const_cast<char*>(text.data());
    char* out = result.data();
    std::size_t inLeft = text.size();
    std::size_t outLeft = result.size();
    const bool converted = iconv(converter, &in, &inLeft, &out, &outLeft) == 0;
    iconv_close(converter);
    result.resize(result.size() - outLeft);
    return converted ? std::optional(result) : std::nullopt;
}

/// One stray byte must not turn all the other letters of a UTF-8 text into those of Windows-1252.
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
    if (letters >= strays) {
        const std::string_view before = bytes.substr(0, firstStray);
        throw Error("it is UTF-8 text, but the byte in line " +
                    std::to_string(std::ranges::count(before, '\n') + 1) + ", column " +
                    std::to_string(codePointCount(before.substr(before.rfind('\n') + 1)) + 1) + " is not");
    }
}

std::string guessEncoding(std::string_view bytes) {
    std::array<std::size_t, 2> zeros{};
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
    for (std::size_t i = 0; i < sample; ++i) {
        zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) * 8 > sample) {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    if (isValidUtf8(bytes)) {
        return "UTF-8";
    }
    refuseDamagedUtf8(bytes);
    return convert(bytes, "WINDOWS-1252", "UTF-8") ? "WINDOWS-1252" : "ISO-8859-1";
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

[[noreturn]] void fail(const std::filesystem::path& path, const std::string& action, int code) {
    throw Error(path.string() + ": cannot " + action + ": " + std::generic_category().message(code));
}

/// Returns 0, or the error code.
int writeAndClose(int descriptor, std::string_view bytes, bool sync) {
    int code = 0;
    while (!bytes.empty() && code == 0) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            code = errno;
        }
    }
    if (code == 0 && sync && fsync(descriptor) != 0) {
        code = errno;
    }
    return close(descriptor) != 0 && code == 0 ? errno : code;
}

} // namespace

DecodedText decodeText(std::string_view bytes) {
    DecodedText decoded;
    const auto* const mark = std::ranges::find_if(
        byteOrderMarks, [&](const auto& entry) { return bytes.starts_with(entry.second); });
    decoded.style.byteOrderMark = mark != byteOrderMarks.end();
    if (decoded.style.byteOrderMark) {
        bytes.remove_prefix(mark->second.size());
    }
    decoded.style.encoding = decoded.style.byteOrderMark ? std::string(mark->first) : guessEncoding(bytes);

    std::optional<std::string> text;
    if (decoded.style.encoding != "UTF-8") {
        text = convert(bytes, decoded.style.encoding, "UTF-8");
    } else if (!decoded.style.byteOrderMark || isValidUtf8(bytes)) {
        text = bytes;
    }
    if (!text) {
        throw Error("it looks like " + decoded.style.encoding + " text, but is damaged or not text at all");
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
    if (auto bytes = convert(lines, "UTF-8", style.encoding)) {
        return *bytes;
    }
    style.encoding = "UTF-8";
    return lines;
}

std::string readFile(const std::filesystem::path& path) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), &std::fclose);
    if (!file) {
        fail(path, "read it", errno);
    }
    std::string bytes;
    std::array<char, 65536> block{};
    while (std::feof(file.get()) == 0) {
        bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
        if (std::ferror(file.get()) != 0) {
            fail(path, "read it", errno);
        }
        if (bytes.size() > maxFileBytes) {
            throw Error(path.string() + ": cannot read it: it is larger than 1 GiB");
        }
    }
    return bytes;
}

DecodedText readTextFile(const std::filesystem::path& path) {
    const std::string bytes = readFile(path);
    try {
        return decodeText(bytes);
    } catch (const Error& error) {
        throw Error(path.string() + ": cannot read it: " + error.what());
    }
}

void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes) {
    struct stat old{};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (exists && access(path.c_str(), W_OK) != 0) {
        fail(path, "write it", errno);
    }
    // A device or pipe is written to, not replaced. A link stays a link, and its target is replaced.
    const bool inPlace = exists && !S_ISREG(old.st_mode);
    std::error_code ignored;
    const auto target = exists && !inPlace ? std::filesystem::canonical(path, ignored) : path;
    const auto draft =
        inPlace ? target : target.parent_path() / (".chartwright-" + std::to_string(std::random_device()()));

    const int descriptor = open(draft.c_str(), O_WRONLY | O_CLOEXEC | (inPlace ? 0 : O_CREAT | O_EXCL), 0666);
    if (descriptor < 0) {
        fail(path, "write it", errno);
    }
    if (exists && !inPlace) {
        fchmod(descriptor, old.st_mode);
    }
    int code = writeAndClose(descriptor, bytes, !inPlace);
    if (code == 0 && !inPlace && std::rename(draft.c_str(), target.c_str()) != 0) {
        code = errno;
    }
    if (code != 0) {
        if (!inPlace) {
            unlink(draft.c_str());
        }
        fail(path, "write it", code);
    }
}

} // namespace chartwright
