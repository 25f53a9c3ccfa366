#include "widgets/model/cursor.h"

namespace chartwright {

void Cursor::show(std::shared_ptr<const Recording> recording, StepNo step, bool continues) {
    recording_ = std::move(recording);
    companion_.reset();
    position_ = std::min(step, end());
    selected_ = continues ? selected_ : none<ItemId>;
    emit recordingChanged(continues);
    emit changed();
}

void Cursor::setCompanion(std::shared_ptr<const Recording> companion) {
    const bool isAtEnd = position_ == length();
    companion_ = std::move(companion);
    position_ = isAtEnd ? length() : std::min(position_, length());
    emit changed();
}

void Cursor::moveTo(StepNo step) {
    if (std::exchange(position_, std::min(step, length())) != std::min(step, length())) {
        emit changed();
    }
}

void Cursor::select(ItemId item) {
    const ItemId valid = recording_ && indexOf(item) < recording_->graph().itemCount() ? item : none<ItemId>;
    if (std::exchange(selected_, valid) != valid) {
        emit changed();
    }
}

std::string Cursor::selectedName() const {
    return selected_ == none<ItemId> ? "" : recording_->run().nameOf(selected_).text();
}

void Cursor::setHits(std::vector<StepNo> hits) {
    hits_ = std::move(hits);
    emit hitsChanged();
}

void Cursor::toHit(bool forwards) {
    if (forwards) {
        const auto next = std::ranges::upper_bound(hits_, position_);
        moveTo(next == hits_.end() ? never : *next);
    } else {
        const auto here = std::ranges::lower_bound(hits_, position_);
        moveTo(here == hits_.begin() ? 0 : *(here - 1));
    }
}

void Cursor::forward(bool byItem) {
    if (recording_) {
        const Recording& leading = companion_ && position_ >= end() ? *companion_ : *recording_;
        moveTo(byItem ? leading.trace().nextMajor(position_) : position_ + 1);
    }
}

void Cursor::back(bool byItem) {
    if (recording_ && position_ > 0) {
        const Recording& leading = position_ > end() ? *companion_ : *recording_;
        moveTo(byItem ? leading.trace().previousMajor(position_) : position_ - 1);
    }
}

} // namespace chartwright
