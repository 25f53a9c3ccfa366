#include "app/window/arrangement.h"

#include "app/window/debugging/suite_panel.h"
#include "app/window/files/figure_page.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/playback/step_caption.h"
#include "widgets/panels/views/canvas.h"

#include <QApplication>
#include <QFontInfo>
#include <QPointer>
#include <QScopedValueRollback>
#include <QScreen>
#include <QSettings>

namespace chartwright {
namespace {

constexpr std::array<std::string_view, 3> kindNames{"step", "debug", "figure"};
constexpr std::array allPlaces{Place::work, Place::result, Place::step, Place::detail};
/// The editor's width in Debug, in characters.
constexpr int leastColumns = 64;
/// In pixels, with its tabs.
constexpr int leastResultHeight = 305;

/// A sample is there to be stepped through, and so is a run of which the command line wants to see the work.
Arrangement::Kind kindFor(const Opening& opening, const std::string& saved, const GrammarNotes& notes) {
    const auto* const named =
        std::ranges::find(kindNames, opening.arrangement.empty() ? saved : opening.arrangement);
    if (named != kindNames.end()) {
        return static_cast<Arrangement::Kind>(named - kindNames.begin());
    }
    const auto isPanel = [](const std::string& name) { return name == "why" || name == "suite"; };
    const bool steps = opening.views.empty()
                           ? opening.step || !opening.algorithm.empty() || !notes.teaches.empty()
                           : !std::ranges::all_of(opening.views, isPanel);
    return steps || opening.isForLesson ? Arrangement::Kind::step : Arrangement::Kind::debug;
}

} // namespace

Arrangement::Arrangement(QMainWindow* window, const Panels& panels, Session& session, PaneGroup& panes,
                         Activities& activities, const Actions& actions)
    : window_(window), panels_(panels), session_(session), panes_(panes), activities_(activities),
      actions_(actions), desk_(new Desk), caption_(new StepCaption(&session.cursor())) {
    addPanels();
    window->setCentralWidget(
        stack(new QWidget, {panels.inputBar, {desk_, 1}, caption_, panels.finder, panels.playback}));
    window->installEventFilter(this);
    connectSession();
    connectControls();
}

void Arrangement::addPanels() {
    const auto addClosable = [this](QWidget* panel, const char* name, const QString& title) {
        desk_->add(panel, name, title, true);
        QAction* action = actions_.panelsMenu->addAction(title);
        action->setObjectName(QString("Panel: ") + name);
        action->setCheckable(true);
        connect(action, &QAction::triggered, this,
                [this, panel](bool isOn) { isOn ? reveal(panel) : wish(panel, false); });
        closable_[panel] = {name, action};
    };
    addClosable(panelOf(Place::work), "work", tr("The parser's work"));
    addClosable(panelOf(Place::result), "result", tr("The parses"));
    addClosable(panelOf(Place::step), "step", tr("This step"));
    addClosable(panelOf(Place::detail), "detail", tr("Agenda, inspector and Why?"));
    addClosable(panels_.grammar, "grammar", tr("Grammar"));
    addClosable(panels_.suite, "suite", tr("Test suite"));
    // These have buttons of their own that end them.
    desk_->add(panels_.startPage, "start", tr("Start page"), false);
    desk_->add(panels_.lesson, "lesson", tr("Lesson"), false);
    desk_->add(activities_.exercise(), "exercise", tr("Exercise"), false);
    desk_->add(activities_.drive(), "drive", tr("Driving"), false);
    desk_->add(panels_.page, "page", tr("Figure"), false);
}

void Arrangement::connectSession() {
    const Cursor& cursor = session_.cursor();
    connect(&session_, &Session::opened, this, &Arrangement::follow);
    connect(&session_, &Session::ready, this, [this](const Opening& opening) {
        if (opening.workspace && kind_ == Kind::figure) {
            reveal(SavedLayout::read(opening.workspace->layout).figure);
        }
        for (const std::string& name : opening.views) {
            reveal(name);
        }
    });
    connect(&session_, &Session::inputChanged, this, [this] { isStepping_ = false; });
    connect(&session_, &Session::viewsChanged, this, &Arrangement::update);
    connect(&cursor, &Cursor::changed, this, [this, &cursor] {
        isStepping_ = isStepping_ || cursor.step() < cursor.end();
        positions_ = cursor.recording() ? cursor.recording()->run().lattice().vertexCount() : positions_;
        if (std::ranges::any_of(allPlaces,
                                [&](Place at) { return isWanted(at) != panes_[at]->isWanted(); })) {
            update();
        }
    });
    connect(panes_[Place::detail], &ViewPane::viewChanged, this, &Arrangement::update, Qt::QueuedConnection);
    connect(panels_.suite, &QWidget::windowTitleChanged, this, &Arrangement::update);
    connect(&activities_, &Activities::begun, this, [this] { kind_ = Kind::step; });
    connect(&activities_, &Activities::changed, this, &Arrangement::update);
    connect(panels_.lesson, &LessonPlayer::stopRefused, this, &Arrangement::update);
    connect(panels_.lesson, &LessonPlayer::stopEntered, this, [this] {
        // Each stop says which panels it wants.
        layout_.wishes.erase("lesson");
        layout_.wishes.erase("talk");
        choose(Kind::step);
    });
}

void Arrangement::connectControls() {
    const auto on = [this](const QAction* action, auto slot) {
        connect(action, &QAction::triggered, this, slot);
    };
    on(actions_.arrangeForStep, [this] { choose(Kind::step); });
    on(actions_.arrangeForDebug, [this] { choose(Kind::debug); });
    on(actions_.arrangeForFigure, [this] { choose(Kind::figure); });
    on(actions_.floatPanel, [this] { desk_->toggleFloating(QApplication::focusWidget()); });
    on(actions_.resetArrangement, [this] { reset(); });
    on(actions_.startPage, [this] { showStartPage(!showsStartPage_); });
    on(actions_.present, [this](bool isOn) { present(isOn); });
    on(actions_.transitions, [this] { magnify(); });
    on(actions_.onlyThisView, [this] { toggleRoom(panes_.activePlace()); });
    on(actions_.sideBySide, [this] {
        desk_->setPlacing(planName(), {});
        update();
    });
    connect(desk_, &Desk::closeRequested, this, [this](const QWidget* panel) {
        if (closable_.contains(panel)) {
            wish(panel, false);
        }
    });
    connect(panels_.page, &FigurePage::closeRequested, this, [this] { choose(beforePage_); });
    for (const Place place : {Place::work, Place::result}) {
        connect(panes_[place], &ViewPane::roomRequested, this, [this, place] { toggleRoom(place); });
    }
}

void Arrangement::follow(const Opening& opening) {
    // What was opened for the last grammar may have nothing to say of this one.
    for (auto& [plan, wishes] : layout_.wishes) {
        std::erase_if(wishes, [](const auto& wish) { return wish.second; });
    }
    SavedLayout saved =
        SavedLayout::read(opening.workspace ? opening.workspace->layout : PaneState::Layout());
    layout_.workShare = saved.workShare;
    if (!saved.arrangement.empty()) {
        if (!saved.size.isEmpty() && !isPresenting_) {
            window_->resize(
                saved.size.boundedTo(window_->screen()->availableSize().expandedTo(window_->size())));
        }
        actions_.sideBySide->setChecked(saved.isSideBySide);
        // The user's other arrangements stay as they are.
        layout_.wishes[saved.arrangement] = saved.wishes[saved.arrangement];
        desk_->setPlacing(saved.arrangement, saved.placings[saved.arrangement]);
    }
    isStepping_ = false;
    showsStartPage_ = false;
    needsFrontTab_ = true;
    kind_ = kindFor(opening, saved.arrangement, readNotes(*session_.grammarText()));
    update();
}

void Arrangement::reset() {
    layout_.wishes.erase(planName());
    layout_.workShare.reset();
    actions_.sideBySide->setChecked(false);
    desk_->setPlacing(planName(), {});
    update();
}

void Arrangement::choose(Kind kind) {
    if (kind == Kind::figure && kind_ != Kind::figure) {
        ViewPane* active = panes_[panes_.activePlace()];
        showOnPage(active->view() != nullptr ? active : panes_[Place::result]);
        return;
    }
    needsFrontTab_ = needsFrontTab_ || (kind != kind_ && kind_ != Kind::figure && !activities_.needs());
    const bool leavesPage = std::exchange(kind_, kind) == Kind::figure && kind != Kind::figure;
    showStartPage(false);
    // Figure will then come back with the same view.
    if (Canvas* canvas = panels_.page->pane()->canvas(); leavesPage && canvas->isVisible()) {
        canvas->setFocus();
    }
}

void Arrangement::showOnPage(ViewPane* pane) {
    present(false);
    panels_.page->follow(pane);
    beforePage_ = kind_ == Kind::figure ? beforePage_ : kind_;
    kind_ = Kind::figure;
    showStartPage(false);
    focusView();
}

std::string Arrangement::planName() const {
    if (isPresenting_) {
        return "talk";
    }
    const Kind kind = showsStartPage_ ? Kind::step : kind_;
    return std::string(kind == Kind::step && panels_.lesson->isActive() && !showsStartPage_
                           ? "lesson"
                           : kindNames.at(static_cast<std::size_t>(kind)));
}

Desk::Plan Arrangement::plan() const {
    const std::string name = planName();
    const auto shared = [](QWidget* panel, int share) { return Desk::Slot{panel, {0, share}}; };
    const int width = window_->width();
    const bool compares = activities_.comparison()->isActive();
    const bool hasText = showsStartPage_ || panels_.lesson->isActive();
    // In large type, the pictures of a short sentence need more height than half a screen.
    const bool isBeside =
        !compares && (actions_.sideBySide->isChecked() || (isPresenting_ && !hasText && positions_ <= 6));
    // A toy's chart is taller than its forest; the tree of a real sentence is not.
    const int forLonger = positions_ > 11 || isPresenting_ ? 50 : 56;
    const int usual = positions_ <= 6 ? 62 : forLonger;
    const int most = isBeside || isPresenting_
                         ? 100
                         : std::max(50, 100 - 100 * leastResultHeight / std::max(desk_->height(), 1));
    const int workShare = layout_.workShare.value_or(compares ? 62 : std::min(usual, most));
    const Desk::Slot work = shared(panelOf(Place::work), workShare);
    const Desk::Slot result = shared(panelOf(Place::result), 100 - workShare);
    const Desk::Slot page = shared(panels_.page, 200);
    const Desk::Slot step = shared(panelOf(Place::step), 35);
    const Desk::Slot detail = shared(panelOf(Place::detail), 37);
    const Desk::Slot exercise = shared(activities_.exercise(), 60);
    const Desk::Slot drive = shared(activities_.drive(), 40);
    const Desk::Slot suite = shared(panels_.suite, 40);
    Desk::Band texts{{width * (isPresenting_ ? 25 : 22) / 100},
                     {shared(panels_.startPage, 100), shared(panels_.lesson, isPresenting_ ? 52 : 66)}};

    // The parse has the whole width, under its sentence.
    if (name == "debug") {
        const Desk::Slot grammar{panels_.grammar, {panels_.editor->widthFor(leastColumns), 6}};
        texts.parts.insert(texts.parts.end(), {grammar, step, detail, suite, exercise, drive});
        return {name, Qt::Vertical, {{{0, 58}, {work, result, page}}, {{0, 42}, texts.parts}}};
    }
    Desk::Band side{
        {isPresenting_ ? width * 27 / 100 : std::clamp(width * (hasText ? 22 : 24) / 100, 260, 440)},
        {exercise, drive, step, detail}};
    (name == "lesson" || name == "talk" ? texts : side).parts.push_back(shared(panels_.grammar, 38));
    side.parts.push_back(suite);
    if (isBeside) {
        return {name, Qt::Horizontal, {texts, {work.extent, {work, page}}, {result.extent, {result}}, side}};
    }
    return {name, Qt::Horizontal, {texts, {{0, 1}, {work, result, page}}, side}};
}

QWidget* Arrangement::panelOf(Place place) const {
    return place == Place::work ? static_cast<QWidget*>(activities_.comparison()) : panes_[place];
}

std::optional<bool> Arrangement::wishFor(const QWidget* panel) const {
    const auto wishes = layout_.wishes.find(planName());
    const std::string& name = closable_.at(panel).first;
    return wishes != layout_.wishes.end() && wishes->second.contains(name)
               ? std::optional(wishes->second.at(name))
               : std::nullopt;
}

void Arrangement::wish(const QWidget* panel, bool isOpen) {
    layout_.wishes[planName()][closable_.at(panel).first] = isOpen;
    update();
}

bool Arrangement::isWanted(Place place) const {
    const std::string name = planName();
    const ViewPane& pane = *panes_[place];
    // Before there is an algorithm, the two large panes say why.
    if (pane.offered().empty() && (isNarrow(place) || session_.algorithm() != nullptr)) {
        return false;
    }
    if (const auto needs = activities_.needs(); needs && isNarrow(place)) {
        return place == Place::detail && needs->agenda && name != "figure";
    }
    if (const auto wished = wishFor(panelOf(place))) {
        return *wished;
    }
    if (name == "lesson" || name == "talk") {
        return panes_.chosen().empty() ? !isNarrow(place) || !isPresenting_
                                       : std::ranges::count(panes_.chosen(), place) > 0;
    }
    if (name == "debug") {
        return place == Place::step ? isStepping_ : place != Place::work || activities_.needs();
    }
    const bool hasDetails = pane.view() == nullptr || session_.cursor().selected() != none<ItemId>;
    return name == "step" && (!isNarrow(place) || isStepping_ || (place == Place::detail && hasDetails));
}

std::vector<QWidget*> Arrangement::wantedPanels() const {
    const std::string name = planName();
    const auto needs = activities_.needs();
    const bool hasStartPage = showsStartPage_ && !isPresenting_;
    const bool hasPage = name == "figure";
    const bool hasLesson = panels_.lesson->isActive() && !hasStartPage && !hasPage;
    // In a presentation it stands under the lesson's text, where it takes no room from the figures.
    const bool hasGrammar =
        isPresenting_ ? hasLesson || (needs && needs->grammar) : !hasStartPage && !hasPage;
    const std::vector<std::pair<QWidget*, bool>> others{
        {panels_.startPage, hasStartPage},
        {panels_.lesson, hasLesson},
        {panels_.page, hasPage},
        {activities_.exercise(), activities_.exercise()->isActive() && !hasPage},
        {activities_.drive(), activities_.drive()->isActive() && !hasPage},
        {panels_.grammar, wishFor(panels_.grammar).value_or(hasGrammar)},
        {panels_.suite, wishFor(panels_.suite).value_or(name == "debug" && panels_.suite->hasCases())}};
    std::vector<QWidget*> wanted;
    for (const auto& [panel, isShown] : others) {
        if (isShown) {
            wanted.push_back(panel);
        }
    }
    for (const Place place : allPlaces) {
        if (isWanted(place)) {
            wanted.push_back(panelOf(place));
        }
    }
    return wanted;
}

void Arrangement::magnify() {
    const double factor = isPresenting_ ? std::clamp(window_->height() / 560.0, 1.2, 4.0) : 1;
    // A lesson chooses the views itself.
    const bool hasTabs = !isPresenting_ || !panels_.lesson->isActive();
    const bool animates = isPresenting_ && actions_.transitions->isChecked();
    for (ViewPane* pane : panes_) {
        pane->setMagnification(factor);
        pane->showTabs(hasTabs);
        pane->canvas()->setAnimated(animates);
    }
    activities_.comparison()->rivalPane()->canvas()->setAnimated(animates);
    activities_.comparison()->rivalPane()->showTabs(hasTabs);
    activities_.comparison()->setMagnification(factor);
    caption_->setMagnification(factor);
    // The prose is as large as the least lettering of the figures, and no larger.
    const QFont usual = QApplication::font();
    const double pixels = ProsePanel::enlargement * usual.pointSizeF() * window_->logicalDpiY() / 72;
    const double prose = isPresenting_ ? std::floor(ViewPane::letteringAt(factor)) / pixels : 1;
    desk_->setFont(restyled(usual, prose));
    panels_.editor->setPointSize(prose * usual.pointSizeF());
}

// A panel that comes can enlarge a small window, which asks for an update while Qt is still showing that
// panel.
void Arrangement::update() {
    isUpdateDue_ = true;
    if (!isUpdating_) {
        const QScopedValueRollback updating(isUpdating_, true);
        while (std::exchange(isUpdateDue_, false)) {
            layPanels();
        }
    }
}

void Arrangement::layPanels() {
    const QPointer<QWidget> focused = window_->focusWidget();
    if (!panels_.lesson->isActive() && !isPresenting_) {
        panes_.choose({});
    }
    if (needsFrontTab_ && !panes_[Place::detail]->offered().empty()) {
        needsFrontTab_ = false;
        const bool hasFailed = session_.wholeRun() && session_.wholeRun()->forest().empty() && !isStepping_;
        const std::string first = panes_[Place::detail]->offered().front()->name;
        panes_[Place::detail]->showView(kind_ == Kind::debug || hasFailed ? "why" : first);
    }
    magnify();
    // Hidden, the menu bar would lose its shortcuts.
    actions_.bar->setMaximumHeight(isPresenting_ ? 0 : QWIDGETSIZE_MAX);
    panels_.inputBar->setVisible(!isPresenting_);
    panels_.playback->setVisible(!isPresenting_);
    panels_.lesson->showControls(!isPresenting_);
    const Desk::Plan now = plan();
    caption_->setVisible((now.name == "lesson" || now.name == "talk") && !isWanted(Place::step) &&
                         !activities_.needs());
    desk_->lay(now, wantedPanels());
    desk_->showGrips(!isPresenting_);
    for (const Place place : allPlaces) {
        panes_[place]->setWanted(isWanted(place));
    }

    for (const auto& [panel, entry] : closable_) {
        entry.second->setChecked(desk_->shows(panel));
    }
    std::array{actions_.arrangeForStep, actions_.arrangeForDebug, actions_.arrangeForFigure}
        .at(static_cast<std::size_t>(kind_))
        ->setChecked(true);
    actions_.goOn->setEnabled(isPresenting_ || panels_.lesson->isActive());
    actions_.goBack->setEnabled(actions_.goOn->isEnabled());
    actions_.compare->setChecked(activities_.comparison()->isActive());
    actions_.drive->setChecked(activities_.drive()->isActive());
    actions_.present->setChecked(isPresenting_);

    if (std::exchange(chainedPlan_, now.name) != now.name) {
        QWidget* last = nullptr;
        chainTabs(panels_.inputBar, last);
        for (const Desk::Band& band : now.bands) {
            for (const Desk::Slot& slot : band.parts) {
                chainTabs(slot.panel, last);
            }
        }
        chainTabs(panels_.finder, last);
        chainTabs(panels_.playback, last);
    }
    // Qt would hand the focus to whatever comes next, and the keys that step might then type.
    if (focused && focused != window_->focusWidget()) {
        focused->isVisible() ? focused->setFocus() : focusView();
    }
}

void Arrangement::focusView() {
    QWidget* canvas = panes_[panes_.activePlace()]->canvas();
    (desk_->shows(panels_.page) ? panels_.page : canvas)->setFocus();
}

void Arrangement::toggleRoom(Place place) {
    const QWidget* other = panelOf(place == Place::result ? Place::work : Place::result);
    wish(other, !desk_->shows(other));
}

void Arrangement::present(bool presents) {
    if (isPresenting_ == presents) {
        return;
    }
    const Place focused = panes_.activePlace();
    if (presents && !panels_.lesson->isActive()) {
        const bool isAlone = !isNarrow(focused) && planName() == "step" &&
                             panes_[Place::work]->isWanted() != panes_[Place::result]->isWanted();
        panes_.choose(isAlone ? std::vector{focused}
                              : std::vector{Place::work, isNarrow(focused) ? focused : Place::result});
    }
    isPresenting_ = presents;
    layout_.wishes.erase("talk");
    window_->setWindowState(window_->windowState().setFlag(Qt::WindowFullScreen, presents));
    update();
    if (activities_.exercise()->isActive()) {
        activities_.exercise()->setFocus();
    } else {
        focusView();
    }
}

bool Arrangement::takeKey(int key) {
    if (key == Qt::Key_Escape && (isPresenting_ || kind_ == Kind::figure)) {
        isPresenting_ ? present(false) : choose(beforePage_);
        return true;
    }
    if (isPresenting_ && (key == Qt::Key_1 || key == Qt::Key_2)) {
        const Place focused = panes_.activePlace();
        const Place other = focused == Place::work ? Place::result : Place::work;
        panes_.choose(key == Qt::Key_1 ? std::vector{focused} : std::vector{focused, other});
        layout_.wishes.erase("talk");
        update();
        return true;
    }
    return false;
}

void Arrangement::showStartPage(bool shows) {
    showsStartPage_ = shows;
    update();
}

void Arrangement::reveal(QWidget* panel) {
    if (desk_->shows(panel)) {
        return;
    }
    if (panel == panels_.grammar) {
        showsStartPage_ = false;
    }
    if (activities_.needs() && (panel == panelOf(Place::step) || panel == panelOf(Place::detail))) {
        activities_.end();
    }
    wish(panel, true);
}

bool Arrangement::reveal(const std::string& name) {
    if (name == "suite") {
        reveal(panels_.suite);
        return true;
    }
    return std::ranges::any_of(allPlaces, [&](Place place) {
        const bool hasIt = panes_[place]->showView(name);
        if (hasIt && planName() == "figure" && panes_[place]->view() != nullptr) {
            panels_.page->follow(panes_[place]);
        } else if (hasIt) {
            reveal(panelOf(place));
        }
        return hasIt;
    });
}

bool Arrangement::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        update();
    }
    return false;
}

