// Puts a second run beside the window's own, and steps it along.
#pragma once

#include "app/window/teaching/activity.h"
#include "engine/teaching/comparison.h"
#include "engine/teaching/setting.h"
#include "widgets/model/cursor.h"
#include "widgets/model/worker.h"

#include <QWidget>

class QComboBox;
class QLabel;

namespace chartwright {

class OptionsForm;
class StepCaption;
class ViewPane;

/// It holds the window's own pane too, and shows nothing else until a comparison begins.
class ComparisonPanel : public QWidget, public Activity {
    Q_OBJECT

public:
    ComparisonPanel(Cursor* cursor, ViewPane* own);
    ~ComparisonPanel() override;

    /// `against` is as for rivalOf.
    void begin(const std::string& against) { setRival(against); }
    Needs needs() const override { return {.secondRun = true}; }
    bool isActive() const override { return against_.has_value(); }
    bool isBusy() const override;
    void end() override { setRival(std::nullopt); }
    void cancel() override;

    /// The run that the pane's own is held against. There must be a run.
    Setting opposite(const ViewPane& pane) const;
    ViewPane* rivalPane() const { return rivalPane_; }
    void setMagnification(double factor);

signals:
    void closeRequested();
    /// The rival in full, for the views that take it as an option.
    void rivalChanged(const std::string& against);

private:
    QWidget* makeChooser();
    void setRival(std::optional<std::string> against);
    void compare();
    void offerAlgorithms(const Grammar& grammar);
    void showComparison(std::shared_ptr<const Comparison> comparison);
    void followView();
    void followCursor();

    Cursor* cursor_;
    Cursor rivalCursor_;
    ViewPane* ownPane_;
    ViewPane* rivalPane_;
    QLabel* ownTitle_;
    StepCaption* ownCaption_;
    QWidget* rivalColumn_;
    StepCaption* rivalCaption_;
    QComboBox* algorithms_;
    OptionsForm* options_;
    QLabel* rivalTitle_;

    std::optional<std::string> against_;
    Setting rival_;
    std::shared_ptr<const Comparison> comparison_;
    bool isFollowing_ = false;
    Worker worker_;
};

} // namespace chartwright
