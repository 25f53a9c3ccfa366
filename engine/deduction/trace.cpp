#include "engine/deduction/trace.h"

#include <algorithm>

namespace chartwright {

void Trace::changeScore(ItemId item, ArcId arc, double logScore) {
    changes_.push_back({logScore, length(), arc, items_[item].lastChange});
    items_[item].lastChange = static_cast<std::uint32_t>(changes_.size() - 1);
}

StepNo Trace::nextMajor(StepNo stepNo) const {
    for (StepNo next = stepNo + 1; next <= length(); ++next) {
        if (step(next).major) {
            return next;
        }
    }
    return length() + 1;
}

StepNo Trace::previousMajor(StepNo stepNo) const {
    while (stepNo > 1) {
        if (step(--stepNo).major) {
            return stepNo;
        }
    }
    return 0;
}

std::size_t Trace::itemCountAt(StepNo stepNo) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(items_, stepNo, {}, &Life::discovered) -
                                    items_.begin());
}

std::size_t Trace::arcCountAt(StepNo stepNo) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(arcSteps_, stepNo) - arcSteps_.begin());
}

ItemState Trace::stateAt(ItemId item, StepNo stepNo) const {
    if (stepNo >= finishedAt(item)) {
        return ItemState::finished;
    }
    return stepNo >= discoveredAt(item) ? ItemState::discovered : ItemState::undiscovered;
}

std::optional<ScoreChange> Trace::scoreAt(ItemId item, StepNo stepNo) const {
    for (std::uint32_t at = items_[item].lastChange; at != noChange; at = changes_[at].previous) {
        if (changes_[at].step <= stepNo) {
            return changes_[at];
        }
    }
    return std::nullopt;
}

std::vector<ScoreChange> Trace::scoreHistory(ItemId item, StepNo stepNo) const {
    std::vector<ScoreChange> history;
    for (std::uint32_t at = items_[item].lastChange; at != noChange; at = changes_[at].previous) {
        if (changes_[at].step <= stepNo) {
            history.push_back(changes_[at]);
        }
    }
    std::ranges::reverse(history);
    return history;
}

} // namespace chartwright
