#include "engine/core/trace.h"

#include <algorithm>

namespace chartwright {

void Trace::changeScore(ItemId item, ArcId arc, double logScore) {
    changes_.push_back({logScore, length(), arc, items_[item].lastChange});
    items_[item].lastChange = static_cast<std::uint32_t>(changes_.size() - 1);
}

StepNo Trace::nextMajor(StepNo moment) const {
    for (StepNo next = moment + 1; next <= length(); ++next) {
        if (step(next).major) {
            return next;
        }
    }
    return length() + 1;
}

StepNo Trace::previousMajor(StepNo moment) const {
    while (moment > 1) {
        if (step(--moment).major) {
            return moment;
        }
    }
    return 0;
}

std::size_t Trace::itemCountAt(StepNo moment) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(items_, moment, {}, &Life::discovered) -
                                    items_.begin());
}

std::size_t Trace::arcCountAt(StepNo moment) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(arcSteps_, moment) - arcSteps_.begin());
}

ItemState Trace::stateAt(ItemId item, StepNo moment) const {
    if (moment >= finishedAt(item)) {
        return ItemState::finished;
    }
    return moment >= discoveredAt(item) ? ItemState::discovered : ItemState::undiscovered;
}

std::optional<ScoreChange> Trace::scoreAt(ItemId item, StepNo moment) const {
    for (std::uint32_t at = items_[item].lastChange; at != noChange; at = changes_[at].previous) {
        if (changes_[at].step <= moment) {
            return changes_[at];
        }
    }
    return std::nullopt;
}

std::vector<ScoreChange> Trace::scoreHistory(ItemId item, StepNo moment) const {
    std::vector<ScoreChange> history;
    for (std::uint32_t at = items_[item].lastChange; at != noChange; at = changes_[at].previous) {
        if (changes_[at].step <= moment) {
            history.push_back(changes_[at]);
        }
    }
    std::ranges::reverse(history);
    return history;
}

} // namespace chartwright
