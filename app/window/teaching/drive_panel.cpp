#include "app/window/teaching/drive_panel.h"

#include <QCheckBox>
#include <QPushButton>
#include <QScopedValueRollback>

namespace chartwright {

DrivePanel::DrivePanel(Cursor* cursor)
    : ProsePanel(tr("Drive")), cursor_(cursor), combines_(new QCheckBox(tr("I combine the items, too"))) {
    setTitle(tr("You drive"));
    combines_->setObjectName("combines");
    addField(combines_);
    undo_ = addButton(tr("Take back"), [this] {
        const Turn before = turns_.back();
        turns_.pop_back();
        worker_.cancel();
        showTurn(before);
    });
    addButton(tr("Parser's move"), [this] { decide(&Driving::yield); });

    connect(combines_, &QCheckBox::clicked, this, &DrivePanel::refresh);
    connect(cursor_, &Cursor::recordingChanged, this, [this] {
        if (isActive_ && !isShowingTurn_) {
            // Whoever shows the run is not done with the cursor yet.
            ownRun_.reset();
            worker_.replace([this](const Worker::Job& job) { job.post([this] { adoptRun(); }); });
        }
    });
    connect(cursor_, &Cursor::changed, this, &DrivePanel::takeClick);
    connect(&worker_, &Worker::failed, prose(), &Prose::showTrouble);
}

bool DrivePanel::combines() const {
    return combines_->isChecked();
}

void DrivePanel::begin(bool combines) {
    isActive_ = true;
    combines_->setChecked(combines);
    adoptRun();
}

void DrivePanel::end() {
    isActive_ = false;
    worker_.cancel();
    if (const auto own = std::exchange(ownRun_, nullptr); own && own != cursor_->recording()) {
        cursor_->select(none<ItemId>);
        cursor_->show(own, cursor_->step(), true);
    }
    turns_.clear();
    last_ = {};
}

void DrivePanel::adoptRun() {
    turns_.clear();
    last_ = {};
    ownRun_ = cursor_->recording();
    if (!ownRun_ || ownRun_->ending() == Recording::Ending::paused) {
        ownRun_.reset();
        refresh();
        return;
    }
    combines_->setVisible(ownRun_->run().isSteerable());
    const StepNo from = cursor_->step() == cursor_->end() ? 0 : cursor_->step();
    showTurn({ownRun_, Driving(ownRun_, from, combines()).nextChoice()});
}

void DrivePanel::takeClick() {
    if (!ownRun_ || isShowingTurn_) {
        return;
    }
    const auto& recording = cursor_->recording();
    const Trace& trace = recording->trace();
    const StepNo stepNo = cursor_->step();
    const ItemId item = cursor_->selected();
    const auto first = std::exchange(held_, none<ItemId>);
    if (item == none<ItemId> || trace.discoveredAt(item) > stepNo) {
        refresh();
    } else if (first != none<ItemId> && first != item && trace.discoveredAt(first) <= stepNo) {
        decide([first, item](const Driving& driving) { return driving.combine(first, item); });
    } else if (first == item || Driving(recording, stepNo, combines()).wouldCombine(item)) {
        held_ = item;
        refresh();
    } else {
        decide([item](const Driving& driving) { return driving.pick(item); });
    }
}

void DrivePanel::decide(Decision decision) {
    if (!ownRun_) {
        return;
    }
    worker_.replace([this, decision = std::move(decision),
                     before = Turn{cursor_->recording(), cursor_->step()},
                     byHand = combines()](const Worker::Job& job) {
        const Turn turn = decision(Driving(before.recording, before.stepNo, byHand, job.budget()));
        job.post([this, before, turn] {
            // Each may hold a whole run.
            constexpr std::size_t mostTurns = 30;
            if (turn.verdict != Turn::Verdict::refused) {
                turns_.push_back(before);
                turns_.erase(turns_.begin(), turns_.begin() + (turns_.size() > mostTurns ? 1 : 0));
            }
            showTurn(turn);
        });
    });
}

void DrivePanel::showTurn(const Turn& turn) {
    const QScopedValueRollback showing(isShowingTurn_, true);
    last_ = turn;
    held_ = none<ItemId>;
    cursor_->select(none<ItemId>);
    if (turn.recording == cursor_->recording()) {
        cursor_->moveTo(turn.stepNo);
    } else {
        cursor_->show(turn.recording, turn.stepNo, true);
    }
    refresh();
}

void DrivePanel::refresh() {
    undo_->setEnabled(!turns_.empty());
    if (!ownRun_) {
        prose()->setEntries({{Entry::aside, "There is no complete run to drive yet."}});
        return;
    }
    const auto& recording = cursor_->recording();
    const Phrase request = held_ == none<ItemId>
                               ? Driving(recording, cursor_->step(), combines()).request()
                               : "Click the item to combine with " + recording->run().nameOf(held_) + ".";
    std::vector<Entry> entries{{Entry::heading, request}};
    if (last_.stepNo == cursor_->step() && !last_.explanation.empty() && held_ == none<ItemId>) {
        constexpr std::array kinds{Entry::text, Entry::caution, Entry::trouble};
        entries.insert(entries.begin(),
                       {kinds.at(static_cast<std::size_t>(last_.verdict)), last_.explanation});
    }
    prose()->setEntries(std::move(entries));
}

} // namespace chartwright
