#include "widgets/panels/views/view_pane.h"

#include "widgets/figures/teaching/rival.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/figure_cache.h"

#include <QBoxLayout>
#include <QLabel>
#include <QSpinBox>
#include <QTabBar>
#include <QToolButton>

namespace chartwright {

ViewPane::ViewPane(Place place, Cursor* cursor, QWidget* parent)
    : QWidget(parent), place_(place), cursor_(cursor), tabs_(new QTabBar), pager_(new QSpinBox),
      form_(new OptionsForm(this)), canvas_(new Canvas(place == Place::step || place == Place::detail)),
      notice_(plainLabel()), figures_(std::make_shared<FigureCache>()) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(makeHeader(place == Place::step || place == Place::detail));
    layout->addWidget(canvas_, 1);
    layout->addWidget(notice_);
    notice_->setContentsMargins(8, 2, 8, 3);
    notice_->setBackgroundRole(QPalette::Base);
    notice_->setForegroundRole(QPalette::PlaceholderText);
    notice_->setAutoFillBackground(true);
    notice_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    notice_->hide();
    canvas_->setToolTips([this](const Node& node) { return toolTipOf(node); });

    patience_.setSingleShot(true);
    patience_.setInterval(250);
    connect(&patience_, &QTimer::timeout, this, [this] {
        notice_->setText(tr("Laying out… Esc cancels."));
        notice_->show();
    });
    connect(&worker_, &Worker::busyChanged, this, [this](bool busy) {
        busy ? patience_.start() : patience_.stop();
        if (!busy) {
            emit settled();
        }
    });
    connect(&worker_, &Worker::failed, this, &ViewPane::fail);
    connect(tabs_, &QTabBar::currentChanged, this, &ViewPane::switchView);
    connect(tabs_, &QTabBar::tabBarDoubleClicked, this, &ViewPane::roomRequested);
    connect(canvas_, &Canvas::activated, this, &ViewPane::activate);
    connect(canvas_, &Canvas::pageWidthChanged, this, &ViewPane::redraw);
    connect(form_, &OptionsForm::edited, this, [this](const QString& name, const QString& value) {
        setOption(name.toStdString(), value.toStdString());
    });
    connect(pager_, &QSpinBox::valueChanged, this,
            [this](int rank) { setOption("rank", std::to_string(rank)); });
    connect(cursor_, &Cursor::changed, this, &ViewPane::redraw);
    connect(cursor_, &Cursor::recordingChanged, this, [this](bool continues) {
        worker_.cancel();
        marked_.reset();
        if (!continues) {
            showsPresentRun_ = false;
            settings_.forgetRun();
            canvas_->resetView();
        }
        updatePager();
    });
}

QHBoxLayout* ViewPane::makeHeader(bool isNarrow) {
    constexpr std::array names{"The parser's work", "Its results", "The step", "Details"};
    tabs_->setAccessibleName(tr(names.at(static_cast<std::size_t>(place_))));
    tabs_->setDocumentMode(true);
    tabs_->setExpanding(false);
    tabs_->setDrawBase(false);
    pager_->setPrefix(tr("parse "));
    pager_->setAccessibleName(tr("Rank of the parse"));
    pager_->setKeyboardTracking(false);
    auto* header = new QHBoxLayout;
    header->setContentsMargins(0, 0, 4, 0);
    header->addWidget(tabs_, 1);
    header->addWidget(pager_);
    const auto addButton = [&](const QString& text, const QString& icon, std::function<void()> slot) {
        viewButtons_ += makeButton(this, text, icon, std::move(slot));
        header->addWidget(viewButtons_.back());
    };
    if (isNarrow) {
        form_->hide();
    } else {
        addButton(tr("Zoom out"), "zoom-out", [this] { canvas_->zoomBy(0.8); });
        addButton(tr("Zoom in"), "zoom-in", [this] { canvas_->zoomBy(1.25); });
        addButton(tr("Fit the whole picture"), "fit", [this] { canvas_->fit(); });
        QToolButton* options = buttonFor(makeAction(this, tr("What to show"), "options"));
        form_->popUpFrom(options);
        header->addWidget(options);
        viewButtons_ += options;
    }
    addButton(tr("Export this view…"), "export", [this] { emit exportRequested(); });
    return header;
}

