#include "widgets/panels/playback/playback_bar.h"

#include "widgets/panels/controls.h"
#include "widgets/panels/playback/timeline.h"

#include <QAction>
#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QSlider>
#include <QToolButton>

namespace chartwright {

PlaybackBar::PlaybackBar(Cursor* cursor)
    : cursor_(cursor), play_(makeAction(this, tr("&Play"), "play", {Qt::Key_F5})),
      playByItem_(makeAction(this, tr("Play by agenda item"))),
      breakpointButton_(
          buttonFor(makeAction(this, tr("Breakpoints: F8 continues, Shift+F8 goes back"), "breakpoint"))),
      position_(plainLabel()), speed_(new QSlider(Qt::Horizontal)) {
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(6, 3, 10, 3);
    layout->setSpacing(2);
    // Only those with an icon get a button.
    const auto place = [&](QAction* action) {
        addAction(action);
        if (!action->icon().isNull()) {
            QToolButton* button = buttonFor(action);
            button->setIconSize({20, 20});
            layout->addWidget(button);
        }
    };
    const auto add = [&](const QString& text, const QString& icon, QKeyCombination keys, auto move) {
        QAction* action = makeAction(this, text, icon, {keys});
        connect(action, &QAction::triggered, this, [this, move] {
            pause();
            move(*cursor_);
        });
        place(action);
        return action;
    };
    backwards_ = {
        add(tr("To the &start"), "start", Qt::ALT | Qt::Key_Home, [](Cursor& c) { c.moveTo(0); }),
        add(tr("Back one agenda item"), "back-item", Qt::ALT | Qt::SHIFT | Qt::Key_Left,
            [](Cursor& c) { c.back(true); }),
        add(tr("&Back one step"), "back", Qt::ALT | Qt::Key_Left, [](Cursor& c) { c.back(false); })};
    place(play_);
    forwards_ = {
        add(tr("&Forward one step"), "next", Qt::ALT | Qt::Key_Right, [](Cursor& c) { c.forward(false); }),
        add(tr("Forward one agenda &item"), "next-item", Qt::ALT | Qt::SHIFT | Qt::Key_Right,
            [](Cursor& c) { c.forward(true); })};
    add(tr("&Continue to a breakpoint"), {}, Qt::Key_F8, [](Cursor& c) { c.toHit(true); });
    add(tr("Continue backwards"), {}, Qt::SHIFT | Qt::Key_F8, [](Cursor& c) { c.toHit(false); });
    firstParse_ = add(tr("To the first p&arse"), "first-parse", Qt::Key_F6,
                      [](Cursor& c) { c.moveTo(c.recording()->firstParseAt()); });
    forwards_ += add(tr("To the &end"), "end", Qt::ALT | Qt::Key_End, [](Cursor& c) { c.moveTo(never); });
    playByItem_->setCheckable(true);
    addAction(playByItem_);

    layout->addWidget(breakpointButton_);
    layout->addWidget(new Timeline(cursor), 1);
    position_->setObjectName("position");
    position_->setAlignment(Qt::AlignCenter);
    layout->addWidget(position_);
    layout->addSpacing(12);
    layout->addWidget(plainLabel(tr("speed ")));
    layout->addWidget(speed_);
    speed_->setAccessibleName(tr("Speed"));
    speed_->setFixedWidth(90);
    speed_->setRange(0, 14);
    connect(speed_, &QSlider::valueChanged, this, [this](int notch) {
        const double perSecond = 0.5 * std::pow(2, notch / 2.0);
        clock_.setInterval(static_cast<int>(1000 / perSecond));
        speed_->setToolTip(tr("%1 steps a second").arg(perSecond, 0, 'g', 2));
    });
    speed_->setValue(3);

    connect(play_, &QAction::triggered, this, [this] { setPlaying(!clock_.isActive()); });
    connect(&clock_, &QTimer::timeout, this, [this] {
        const StepNo before = cursor_->position();
        cursor_->forward(playsByItem());
        if (const auto hit = std::ranges::upper_bound(cursor_->hits(), before);
            hit != cursor_->hits().end() && *hit <= cursor_->position()) {
            cursor_->moveTo(*hit);
            pause();
        }
    });
    connect(cursor_, &Cursor::changed, this, &PlaybackBar::updateState);
    connect(cursor_, &Cursor::recordingChanged, this, [this](bool continues) {
        if (!continues) {
            pause();
        }
    });
    updateState();
}

void PlaybackBar::setPlaying(bool playing) {
    if (playing && cursor_->position() == cursor_->length()) {
        cursor_->moveTo(0);
    }
    playing ? clock_.start() : clock_.stop();
    play_->setIcon(iconNamed(playing ? "pause" : "play"));
    play_->setText(playing ? tr("&Pause") : tr("&Play"));
}

void PlaybackBar::pause() {
    if (clock_.isActive()) {
        setPlaying(false);
    }
}

bool PlaybackBar::playsByItem() const {
    return playByItem_->isChecked();
}

void PlaybackBar::updateState() {
    const auto& recording = cursor_->recording();
    const bool isAtEnd = cursor_->position() == cursor_->length();
    if (isAtEnd) {
        pause();
    }
    for (QAction* action : std::as_const(backwards_)) {
        action->setEnabled(cursor_->position() > 0);
    }
    for (QAction* action : std::as_const(forwards_)) {
        action->setEnabled(!isAtEnd);
    }
    play_->setEnabled(recording != nullptr);
    firstParse_->setEnabled(recording && recording->firstParseAt() != never);
    // Wide enough for every step, so that the timeline keeps its length while it is dragged.
    const QString widest = tr("step %L1 of %L1").arg(cursor_->length());
    position_->setFixedWidth(position_->fontMetrics().horizontalAdvance(widest) + 24);
    if (!recording) {
        position_->clear();
    } else if (isAtEnd) {
        position_->setText(cursor_->length() == 2 ? tr("end, 1 step")
                                                  : tr("end, %L1 steps").arg(cursor_->length() - 1));
    } else {
        position_->setText(tr("step %L1 of %L2").arg(cursor_->position()).arg(cursor_->length() - 1));
    }
}

bool PlaybackBar::takeKey(const QKeyEvent& event) {
    const bool byItem = event.modifiers().testFlag(Qt::ShiftModifier);
    const std::map<int, QAction*> actions{
        {Qt::Key_Home, backwards_.front()}, {Qt::Key_Left, backwards_[byItem ? 1 : 2]},
        {Qt::Key_PageUp, backwards_[2]},    {Qt::Key_Space, play_},
        {Qt::Key_PageDown, forwards_[0]},   {Qt::Key_Right, forwards_[byItem ? 1 : 0]},
        {Qt::Key_End, forwards_.back()}};
    const auto found = actions.find(event.key());
    if (found != actions.end()) {
        found->second->trigger();
    }
    return found != actions.end();
}

} // namespace chartwright
