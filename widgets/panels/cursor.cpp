#include "widgets/panels/cursor.h"

namespace chartwright {

void Cursor::show(std::shared_ptr<const Recording> recording, StepNo step, bool continues) {
    recording_ = std::move(recording);
    step_ = std::min(step, end());
    selected_ = continues ? selected_ : none<ItemId>;
    emit recordingChanged(continues);
    emit changed();
}

void Cursor::moveTo(StepNo step) {
    if (std::exchange(step_, std::min(step, end())) != std::min(step, end())) {
        emit changed();
    }
}

void Cursor::select(ItemId item) {
    const ItemId valid = recording_ && indexOf(item) < recording_->graph().itemCount() ? item : none<ItemId>;
    if (std::exchange(selected_, valid) != valid) {
        emit changed();
    }
}

void Cursor::setHits(std::vector<StepNo> hits) {
    hits_ = std::move(hits);
    emit hitsChanged();
}

void Cursor::toHit(bool forwards) {
    if (forwards) {
        const auto next = std::ranges::upper_bound(hits_, step_);
        moveTo(next == hits_.end() ? never : *next);
    } else {
        const auto here = std::ranges::lower_bound(hits_, step_);
        moveTo(here == hits_.begin() ? 0 : *(here - 1));
    }
}

void Cursor::forward(bool byItem) {
    if (recording_) {
        moveTo(byItem ? recording_->trace().nextMajor(step_) : step_ + 1);
    }
}

void Cursor::back(bool byItem) {
    if (recording_ && step_ > 0) {
        moveTo(byItem ? recording_->trace().previousMajor(step_) : step_ - 1);
    }
}

} // namespace chartwright