void ViewPane::offer(const std::vector<std::string>& names) {
    std::vector<const View*> views;
    for (const std::string& name : names) {
        if (const View& view = viewNamed(name); view.place == place_) {
            views.push_back(&view);
        }
    }
    setVisible(isWanted_ && !views.empty());
    if (views == offered_) {
        return;
    }
    // The tab stays, unless the algorithm leads with a view that was not on offer before.
    const bool leadsWithNews = !views.empty() && std::ranges::find(offered_, views.front()) == offered_.end();
    const auto kept = leadsWithNews ? views.end() : std::ranges::find(views, view());
    const bool showsPanel = panel_ != nullptr && !offered_.empty() && view() == nullptr;
    const auto current = static_cast<int>(kept == views.end() && !showsPanel ? 0 : kept - views.begin());
    {
        const QSignalBlocker quiet(tabs_);
        while (tabs_->count() > 0) {
            tabs_->removeTab(0);
        }
        for (const View* view : views) {
            const int tab = tabs_->addTab(QString::fromStdString(view->title));
            tabs_->setTabToolTip(tab, asToolTip(QString::fromStdString(view->summary)));
        }
        if (panel_ != nullptr) {
            tabs_->setTabToolTip(tabs_->addTab(panel_->windowTitle()),
                                 asToolTip(panel_->accessibleDescription()));
        }
        tabs_->setCurrentIndex(current);
    }
    offered_ = std::move(views);
    switchView();
}

void ViewPane::setWanted(bool wanted) {
    if (std::exchange(isWanted_, wanted) != wanted) {
        setVisible(wanted && !offered_.empty());
        redraw();
    }
}

void ViewPane::setMagnification(double factor) {
    QFont small;
    small.setPointSizeF(small.pointSizeF() * std::sqrt(factor));
    canvas_->setMagnification(factor);
    tabs_->setFont(factor == 1 ? QFont() : small);
    for (QWidget* button : std::as_const(viewButtons_)) {
        button->setVisible(factor == 1);
    }
}

void ViewPane::setMarked(std::shared_ptr<const IdVector<ItemId, bool>> marked) {
    marked_ = std::move(marked);
    redraw();
}

bool ViewPane::showView(const std::string& name) {
    const auto found = std::ranges::find(offered_, name, &View::name);
    if (found != offered_.end()) {
        tabs_->setCurrentIndex(static_cast<int>(found - offered_.begin()));
    }
    return found != offered_.end();
}

void ViewPane::addPanel(QWidget* panel) {
    panel_ = panel;
    static_cast<QBoxLayout*>(layout())->addWidget(panel, 1);
    panel->hide();
    connect(panel, &QWidget::windowTitleChanged, this,
            [this](const QString& title) { tabs_->setTabText(static_cast<int>(offered_.size()), title); });
}

void ViewPane::showPanel(QWidget* panel) {
    if (panel == panel_) {
        tabs_->setCurrentIndex(static_cast<int>(offered_.size()));
    }
}

void ViewPane::saveState(const std::string& name, std::map<std::string, std::string>& state) const {
    state[name + " tab"] = view() ? view()->name : "panel";
    state[name + " canvas"] = canvas_->viewState();
    settings_.save(offered_, state);
}

void ViewPane::restoreState(const std::string& name, const std::map<std::string, std::string>& state) {
    settings_.restore(offered_, state);
    if (const auto tab = state.find(name + " tab");
        tab != state.end() && !showView(tab->second) && panel_ != nullptr) {
        showPanel(panel_);
    }
    switchView();
    if (const auto canvas = state.find(name + " canvas"); canvas != state.end() && view() != nullptr) {
        canvas_->restoreViewState(canvas->second);
    }
}

const View* ViewPane::view() const {
    const auto tab = static_cast<std::size_t>(tabs_->currentIndex());
    return tab < offered_.size() ? offered_[tab] : nullptr;
}

Options ViewPane::viewOptions() const {
    return view() ? settings_.optionsOf(view()->name) : Options();
}

ViewState ViewPane::viewState() const {
    return {cursor_->step(), cursor_->selected(),
            view() ? settings_.openedIn(view()->name) : ViewSettings::Opened(), canvas_->pageWidth(),
            marked_};
}

void ViewPane::setViewOptions(const std::string& view, const Options& options) {
    settings_.setOptions(view, options);
    switchView();
}

void ViewPane::setViewOption(const std::string& view, const std::string& name, const std::string& value) {
    settings_.setOption(view, name, value);
    worker_.cancel();
    updatePager();
    redraw();
}

void ViewPane::setOption(const std::string& name, const std::string& value) {
    if (view() != nullptr) {
        setViewOption(view()->name, name, value);
    }
}

