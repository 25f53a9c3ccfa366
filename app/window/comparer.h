// Puts a second run beside the window's own, and steps it along.
#pragma once

#include "engine/teaching/comparison.h"
#include "engine/teaching/setting.h"
#include "widgets/panels/cursor.h"
#include "widgets/panels/worker.h"

#include <QWidget>

class QComboBox;
class QLabel;

namespace chartwright {

class OptionsForm;
class StepCaption;
class ViewPane;

/// It holds the window's own pane too, and shows nothing else until a comparison begins.
class Comparer : public QWidget {
    Q_OBJECT

public:
    Comparer(Cursor* cursor, ViewPane* own, QWidget* parent = nullptr);
    ~Comparer() override;

    /// `against` is as for rivalOf.
    void begin(const std::string& against);
    void end();
    bool isActive() const { return against_.has_value(); }
    const Setting& rival() const { return rival_; }
    bool isBusy() const;
    void cancel();

    ViewPane* rivalPane() const { return rivalPane_; }
    void setMagnification(double factor);

signals:
    void closeRequested();
    /// The rival in full, for the views that take it as an option.
    void rivalChanged(const QString& against);

private:
    QWidget* makeChooser();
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

/// Those of the algorithm's views that have something to show of this run, or were `asked` for.
std::vector<std::string> viewsOf(const Recording& recording, const std::vector<std::string>& asked = {});

} // namespace chartwright