void Arrangement::saveState(PaneState::Layout& layout) {
    layout_.arrangement = kindNames.at(static_cast<std::size_t>(kind_));
    layout_.size = window_->size();
    layout_.isSideBySide = actions_.sideBySide->isChecked();
    layout_.figure = panels_.page->viewName();
    layout_.placings = desk_->placings();
    layout_.write(layout);
}

void Arrangement::remember() {
    present(false);
    PaneState::Layout layout;
    saveState(layout);
    QSettings settings;
    settings.setValue("window/geometry", window_->saveGeometry());
    settings.remove("panels");
    for (const auto& [key, value] : layout) {
        settings.setValue("panels/" + QString::fromStdString(key), QString::fromStdString(value));
    }
}

void Arrangement::recall() {
    QSettings settings;
    window_->restoreGeometry(settings.value("window/geometry").toByteArray());
    settings.beginGroup("panels");
    PaneState::Layout layout;
    for (const QString& key : settings.childKeys()) {
        layout[key.toStdString()] = settings.value(key).toString().toStdString();
    }
    layout_ = SavedLayout::read(layout);
    actions_.sideBySide->setChecked(layout_.isSideBySide);
    for (const auto& [plan, placing] : layout_.placings) {
        desk_->setPlacing(plan, placing);
    }
}

} // namespace chartwright
