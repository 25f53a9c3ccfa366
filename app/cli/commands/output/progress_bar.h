// How far a corpus has come, on the last line of a terminal.
#pragma once

#include "engine/core/limits.h"

#include <optional>
#include <string>

namespace chartwright {

/// Does nothing unless standard error is a terminal, nor during the first half second.
class ProgressBar {
public:
    ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() { clear(); }

    bool isWanted() const { return isWanted_; }
    /// Without it there is a count, but no bar.
    void setTotal(std::optional<std::size_t> total) { total_ = total; }
    /// To be called before a result is printed.
    void makeRoom();
    /// One more input is done.
    void advance();

private:
    void clear();
    std::string text() const;

    bool isWanted_;
    bool sharesScreen_;
    bool isShown_ = false;
    std::optional<std::size_t> total_;
    std::size_t done_ = 0;
    Budget clock_;
    double dueAt_ = 0.5;
};

} // namespace chartwright
