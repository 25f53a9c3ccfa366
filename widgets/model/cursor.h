// What all panels share: the run, the step and the selection.
#pragma once

#include "engine/deduction/results/recording.h"

#include <QObject>

namespace chartwright {

class Cursor : public QObject {
    Q_OBJECT

public:
    /// May be null.
    const std::shared_ptr<const Recording>& recording() const { return recording_; }
    StepNo step() const { return std::min(position_, end()); }
    StepNo end() const { return recording_ ? recording_->end() : 0; }
    /// False before the first step and after the last.
    bool isOnStep() const { return step() > 0 && step() < end(); }
    ItemId selected() const { return selected_; }
    /// Empty if nothing is selected.
    std::string selectedName() const;

    /// A second run that is stepped along. While it lasts, the position goes on past this run's end.
    void setCompanion(std::shared_ptr<const Recording> companion);
    StepNo position() const { return position_; }
    StepNo length() const { return companion_ ? std::max(end(), companion_->end()) : end(); }

    /// If the recording `continues` the present one, the selection stays.
    void show(std::shared_ptr<const Recording> recording, StepNo step, bool continues = false);
    /// Past the end means the end.
    void moveTo(StepNo step);
    void select(ItemId item);

    /// By single steps, or from one agenda item to the next.
    void forward(bool byItem);
    void back(bool byItem);

    /// The steps at which breakpoints are hit, in order.
    const std::vector<StepNo>& hits() const { return hits_; }
    void setHits(std::vector<StepNo> hits);
    /// To the next or the last hit, or else to the end or the start.
    void toHit(bool forwards);

signals:
    void hitsChanged();
    void recordingChanged(bool continues);
    /// The step or the selection. It also follows recordingChanged.
    void changed();

private:
    std::shared_ptr<const Recording> recording_;
    std::shared_ptr<const Recording> companion_;
    StepNo position_ = 0;
    std::vector<StepNo> hits_;
    ItemId selected_ = none<ItemId>;
};

} // namespace chartwright