void ViewPane::switchView() {
    if (panel_ != nullptr) {
        const bool showsPanel = view() == nullptr && !offered_.empty();
        canvas_->setVisible(!showsPanel);
        panel_->setVisible(showsPanel);
        for (QWidget* button : std::as_const(viewButtons_)) {
            button->setEnabled(!showsPanel);
        }
    }
    worker_.cancel();
    canvas_->resetView();
    canvas_->setAccessibleName(view() ? QString::fromStdString(view()->title) : QString());
    updatePager();
    redraw();
    emit viewChanged();
}

void ViewPane::updatePager() {
    std::vector<OptionSpec> specs = view() ? view()->options : std::vector<OptionSpec>();
    // The rival is chosen above the two runs.
    std::erase_if(specs, [](const OptionSpec& spec) { return spec.name == rivalOption().name; });
    form_->setOptions(specs, viewOptions());
    const auto& recording = cursor_->recording();
    const bool pages = std::ranges::find(specs, "rank", &OptionSpec::name) != specs.end();
    pager_->setVisible(pages && recording && !recording->forest().empty());
    if (pages && recording) {
        constexpr int mostPages = 99'999;
        const std::string& count = recording->derivationCount();
        const QSignalBlocker quiet(pager_);
        pager_->setRange(1, count.size() > 5 || count == "inf" ? mostPages : std::max(std::stoi(count), 1));
        pager_->setValue(
            static_cast<int>(viewOptions().restrictedTo(specs).resolved(specs, {}).whole("rank")));
        if (viewOptions().whole("rank") > static_cast<std::size_t>(pager_->maximum())) {
            settings_.setOption(view()->name, "rank", std::to_string(pager_->maximum()));
        }
    }
}

void ViewPane::setIdleMessage(const QString& message) {
    idleMessage_ = message;
    if (!cursor_->recording()) {
        redraw();
    }
}

void ViewPane::redraw() {
    const View* view = this->view();
    if (view == nullptr || !cursor_->recording() || !isWanted_) {
        worker_.submit([figures = figures_](const Worker::Line&) { figures->clear(); });
        fail(idleMessage_);
        return;
    }
    worker_.submit([this, view, figures = figures_, recording = cursor_->recording(), options = viewOptions(),
                    viewState = viewState()](const Worker::Line& line) {
        auto diagram =
            std::make_shared<Diagram>(figures->draw(recording, *view, options, viewState, line.stop()));
        line.post([this, diagram] { present(std::move(*diagram)); });
    });
}

void ViewPane::present(Diagram diagram) {
    showsPresentRun_ = true;
    const QString notice = QString::fromStdString(diagram.notice);
    notice_->setText(notice);
    notice_->setToolTip(asToolTip(notice));
    notice_->setVisible(!notice.isEmpty());
    canvas_->setMessage(tr("Nothing to show at this step."));
    canvas_->setDiagram(std::move(diagram));
    emit drawn();
}

void ViewPane::fail(const QString& message) {
    notice_->hide();
    canvas_->setDiagram({});
    canvas_->setMessage(message.left(1).toUpper() + message.mid(1));
    emit drawn();
}

void ViewPane::cancel() {
    if (worker_.isBusy() && !patience_.isActive()) {
        worker_.cancel();
        fail(tr("The layout was cancelled. It starts again with the next step."));
    }
}

void ViewPane::activate(const Node& node) {
    if (!showsPresentRun_) {
        return;
    }
    if (!node.opens.empty()) {
        settings_.open(view()->name, node.opens);
        redraw();
    } else if (node.jumpsTo != never) {
        cursor_->moveTo(node.jumpsTo);
    } else {
        cursor_->select(node.item);
    }
}

QString ViewPane::toolTipOf(const Node& node) const {
    if (!showsPresentRun_ || !cursor_->recording() ||
        indexOf(node.item) >= cursor_->recording()->graph().itemCount()) {
        if (!node.opens.empty()) {
            return tr("Show more");
        }
        return node.jumpsTo == never ? QString() : tr("Go to step %L1").arg(node.jumpsTo);
    }
    const Run& run = cursor_->recording()->run();
    std::string text = run.nameOf(node.item).text();
    if (const auto score = run.trace().scoreAt(node.item, cursor_->step()); score && run.isWeighted()) {
        text += "\n" + nameOf(run.scoring()) + " " + formatScore(score->logScore, run.scoring(), 4);
    }
    constexpr std::array states{"\nnot found yet", "\nwaiting on the agenda", "\nfinished"};
    text += states.at(static_cast<std::size_t>(run.trace().stateAt(node.item, cursor_->step())));
    text += node.look.marked ? "\nthe other run lacks it" : "";
    return asToolTip(QString::fromStdString(text));
}

} // namespace chartwright
