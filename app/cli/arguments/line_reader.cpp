#include "app/cli/arguments/line_reader.h"

#include "app/cli/arguments/file_options.h"
#include "engine/core/errors.h"
#include "engine/core/text/unicode.h"
#include "engine/formats/text/text_file.h"

#include <cerrno>
#include <iostream>

namespace chartwright {

LineReader::LineReader(const std::string& path, std::string legacyEncoding)
    : path_(path), encoding_(std::move(legacyEncoding)), stream_(path == "-" ? &std::cin : &file_) {
    if (path != "-") {
        file_.open(path, std::ios::binary);
        file_.peek();
    }
    if (stream_->fail()) {
        throw Error(path + ": cannot read it: " + std::generic_category().message(errno));
    }
}

std::optional<std::string> LineReader::next() {
    while (ready_.empty()) {
        if (!refill()) {
            return std::nullopt;
        }
    }
    std::string line = std::move(ready_.front());
    ready_.pop_front();
    return line;
}

std::optional<std::size_t> LineReader::count() const {
    if (std::error_code ignored; path_ == "-" || !std::filesystem::is_regular_file(path_, ignored)) {
        return std::nullopt;
    }
    std::size_t lines = 0;
    LineReader again(path_, encoding_);
    for (again.warns_ = false; again.next();) {
        ++lines;
    }
    return lines;
}

void LineReader::readInto(std::string& bytes, bool stopsAtLineEnd) {
    const std::string subject =
        (path_ == "-" ? "standard input" : path_) + (stopsAtLineEnd ? ": a line" : ": the file");
    for (char byte = 0; stream_->get(byte);) {
        bytes += byte;
        if (stopsAtLineEnd && byte == '\n') {
            return;
        }
        if (bytes.size() % 65536 == 0) {
            requireFileSize(bytes.size(), subject);
        }
    }
}

bool LineReader::refill() {
    std::string bytes;
    readInto(bytes, true);
    if (bytes.empty()) {
        return false;
    }
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
        bytes.find('\0') != std::string::npos) {
        // In UTF-16 a byte 10 need not be a line end, so such a file is decoded whole.
        readInto(bytes, false);
    } else if (encoding_.empty() && !isValidUtf8(bytes)) {
        // One line is little to guess from, but a pipe may have no more until this one is answered.
        while (stream_ == &file_ && bytes.size() < 100'000 && !stream_->eof() && !stream_->fail()) {
            readInto(bytes, true);
        }
    }
    const DecodedText decoded = namingFile(path_, [&] { return decodeText(bytes, encoding_); });
    if (decoded.style.isGuessed) {
        encoding_ = decoded.style.encoding;
        warnAbout(path_, warns_ ? decoded.style.caveat() : "");
    }
    for (std::string& line : splitAt(decoded.text, '\n')) {
        if (!trimmed(line).empty()) {
            ready_.push_back(std::move(line));
        }
    }
    return true;
}

} // namespace chartwright
