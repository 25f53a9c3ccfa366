// Which panels the window shows, and how large: at the desk, in a lesson and in a presentation.
#include "app/window/comparer.h"
#include "app/window/drive_coach.h"
#include "app/window/encoding_bar.h"
#include "app/window/exercise_coach.h"
#include "app/window/input_bar.h"
#include "app/window/lesson_panel.h"
#include "app/window/main_window.h"
#include "app/window/start_page.h"
#include "widgets/panels/editor/editor_tools.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/problem_list.h"
#include "widgets/panels/playback/step_caption.h"
#include "widgets/panels/playback/transport.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/item_finder.h"
#include "widgets/panels/views/view_pane.h"

#include <QApplication>
#include <QBoxLayout>
#include <QMenuBar>
#include <QSettings>
#include <QSplitter>

namespace chartwright {
namespace {

/// The sizes of a splitter with a name are saved.
QSplitter* splitterOf(const char* name, Qt::Orientation orientation,
                      std::initializer_list<std::pair<QWidget*, int>> parts) {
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

QWidget* stackOf(std::initializer_list<std::pair<QWidget*, int>> parts) {
    auto* stack = new QWidget;
    auto* layout = new QVBoxLayout(stack);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (const auto& [widget, stretch] : parts) {
        layout->addWidget(widget, stretch);
    }
    return stack;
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

} // namespace

QList<int> MainWindow::numbersIn(const std::string& text) {
    QList<int> numbers;
    for (const QString& number : QString::fromStdString(text).split(' ', Qt::SkipEmptyParts)) {
        numbers += std::clamp(number.toInt(), 0, 100'000);
    }
    return numbers;
}

void MainWindow::layOutPanels() {
    viewSplitter_ = splitterOf("views", Qt::Vertical, {{comparer_, 55}, {pane(Place::result), 45}});
    grammarColumn_ =
        splitterOf("left", Qt::Vertical,
                   {{stackOf({{editor_, 1}, {editorTools_, 0}, {encodingBar_, 0}}), 80}, {problems_, 20}});
    stepColumn_ = splitterOf("right", Qt::Vertical, {{pane(Place::step), 40}, {pane(Place::detail), 60}});
    columns_ = splitterOf(
        "columns", Qt::Horizontal,
        {{splitterOf("", Qt::Vertical, {{startPage_, 100}, {lesson_, 62}, {grammarColumn_, 38}}), 190},
         {stackOf({{viewSplitter_, 1}, {caption_, 0}, {finder_, 0}}), 580},
         {splitterOf("", Qt::Vertical, {{exercise_, 100}, {drive_, 45}, {stepColumn_, 55}}), 230}});
    setCentralWidget(stackOf({{inputBar_, 0}, {columns_, 1}, {transport_, 0}}));

    deskSizes_ = {{"splitter columns", "1900 5800 2300"}, {"splitter views", "5500 4500"}};
    QWidget* last = nullptr;
    chainTabs(centralWidget(), last);
    for (const ViewPane* each : panes_) {
        connect(each, &ViewPane::settled, this, &MainWindow::fitViews, Qt::QueuedConnection);
    }
    for (const Place place : {Place::work, Place::result}) {
        connect(pane(place), &ViewPane::roomRequested, this, [this, place] { toggleRoom(place); });
        // At the desk, the lower tabs stay where they are while the user goes through them.
        connect(pane(place), &ViewPane::viewChanged, this, [this, place] {
            wantsFitting_ = wantsFitting_ || place == Place::work || arrangement_ != Arrangement();
        });
    }
    connect(viewSplitter_, &QSplitter::splitterMoved, this,
            [this] { isDividedByHand_ = isDividedByHand_ || arrangement_ == Arrangement(); });
    connect(&cursor_, &Cursor::recordingChanged, this,
            [this](bool continues) { wantsFitting_ = wantsFitting_ || !continues; });
}

bool MainWindow::isShown(Place place) const {
    const bool isNarrow = place == Place::step || place == Place::detail;
    if (drive_->isActive() || exercise_->kind() != nullptr) {
        // The step and the agenda would give the answers away.
        if (isNarrow) {
            return place == Place::detail && drive_->isActive();
        }
    } else if (comparer_->isActive() && isNarrow) {
        return false;
    }
    return shown_.empty() ? !isNarrow || !isPresenting_ : std::ranges::count(shown_, place) > 0;
}

void MainWindow::magnify() {
    const double factor = isPresenting_ ? std::clamp(height() / 560.0, 1.2, 4.0) : 1;
    const bool animates = isPresenting_ && findChild<QAction*>("Transitions")->isChecked();
    for (const Place place : {Place::work, Place::result, Place::step, Place::detail}) {
        pane(place)->setMagnification(factor);
        pane(place)->canvas()->setAnimated(animates);
    }
    comparer_->rivalPane()->canvas()->setAnimated(animates);
    comparer_->setMagnification(factor);
    caption_->setMagnification(factor);
    QFont font = QApplication::font();
    font.setPointSizeF(font.pointSizeF() * (isPresenting_ ? 1.1 * factor : 1));
    columns_->setFont(font);
}

void MainWindow::arrange() {
    noteDeskSizes();
    if (!lesson_->isActive() && !isPresenting_) {
        shown_.clear();
    }
    for (const Place place : {Place::work, Place::result, Place::step, Place::detail}) {
        pane(place)->setWanted(isShown(place));
    }
    magnify();
    const bool asks = exercise_->kind() != nullptr;
    const bool showsStart = showsStartPage_ && !isPresenting_;
    const bool hasText = showsStart || lesson_->isActive();
    const bool hasStep = isShown(Place::step) || isShown(Place::detail);
    const bool hasGrammar = !showsStart && (!isPresenting_ || asks);
    const bool hasCoach = asks || drive_->isActive();
    menuBar()->setMaximumHeight(isPresenting_ ? 0 : QWIDGETSIZE_MAX); // hidden, it would lose its shortcuts
    inputBar_->setVisible(!isPresenting_);
    transport_->setVisible(!isPresenting_);
    startPage_->setVisible(showsStart);
    lesson_->setVisible(lesson_->isActive() && !showsStart);
    lesson_->showControls(!isPresenting_);
    grammarColumn_->setVisible(hasGrammar);
    comparer_->setVisible(isShown(Place::work));
    caption_->setVisible(!isShown(Place::step) && !hasCoach && !comparer_->isActive());
    exercise_->setVisible(asks);
    drive_->setVisible(drive_->isActive());
    stepColumn_->setVisible(hasStep);
    columns_->widget(0)->setVisible(hasText || hasGrammar);
    columns_->widget(1)->setVisible(isShown(Place::work) || isShown(Place::result));
    columns_->widget(2)->setVisible(hasStep || hasCoach);
    for (const char* name : {"Go on", "Go back"}) {
        findChild<QAction*>(name)->setEnabled(isPresenting_ || lesson_->isActive());
    }
    findChild<QAction*>("Compare two algorithms")->setChecked(comparer_->isActive());
    findChild<QAction*>("Drive it yourself")->setChecked(drive_->isActive());
    findChild<QAction*>("Present")->setChecked(isPresenting_);

    // Text wants wider columns than the desk has, which gets its own back afterwards.
    const Arrangement wanted{showsStart, lesson_->isActive(), asks, drive_->isActive(),
                             !hasStep,   isPresenting_};
    if (std::exchange(arrangement_, wanted) == wanted) {
        return;
    }
    if (wanted == Arrangement()) {
        restoreDeskSizes();
    } else {
        const int left = (hasText || hasGrammar ? 1800 : 0) + (hasText ? 800 : 0);
        const int right = (hasStep || hasCoach ? 1 : 0) * (isPresenting_ ? 2800 : 2400);
        columns_->setSizes({std::max(left, 1), 10'000 - left - right, std::max(right, 1)});
        // An exercise has a short text, and needs the grammar.
        static_cast<QSplitter*>(columns_->widget(0))
            ->setSizes({1000, asks ? 3600 : 6200, asks ? 6400 : 3800});
    }
    wantsFitting_ = true;
    QTimer::singleShot(0, this, &MainWindow::fitViews);
}

void MainWindow::noteDeskSizes() {
    if (arrangement_ != Arrangement() || !isVisible()) {
        return;
    }
    deskSizes_["side-by-side"] = findChild<QAction*>("Views side by side")->isChecked() ? "on" : "off";
    for (const QSplitter* splitter : findChildren<QSplitter*>()) {
        if (!splitter->objectName().isEmpty()) {
            std::string& text = deskSizes_["splitter " + splitter->objectName().toStdString()] = "";
            for (const int size : splitter->sizes()) {
                text += std::to_string(size) + " ";
            }
        }
    }
}

void MainWindow::restoreDeskSizes() {
    if (arrangement_ != Arrangement()) {
        return;
    }
    auto* sideBySide = findChild<QAction*>("Views side by side");
    if (const auto found = deskSizes_.find("side-by-side"); found != deskSizes_.end()) {
        sideBySide->setChecked(found->second == "on");
    }
    viewSplitter_->setOrientation(sideBySide->isChecked() ? Qt::Horizontal : Qt::Vertical);
    for (QSplitter* splitter : findChildren<QSplitter*>()) {
        const auto found = deskSizes_.find("splitter " + splitter->objectName().toStdString());
        QList<int> sizes = found == deskSizes_.end() ? QList<int>() : numbersIn(found->second);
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

void MainWindow::toggleRoom(Place place) {
    isDividedByHand_ = !viewSplitter_->sizes().contains(0);
    viewSplitter_->setSizes(
        isDividedByHand_ ? QList{place == Place::work ? 1 : 0, place == Place::work ? 0 : 1} : QList{1, 1});
    wantsFitting_ = !isDividedByHand_;
    fitViews();
}

/// Divides the room so that both views have about the same zoom. A lesson or a presentation also puts them
/// side by side, if that lets them be larger.
void MainWindow::fitViews() {
    if (!wantsFitting_ || std::ranges::any_of(panes_, &ViewPane::isBusy) || !cursor_.recording() ||
        stopIsDue_) {
        return;
    }
    wantsFitting_ = false;
    const bool isFree = isPresenting_ || lesson_->isActive();
    if (!isFree && isDividedByHand_ && !comparer_->isActive()) {
        return;
    }
    const auto sizeOf = [&](Place place) {
        const QSizeF size = pane(place)
                                ->canvas()
                                ->diagram()
                                .bounds.size()
                                .expandedTo({160, isFree || comparer_->isActive() ? 160.0 : 220.0})
                                .boundedTo({1300, 520});
        return place == Place::work && comparer_->isActive() ? QSizeF(2 * size.width(), size.height() + 70)
                                                             : size;
    };
    const QSizeF work = sizeOf(Place::work) + QSizeF(16, 50);
    const QSizeF result = sizeOf(Place::result) + QSizeF(16, 50);
    const QSizeF room = viewSplitter_->size();
    const double stacked = std::min(room.width() / std::max(work.width(), result.width()),
                                    room.height() / (work.height() + result.height()));
    const double beside = std::min(room.width() / (work.width() + result.width()),
                                   room.height() / std::max(work.height(), result.height()));
    const bool isBeside =
        !comparer_->isActive() &&
        (isFree ? beside > stacked : findChild<QAction*>("Views side by side")->isChecked());
    viewSplitter_->setOrientation(isBeside ? Qt::Horizontal : Qt::Vertical);
    double share = isBeside ? work.width() / (work.width() + result.width())
                            : work.height() / (work.height() + result.height());
    // If they cannot both be whole and readable, at least the smaller one is.
    const double leastZoom = comparer_->isActive() ? 0.85 : 0.68;
    constexpr double trimmings = 40;
    if (!isBeside && room.height() / (work.height() + result.height()) < leastZoom) {
        const double smaller = std::min(
            (leastZoom * std::min(work.height(), result.height()) + trimmings) / room.height(), 0.55);
        share = work.height() < result.height() ? smaller : 1 - smaller;
    }
    viewSplitter_->setSizes({qRound(10'000 * share), qRound(10'000 * (1 - share))});
}

void MainWindow::present(bool presents) {
    if (std::exchange(isPresenting_, presents) == presents) {
        return;
    }
    noteDeskSizes();
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, presents));
    const Place focused = activePlace();
    if (presents && !lesson_->isActive() && focused != Place::work) {
        shown_ = {Place::work, focused};
    }
    arrange();
    exercise_->kind() ? exercise_->setFocus()
                      : pane(isShown(focused) ? focused : Place::work)->canvas()->setFocus();
}

void MainWindow::presentViews(std::size_t count) {
    const Place focused = activePlace();
    shown_ = {focused, focused == Place::work ? Place::result : Place::work};
    shown_.resize(count);
    wantsFitting_ = true;
    arrange();
}

void MainWindow::showStartPage(bool shows) {
    showsStartPage_ = shows;
    arrange();
}

void MainWindow::reveal(const std::string& view) {
    const Place place = view == "suite" ? Place::result : Place::detail;
    if (!isShown(place)) {
        shown_ = {Place::work, place};
        place == Place::detail ? endActivity() : arrange();
    }
    showView(view);
}

void MainWindow::resizeEvent(QResizeEvent* event) {
    QMainWindow::resizeEvent(event);
    if (isPresenting_) {
        arrange();
    }
    wantsFitting_ = true;
    QTimer::singleShot(0, this, &MainWindow::fitViews);
}

void MainWindow::rememberLayout() {
    present(false);
    noteDeskSizes();
    QSettings settings;
    settings.setValue("window/geometry", saveGeometry());
    settings.setValue("window/dividedByHand", isDividedByHand_);
    for (const auto& [key, value] : deskSizes_) {
        settings.setValue("layout/" + QString::fromStdString(key), QString::fromStdString(value));
    }
}

void MainWindow::recallLayout() {
    QSettings settings;
    restoreGeometry(settings.value("window/geometry").toByteArray());
    isDividedByHand_ = settings.value("window/dividedByHand").toBool();
    settings.beginGroup("layout");
    for (const QString& key : settings.childKeys()) {
        deskSizes_[key.toStdString()] = settings.value(key).toString().toStdString();
    }
    restoreDeskSizes();
}

} // namespace chartwright
