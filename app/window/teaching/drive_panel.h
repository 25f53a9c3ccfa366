// Takes the student's clicks as moves, and says what came of them.
#pragma once

#include "app/window/teaching/activity.h"
#include "engine/teaching/driving.h"
#include "widgets/model/cursor.h"
#include "widgets/model/worker.h"
#include "widgets/panels/prose_panel.h"

class QCheckBox;

namespace chartwright {

class DrivePanel : public ProsePanel, public Activity {
    Q_OBJECT

public:
    explicit DrivePanel(Cursor* cursor);

    /// From the cursor's step on, or from the start if that is the end.
    void begin(bool combines);
    /// Gives the cursor the parser's own run back.
    void end() override;
    Needs needs() const override { return {.agenda = true}; }
    bool isActive() const override { return isActive_; }
    bool isBusy() const override { return worker_.isBusy(); }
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
