// Takes the student's clicks as moves, and says what came of them.
#pragma once

#include "engine/teaching/driving.h"
#include "widgets/panels/coach_panel.h"
#include "widgets/panels/cursor.h"
#include "widgets/panels/worker.h"

class QCheckBox;

namespace chartwright {

class DriveCoach : public CoachPanel {
    Q_OBJECT

public:
    explicit DriveCoach(Cursor* cursor, QWidget* parent = nullptr);

    /// From the cursor's step on, or from the start if that is the end.
    void begin(bool combines);
    /// Gives the cursor the parser's own run back.
    void end();
    bool isActive() const { return isActive_; }
    bool isBusy() const { return worker_.isBusy(); }
    bool combines() const;

private:
    using Decision = std::function<Turn(const Driving&)>;

    void adoptRun();
    void takeClick();
    void decide(Decision decision);
    void showTurn(const Turn& turn);
    void refresh();

    Cursor* cursor_;
    QCheckBox* combines_;
    QPushButton* undo_;
    bool isActive_ = false;
    bool isShowingTurn_ = false;

    std::shared_ptr<const Recording> ownRun_;
    /// The turns that led here.
    std::vector<Turn> turns_;
    Turn last_;
    /// The first of two items to combine.
    ItemId held_ = none<ItemId>;
    Worker worker_;
};

} // namespace chartwright
