// The lines of a file or of standard input, one at a time, so that a corpus need not fit in memory.
#pragma once

#include <deque>
#include <fstream>
#include <optional>
#include <string>

namespace chartwright {

class LineReader {
public:
    /// "-" is standard input. Without an encoding, one is guessed at the first line that is not Unicode, with
    /// a warning on standard error. Throws Error if the file cannot be opened.
    LineReader(const std::string& path, std::string legacyEncoding);

    /// The next line that is not blank, decoded. Throws Error if the file is not text.
    std::optional<std::string> next();
    /// How many lines next() gives in all. Nothing if they come from a pipe, and cannot be read twice.
    std::optional<std::size_t> count() const;

private:
    bool refill();
    /// Up to and with the next line end, if `stopsAtLineEnd`.
    void readInto(std::string& bytes, bool stopsAtLineEnd);

    std::string path_;
    std::string encoding_;
    std::ifstream file_;
    std::istream* stream_;
    std::deque<std::string> ready_;
    bool warns_ = true;
};

} // namespace chartwright
