// The lines of a file or of standard input, one at a time, so that a corpus need not fit in memory.
#pragma once

#include <deque>
#include <fstream>
#include <optional>
#include <string>

namespace chartwright {

class LineReader {
public:
    /// "-" is standard input. Throws Error if the file cannot be opened.
    explicit LineReader(const std::string& path);

    /// The next line that is not blank, decoded. Throws Error if the file is not text.
    std::optional<std::string> next();

    /// How many lines next() gives in all. Nothing if they come from a pipe, and cannot be read twice.
    std::optional<std::size_t> count() const;

private:
    bool refill();

    std::string path_;
    std::ifstream file_;
    std::istream* stream_;
    std::deque<std::string> ready_;
};

} // namespace chartwright
