#include "widgets/panels/views/view_pane.h"

#include "widgets/figures/labels.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/wording.h"

#include <QBoxLayout>
#include <QLabel>
#include <QSpinBox>
#include <QToolButton>

namespace chartwright {

ViewPane::ViewPane(Place place, Cursor* cursor)
    : place_(place), cursor_(cursor), tabs_(new ViewTabs(place)), pager_(new QSpinBox),
      form_(new OptionsForm(this)), canvas_(new Canvas(isNarrow(place))), notice_(plainLabel()),
      noticeDelay_(250, [this] {
          notice_->setText(tr("Laying out… Esc cancels."));
          notice_->show();
      }) {
    stack(this, {makeHeader(), {canvas_, 1}, notice_});
    notice_->setContentsMargins(8, 2, 8, 3);
    notice_->setBackgroundRole(QPalette::Base);
    notice_->setForegroundRole(QPalette::PlaceholderText);
    notice_->setAutoFillBackground(true);
    notice_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    // Under a picture it keeps its line, or the room would depend on what is drawn in it.
    notice_->setVisible(!isNarrow(place));
    canvas_->setToolTips([this](const Node& node) { return toolTipOf(node); });

    connect(&figures_, &FigureWorker::drawn, this, &ViewPane::present);
    connect(&figures_.worker(), &Worker::busyChanged, this, [this](bool busy) {
        busy ? noticeDelay_.start() : noticeDelay_.stop();
        if (!busy) {
            emit settled();
        }
    });
    connect(&figures_.worker(), &Worker::failed, this, &ViewPane::fail);
    connect(tabs_, &QTabBar::currentChanged, this, &ViewPane::switchView);
    connect(tabs_, &QTabBar::tabBarDoubleClicked, this, &ViewPane::roomRequested);
    connect(canvas_, &Canvas::activated, this, &ViewPane::activate);
    connect(canvas_, &Canvas::outdated, this, &ViewPane::redraw);
    connect(canvas_, &Canvas::menuRequested, this, [this](const Node& node, QPoint position) {
        if (showsPresentRun_ && node.item != none<ItemId>) {
            emit menuRequested(node.item, position);
        }
    });
    connect(tabs_, &QTabBar::tabBarClicked, this, [this] { isTabChosen_ = true; });
    connect(form_, &OptionsForm::edited, this, &ViewPane::changeOptions);
    connect(pager_, &QSpinBox::valueChanged, this,
            [this](int rank) { changeOptions(Options().set(rankOption, static_cast<std::size_t>(rank))); });
    connect(cursor_, &Cursor::changed, this, &ViewPane::redraw);
    connect(cursor_, &Cursor::recordingChanged, this, [this](bool continues) {
        figures_.worker().cancel();
        marked_.reset();
        if (!continues) {
            showsPresentRun_ = false;
            for (auto& [view, settings] : settings_) {
                settings.forgetRun(*view);
            }
            canvas_->resetView();
        }
        showLeadingView();
        updatePager();
    });
}

QWidget* ViewPane::makeHeader() {
    pager_->setPrefix(tr("parse "));
    pager_->setAccessibleName(tr("Rank of the parse"));
    pager_->setKeyboardTracking(false);
    QWidget* head = row(new QWidget, {0, 0, 4, 0}, 0, {{tabs_, 1}, pager_});
    const auto addButton = [&](const QString& text, const QString& icon, std::function<void()> slot) {
        viewButtons_ += makeButton(this, text, icon, std::move(slot));
        head->layout()->addWidget(viewButtons_.back());
        return viewButtons_.back();
    };
    if (isNarrow(place_)) {
        form_->hide();

    } else {
        addButton(tr("Zoom out"), "zoom-out", [this] { canvas_->zoomBy(0.8); });
        addButton(tr("Zoom in"), "zoom-in", [this] { canvas_->zoomBy(1.25); });
        addButton(tr("Fit the whole picture"), "fit", [this] { canvas_->fit(); });
        form_->popUpFrom(addButton(tr("What to show"), "options", [] {}));
    }
    addButton(tr("Export this view…"), "export", [this] { emit exportRequested(); });
    return head;
}

void ViewPane::offer(const std::vector<std::string>& names) {
    const View* before = view();
    const bool hasChanged = tabs_->offer(names);
    if (hasChanged) {
        isTabChosen_ = isTabChosen_ && view() == before;
        switchView();
    }
    showLeadingView();
}

bool ViewPane::showView(const std::string& name) {
    const bool hasIt = tabs_->choose(name);
    isTabChosen_ = isTabChosen_ || hasIt;
    return hasIt;
}

void ViewPane::showLeadingView() {
    const std::vector<const View*>& offered = tabs_->offered();
    if (isTabChosen_ || !recording() || view() == nullptr ||
        std::ranges::none_of(offered, [](const View* each) { return each->leads != nullptr; })) {
        return;
    }
    const auto leader = std::ranges::find_if(
        offered, [&](const View* each) { return each->leads && each->leads(*recording()); });
    tabs_->choose((leader == offered.end() ? offered.front() : *leader)->name);
}

void ViewPane::setWanted(bool wanted) {
    if (std::exchange(isWanted_, wanted) != wanted) {
        redraw();
    }
}

void ViewPane::setMagnification(double factor) {
    canvas_->setLeastLettering(factor == 1 ? Canvas::usualLettering : letteringAt(factor));
    tabs_->setFont(factor == 1 ? QFont() : restyled(QFont(), std::sqrt(factor)));
    for (QWidget* button : std::as_const(viewButtons_)) {
        button->setVisible(factor == 1);
    }
}

void ViewPane::setMarked(std::shared_ptr<const IdVector<ItemId, bool>> marked) {
    marked_ = std::move(marked);
    redraw();
}

void ViewPane::addPanel(const QString& name, QWidget* panel) {
    panel_ = panel;
    panel->setObjectName(name);
    static_cast<QBoxLayout*>(layout())->addWidget(panel, 1);
    panel->hide();
    tabs_->setPanel(panel);
}

void ViewPane::saveState(PaneState::Layout& layout) const {
    PaneState state{view() ? view()->name : "panel", canvas_->saveState()};
    for (const View* view : tabs_->offered()) {
        state.settings[view] = settingsOf(view);
    }
    state.write(place_, layout);
}

void ViewPane::restoreState(const PaneState::Layout& layout) {
    const PaneState state = PaneState::read(place_, tabs_->offered(), layout);
    settings_ = state.settings;
    if (!state.tab.empty() && !showView(state.tab) && panel_ != nullptr) {
        showView(panel_->objectName().toStdString());
    }
    switchView();
    if (view() != nullptr) {
        canvas_->restoreState(state.canvas);
    }
}

ViewSettings ViewPane::settingsOf(const View* view) const {
    return settings_.contains(view) ? settings_.at(view) : ViewSettings();
}

ViewState ViewPane::viewState() const {
    return {cursor_->step(), cursor_->selected(), settingsOf(view()).opened, canvas_->pageWidth(),
            marked_,         canvas_->hovered()};
}

void ViewPane::setViewOptions(const View& view, const Options& options) {
    setSettings(view, {options, settingsOf(&view).opened});
}

void ViewPane::setSettings(const View& view, ViewSettings settings) {
    settings_[&view] = std::move(settings);
    switchView();
}

void ViewPane::updateViewOptions(const View& view, const Options& changes) {
    settings_[&view].options.update(changes);
    figures_.worker().cancel();
    updatePager();
    redraw();
}

void ViewPane::changeOptions(const Options& changes) {
    if (view() != nullptr) {
        updateViewOptions(*view(), changes);
    }
}

void ViewPane::switchView() {
    if (panel_ != nullptr) {
        canvas_->setVisible(!tabs_->showsPanel());
        panel_->setVisible(tabs_->showsPanel());
        for (QWidget* button : std::as_const(viewButtons_)) {
            button->setEnabled(!tabs_->showsPanel());
        }
    }
    figures_.worker().cancel();
    canvas_->resetView();
    canvas_->setAccessibleName(view() ? QString::fromStdString(view()->title) : QString());
    updatePager();
    redraw();
    emit viewChanged();
}

void ViewPane::updatePager() {
    std::vector<OptionSpec> specs = view() ? view()->options : std::vector<OptionSpec>();
    // The rival is chosen above the two runs.
    std::erase_if(specs, [](const OptionSpec& spec) { return spec.name == versusOption.name; });
    form_->setOptions(specs, viewOptions());
    const auto& recording = cursor_->recording();
    const bool pages = std::ranges::find(specs, rankOption.name, &OptionSpec::name) != specs.end();
    pager_->setVisible(pages && recording && !recording->forest().empty());
    if (pages && recording) {
        constexpr int mostPages = 99'999;
        const std::string& count = recording->derivationCount();
        const QSignalBlocker quiet(pager_);
        pager_->setRange(1, count.size() > 5 || count == "inf" ? mostPages : std::max(std::stoi(count), 1));
        pager_->setValue(static_cast<int>(form_->values()[rankOption]));
        if (const auto last = static_cast<std::size_t>(pager_->maximum());
            form_->values()[rankOption] > last) {
            settings_[view()].options.set(rankOption, last);
        }
    }
}

void ViewPane::setIdleMessage(const QString& message) {
    idleMessage_ = message;
    if (!recording()) {
        redraw();
    }
}

void ViewPane::redraw() {
    if (view() != nullptr && recording() && isWanted_) {
        figures_.draw(recording(), *view(), viewOptions(), canvas_->room(), viewState());
    } else {
        figures_.clear();
        fail(idleMessage_);
    }
}

void ViewPane::present(Diagram& diagram) {
    showsPresentRun_ = true;
    const QString notice = inWindowTerms(QString::fromStdString(diagram.notice));
    notice_->setText(notice);
    notice_->setToolTip(asToolTip(notice));
    notice_->setVisible(!notice.isEmpty() || !isNarrow(place_));
    canvas_->setMessage(tr("Nothing to show at this step."));
    canvas_->setDiagram(std::move(diagram));
    emit drawn();
}

void ViewPane::fail(const QString& message) {
    notice_->clear();
    notice_->setVisible(!isNarrow(place_) && !tabs_->showsPanel());
    canvas_->setDiagram({});
    canvas_->setMessage(inWindowTerms(message.left(1).toUpper() + message.mid(1)));
    emit drawn();
}

void ViewPane::cancel() {
    if (isBusy() && !noticeDelay_.isActive()) {
        figures_.worker().cancel();
        fail(tr("The layout was cancelled. It starts again with the next step."));
    }
}

void ViewPane::activate(const Node& node) {
    if (!showsPresentRun_) {
        return;
    }
    if (!node.opens.empty()) {
        ++settings_[view()].opened[node.opens];
        redraw();
    } else if (node.jumpsTo != never) {
        cursor_->moveTo(node.jumpsTo);
    } else {
        cursor_->select(node.item);
    }
}

QString ViewPane::toolTipOf(const Node& node) const {
    if (!showsPresentRun_ || !recording() || indexOf(node.item) >= recording()->graph().itemCount()) {
        if (!node.hint.empty()) {
            return asToolTip(QString::fromStdString(node.hint));
        }
        if (!node.opens.empty()) {
            return tr("Show more");
        }
        return node.jumpsTo == never ? QString() : tr("Go to step %L1").arg(node.jumpsTo);
    }
    const Run& run = recording()->run();
    std::string text = wholeNameOf(run, node.item).text();
    if (const auto score = run.trace().scoreAt(node.item, cursor_->step()); score && run.isWeighted()) {
        text += "\n" + nameOf(run.scoring()) + " " + formatScore(score->logScore, run.scoring(), 4);
    }
    constexpr std::array states{"\nnot found yet", "\nwaiting on the agenda", "\nfinished"};
    text += states.at(static_cast<std::size_t>(run.trace().stateAt(node.item, cursor_->step())));
    text += node.hint.empty() ? "" : "\n" + node.hint;
    text += node.look.marked ? "\nthe other run lacks it" : "";
    return asToolTip(QString::fromStdString(text));
}

} // namespace chartwright
