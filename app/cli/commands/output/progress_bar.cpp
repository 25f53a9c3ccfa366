#include "app/cli/commands/output/progress_bar.h"

#include "engine/core/scoring.h"

#include <unistd.h>

#include <iostream>
#include <utility>

namespace chartwright {

ProgressBar::ProgressBar()
    : isWanted_(isatty(STDERR_FILENO) != 0), sharesScreen_(isatty(STDOUT_FILENO) != 0) {}

void ProgressBar::clear() {
    if (std::exchange(isShown_, false)) {
        std::cerr << "\r\x1B[K";
    }
}

void ProgressBar::makeRoom() {
    if (sharesScreen_ && isShown_) {
        clear();
        dueAt_ = 0;
    }
}

void ProgressBar::advance() {
    constexpr double secondsBetween = 0.1;
    ++done_;
    if (isWanted_ && clock_.seconds() >= dueAt_) {
        std::cerr << "\r" + text() + "\x1B[K";
        isShown_ = true;
        dueAt_ = clock_.seconds() + secondsBetween;
    }
}

std::string ProgressBar::text() const {
    constexpr std::size_t width = 24;
    const double rate = static_cast<double>(done_) / clock_.seconds();
    if (!total_ || done_ > *total_) {
        return counted(done_, "input") + ", " + formatNumber(rate, 3) + " a second";
    }
    const std::size_t filled = width * done_ / *total_;
    const auto left = static_cast<std::size_t>(static_cast<double>(*total_ - done_) / rate + 1);
    return "[" + std::string(filled, '#') + std::string(width - filled, '.') + "] " + groupDigits(done_) +
           " of " + counted(*total_, "input") + ", " +
           (left < 120 ? std::to_string(left) + " s" : std::to_string(left / 60) + " min") + " left";
}

} // namespace chartwright
