#include "app/cli/line_reader.h"

#include "engine/core/errors.h"
#include "engine/core/unicode.h"
#include "engine/formats/text_file.h"

#include <cerrno>
#include <iostream>
#include <iterator>

namespace chartwright {

LineReader::LineReader(const std::string& path) : path_(path), stream_(path == "-" ? &std::cin : &file_) {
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
    for (LineReader again(path_); again.next();) {
        ++lines;
    }
    return lines;
}

bool LineReader::refill() {
    std::string bytes;
    if (!std::getline(*stream_, bytes)) {
        return false;
    }
    // In UTF-16 a byte 10 need not be a line end, so such a file is decoded whole.
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
        bytes.find('\0') != std::string::npos) {
        bytes += stream_->eof() ? "" : "\n";
        bytes.append(std::istreambuf_iterator<char>(*stream_), {});
    }
    try {
        for (std::string& line : splitAt(decodeText(bytes).text, '\n')) {
            if (!trimmed(line).empty()) {
                ready_.push_back(std::move(line));
            }
        }
    } catch (const Error& error) {
        throw Error(path_ + ": cannot read it: " + error.what());
    }
    return true;
}

} // namespace chartwright
