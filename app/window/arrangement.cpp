#include "app/window/arrangement.h"

#include "widgets/panels/controls.h"
#include "widgets/panels/playback/step_caption.h"
#include "widgets/panels/views/canvas.h"

#include <QApplication>
#include <QLayout>
#include <QMainWindow>
#include <QScreen>
#include <QSettings>
#include <QSplitter>

namespace chartwright {
namespace {

/// The name is the key under which its sizes are saved. The parts of a splitter without one cannot be
/// collapsed.
QSplitter* splitterOf(const char* name, Qt::Orientation orientation, Shares parts) {
    auto* splitter = new QSplitter(orientation);
    splitter->setObjectName(name);
    QList<int> sizes;
    for (const auto& [widget, size] : parts) {
        splitter->addWidget(widget);
        splitter->setStretchFactor(splitter->count() - 1, 1);
        sizes += size * 10;
    }
    splitter->setSizes(sizes);
    splitter->setChildrenCollapsible(*name != 0);
    return splitter;
}

void chainTabs(QWidget* widget, QWidget*& last);

void chainTabs(const QLayout* layout, QWidget*& last) {
    for (int i = 0; layout != nullptr && i < layout->count(); ++i) {
        QLayoutItem* item = layout->itemAt(i);
        item->widget() ? chainTabs(item->widget(), last) : chainTabs(item->layout(), last);
    }
}

/// Makes Tab go through the panels as they are read: by columns, and each from the top.
void chainTabs(QWidget* widget, QWidget*& last) {
    if (const auto* splitter = qobject_cast<QSplitter*>(widget)) {
        for (int i = 0; i < splitter->count(); ++i) {
            chainTabs(splitter->widget(i), last);
        }
    } else if ((widget->focusPolicy() & Qt::TabFocus) == 0) {
        chainTabs(widget->layout(), last);
    } else if (QWidget* before = std::exchange(last, widget)) {
        QWidget::setTabOrder(before, widget);
    }
}

QList<int> numbersIn(const std::string& text) {
    QList<int> numbers;
    for (const QString& number : QString::fromStdString(text).split(' ', Qt::SkipEmptyParts)) {
        numbers += std::clamp(number.toInt(), 0, 100'000);
    }
    return numbers;
}

} // namespace

Arrangement::Arrangement(QMainWindow* window, const Panels& panels, Cursor* cursor, PaneGroup& panes,
                         Activities& activities, const Actions& actions)
    : window_(window), panels_(panels), cursor_(cursor), panes_(panes), activities_(activities),
      actions_(actions), caption_(new StepCaption(cursor)),
      grammarColumn_(splitterOf("left", Qt::Vertical, {{panels.editor, 80}, {panels.problems, 20}})),
      leftColumn_(
          splitterOf("", Qt::Vertical, {{panels.startPage, 100}, {panels.lesson, 62}, {grammarColumn_, 38}})),
      views_(splitterOf("views", Qt::Vertical, {{activities.comparison(), 55}, {panes[Place::result], 45}})),
      stepColumn_(splitterOf("right", Qt::Vertical, {{panes[Place::step], 40}, {panes[Place::detail], 60}})) {
    QWidget* middle = stack(new QWidget, {{views_, 1}, caption_, panels.finder});
    QWidget* right = splitterOf("", Qt::Vertical,
                                {{activities.exercise(), 100}, {activities.drive(), 45}, {stepColumn_, 55}});
    columns_ = splitterOf("columns", Qt::Horizontal, {{leftColumn_, 190}, {middle, 580}, {right, 230}});
    window->setCentralWidget(stack(new QWidget, {panels.inputBar, {columns_, 1}, panels.playback}));
    window->installEventFilter(this);
    QWidget* last = nullptr;
    chainTabs(window->centralWidget(), last);
    connectParts();
}

void Arrangement::connectParts() {
    connect(&activities_, &Activities::changed, this, &Arrangement::update);
    connect(panels_.lesson, &LessonPlayer::stopRefused, this, &Arrangement::update);
    connect(panels_.lesson, &LessonPlayer::stopEntered, this, [this] { showStartPage(false); });
    connect(panels_.lesson, &LessonPlayer::stopShown, this, &Arrangement::fitSoon);
    connect(actions_.startPage, &QAction::triggered, this, [this] { showStartPage(!showsStartPage_); });
    connect(actions_.present, &QAction::triggered, this, &Arrangement::present);
    connect(actions_.transitions, &QAction::triggered, this, &Arrangement::magnify);
    connect(actions_.onlyThisView, &QAction::triggered, this, [this] { toggleRoom(panes_.activePlace()); });
    connect(actions_.sideBySide, &QAction::toggled, this,
            [this](bool on) { views_->setOrientation(on ? Qt::Horizontal : Qt::Vertical); });
    for (const ViewPane* pane : panes_) {
        connect(pane, &ViewPane::settled, this, &Arrangement::fitViews, Qt::QueuedConnection);
    }
    for (const Place place : {Place::work, Place::result}) {
        connect(panes_[place], &ViewPane::roomRequested, this, [this, place] { toggleRoom(place); });
        // In the usual arrangement, the lower tabs stay where they are while the user goes through them.
        connect(panes_[place], &ViewPane::viewChanged, this,
                [this, place] { wantsFitting_ = wantsFitting_ || place == Place::work || mode_ != Mode(); });
    }
    connect(views_, &QSplitter::splitterMoved, this,
            [this] { isDividedByHand_ = isDividedByHand_ || mode_ == Mode(); });
    connect(cursor_, &Cursor::recordingChanged, this,
            [this](bool continues) { wantsFitting_ = wantsFitting_ || !continues; });
}

bool Arrangement::isShown(Place place) const {
    if (const auto needs = activities_.needs(); needs && isNarrow(place)) {
        return place == Place::detail && needs->agenda;
    }
    return panes_.chosen().empty() ? !isNarrow(place) || !isPresenting_
                                   : std::ranges::count(panes_.chosen(), place) > 0;
}

void Arrangement::magnify() {
    const double factor = isPresenting_ ? std::clamp(window_->height() / 560.0, 1.2, 4.0) : 1;
    const bool animates = isPresenting_ && actions_.transitions->isChecked();
    for (ViewPane* pane : panes_) {
        pane->setMagnification(factor);
        pane->canvas()->setAnimated(animates);
    }
    activities_.comparison()->rivalPane()->canvas()->setAnimated(animates);
    activities_.comparison()->setMagnification(factor);
    caption_->setMagnification(factor);
    columns_->setFont(restyled(QApplication::font(), isPresenting_ ? 1.1 * factor : 1));
}

void Arrangement::update() {
    noteUsualSizes();
    const auto needs = activities_.needs();
    const bool hasLesson = panels_.lesson->isActive();
    if (!hasLesson && !isPresenting_) {
        panes_.choose({});
    }
    for (const Place place : {Place::work, Place::result, Place::step, Place::detail}) {
        panes_[place]->setWanted(isShown(place));
    }
    magnify();
    const Mode mode{showsStartPage_ && !isPresenting_, hasLesson,
                    needs && !needs->secondRun ? needs : std::nullopt,
                    isShown(Place::step) || isShown(Place::detail), isPresenting_};
    const bool needsGrammar = needs && needs->grammar;
    const bool hasText = mode.hasStartPage || hasLesson;
    const bool hasGrammar = !mode.hasStartPage && (!isPresenting_ || needsGrammar);
    const bool hasRight = mode.hasSteps || mode.activityPanel;
    actions_.bar->setMaximumHeight(isPresenting_ ? 0
                                                 : QWIDGETSIZE_MAX); // hidden, it would lose its shortcuts
    panels_.inputBar->setVisible(!isPresenting_);
    panels_.playback->setVisible(!isPresenting_);
    panels_.startPage->setVisible(mode.hasStartPage);
    panels_.lesson->setVisible(hasLesson && !mode.hasStartPage);
    panels_.lesson->showControls(!isPresenting_);
    grammarColumn_->setVisible(hasGrammar);
    activities_.comparison()->setVisible(isShown(Place::work));
    caption_->setVisible(!isShown(Place::step) && !needs);
    activities_.exercise()->setVisible(activities_.exercise()->isActive());
    activities_.drive()->setVisible(activities_.drive()->isActive());
    stepColumn_->setVisible(mode.hasSteps);
    leftColumn_->setVisible(hasText || hasGrammar);
    columns_->widget(1)->setVisible(isShown(Place::work) || isShown(Place::result));
    columns_->widget(2)->setVisible(hasRight);
    actions_.goOn->setEnabled(isPresenting_ || hasLesson);
    actions_.goBack->setEnabled(isPresenting_ || hasLesson);
    actions_.compare->setChecked(activities_.comparison()->isActive());
    actions_.drive->setChecked(activities_.drive()->isActive());
    actions_.present->setChecked(isPresenting_);

    // Text wants wider columns than the usual arrangement has, which gets its own back afterwards.
    if (std::exchange(mode_, mode) == mode) {
        return;
    }
    if (mode == Mode()) {
        restoreUsualSizes();
    } else {
        const int left = (hasText || hasGrammar ? 1800 : 0) + (hasText ? 800 : 0);
        const int right = (hasRight ? 1 : 0) * (isPresenting_ ? 2800 : 2400);
        columns_->setSizes({std::max(left, 1), 10'000 - left - right, std::max(right, 1)});
        // An exercise has a short text, and needs the grammar.
        leftColumn_->setSizes({1000, needsGrammar ? 3600 : 6200, needsGrammar ? 6400 : 3800});
    }
    fitSoon();
}

void Arrangement::noteUsualSizes() {
    if (mode_ != Mode() || !window_->isVisible()) {
        return;
    }
    usualSizes_["side-by-side"] = actions_.sideBySide->isChecked() ? "on" : "off";
    for (const QSplitter* splitter : {columns_, grammarColumn_, views_, stepColumn_}) {
        std::string& text = usualSizes_["splitter " + splitter->objectName().toStdString()] = "";
        for (const int size : splitter->sizes()) {
            text += std::to_string(size) + " ";
        }
    }
}

void Arrangement::restoreUsualSizes() {
    if (mode_ != Mode()) {
        return;
    }
    if (const auto found = usualSizes_.find("side-by-side"); found != usualSizes_.end()) {
        actions_.sideBySide->setChecked(found->second == "on");
    }
    views_->setOrientation(actions_.sideBySide->isChecked() ? Qt::Horizontal : Qt::Vertical);
    for (QSplitter* splitter : {columns_, grammarColumn_, views_, stepColumn_}) {
        const auto found = usualSizes_.find("splitter " + splitter->objectName().toStdString());
        QList<int> sizes = found == usualSizes_.end() ? QList<int>() : numbersIn(found->second);
        if (sizes.size() == splitter->count()) {
            // A part that was hidden has no size, but must have one when it shows.
            for (int i = 0; i < sizes.size(); ++i) {
                sizes[i] =
                    sizes[i] == 0 && splitter->widget(i)->isHidden() ? std::ranges::max(sizes) / 4 : sizes[i];
            }
            splitter->setSizes(sizes);
        }
    }
}

void Arrangement::toggleRoom(Place place) {
    isDividedByHand_ = !views_->sizes().contains(0);
    views_->setSizes(isDividedByHand_ ? QList{place == Place::result ? 0 : 1, place == Place::result ? 1 : 0}
                                      : QList{1, 1});
    wantsFitting_ = !isDividedByHand_;
    fitViews();
}

/// Divides the room so that both views have about the same zoom. A lesson or a presentation also puts them
/// side by side, if that lets them be larger.
void Arrangement::fitViews() {
    if (!wantsFitting_ || panes_.isBusy() || !cursor_->recording() || panels_.lesson->isWaiting()) {
        return;
    }
    wantsFitting_ = false;
    const bool compares = activities_.comparison()->isActive();
    const bool isFree = isPresenting_ || panels_.lesson->isActive();
    if (!isFree && isDividedByHand_ && !compares) {
        return;
    }
    const auto sizeOf = [&](Place place) {
        const QSizeF least(160, isFree || compares ? 160 : 220);
        const QSizeF size =
            panes_[place]->canvas()->diagram().bounds.size().expandedTo(least).boundedTo({1300, 520});
        return place == Place::work && compares ? QSizeF(2 * size.width(), size.height() + 70) : size;
    };
    const QSizeF work = sizeOf(Place::work) + QSizeF(16, 50);
    const QSizeF result = sizeOf(Place::result) + QSizeF(16, 50);
    const QSizeF room = views_->size();
    const double stacked = std::min(room.width() / std::max(work.width(), result.width()),
                                    room.height() / (work.height() + result.height()));
    const double beside = std::min(room.width() / (work.width() + result.width()),
                                   room.height() / std::max(work.height(), result.height()));
    const bool isBeside = !compares && (isFree ? beside > stacked : actions_.sideBySide->isChecked());
    views_->setOrientation(isBeside ? Qt::Horizontal : Qt::Vertical);
    double share = isBeside ? work.width() / (work.width() + result.width())
                            : work.height() / (work.height() + result.height());
    // If they cannot both be whole and readable, at least the smaller one is.
    const double leastZoom = compares ? 0.85 : 0.68;
    constexpr double trimmings = 40;
    if (!isBeside && room.height() / (work.height() + result.height()) < leastZoom) {
        const double smaller = std::min(
            (leastZoom * std::min(work.height(), result.height()) + trimmings) / room.height(), 0.55);
        share = work.height() < result.height() ? smaller : 1 - smaller;
    }
    views_->setSizes({qRound(10'000 * share), qRound(10'000 * (1 - share))});
}

void Arrangement::fitSoon() {
    wantsFitting_ = true;
    QTimer::singleShot(0, this, &Arrangement::fitViews);
}

void Arrangement::present(bool presents) {
    if (std::exchange(isPresenting_, presents) == presents) {
        return;
    }
    noteUsualSizes();
    window_->setWindowState(window_->windowState().setFlag(Qt::WindowFullScreen, presents));
    const Place focused = panes_.activePlace();
    if (presents && !panels_.lesson->isActive() && focused != Place::work) {
        panes_.choose({Place::work, focused});
    }
    update();
    if (activities_.exercise()->isActive()) {
        activities_.exercise()->setFocus();
    } else {
        panes_[isShown(focused) ? focused : Place::work]->canvas()->setFocus();
    }
}

bool Arrangement::takeKey(int key) {
    if (isPresenting_ && key == Qt::Key_Escape) {
        present(false);
        return true;
    }
    if (isPresenting_ && (key == Qt::Key_1 || key == Qt::Key_2)) {
        const Place focused = panes_.activePlace();
        const Place other = focused == Place::work ? Place::result : Place::work;
        panes_.choose(key == Qt::Key_1 ? std::vector{focused} : std::vector{focused, other});
        wantsFitting_ = true;
        update();
        return true;
    }
    return false;
}

void Arrangement::showStartPage(bool shows) {
    showsStartPage_ = shows;
    update();
}

void Arrangement::reveal(Place place, const std::string& name) {
    if (!isShown(place)) {
        panes_.choose({Place::work, place});
        isNarrow(place) ? activities_.end() : update();
    }
    panes_.showView(name);
}

bool Arrangement::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        if (isPresenting_) {
            update();
        }
        fitSoon();
    }
    return false;
}

void Arrangement::saveState(PaneState::Layout& layout) {
    layout["size"] = std::to_string(window_->width()) + " " + std::to_string(window_->height());
    noteUsualSizes();
    layout.insert(usualSizes_.begin(), usualSizes_.end());
}

void Arrangement::restoreState(const PaneState::Layout& layout) {
    if (!layout.contains("size")) {
        return;
    }
    if (const QList<int> size = numbersIn(layout.at("size")); size.size() == 2 && !isPresenting_) {
        const QSize most = window_->screen()->availableSize().expandedTo(window_->size());
        window_->resize(QSize(size[0], size[1]).boundedTo(most));
    }
    for (const auto& [key, value] : layout) {
        if (key == "side-by-side" || key.starts_with("splitter ")) {
            usualSizes_[key] = value;
        }
    }
    isDividedByHand_ = true;
    restoreUsualSizes();
}

void Arrangement::remember() {
    present(false);
    noteUsualSizes();
    QSettings settings;
    settings.setValue("window/geometry", window_->saveGeometry());
    settings.setValue("window/dividedByHand", isDividedByHand_);
    for (const auto& [key, value] : usualSizes_) {
        settings.setValue("layout/" + QString::fromStdString(key), QString::fromStdString(value));
    }
}

void Arrangement::recall() {
    QSettings settings;
    window_->restoreGeometry(settings.value("window/geometry").toByteArray());
    isDividedByHand_ = settings.value("window/dividedByHand").toBool();
    settings.beginGroup("layout");
    for (const QString& key : settings.childKeys()) {
        usualSizes_[key.toStdString()] = settings.value(key).toString().toStdString();
    }
    restoreUsualSizes();
}

} // namespace chartwright
