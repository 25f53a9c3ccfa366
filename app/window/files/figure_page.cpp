#include "app/window/files/figure_page.h"

#include "app/session/export/shell_command.h"
#include "app/window/files/edit_list.h"
#include "app/window/files/export_panel.h"
#include "app/window/files/tidy_canvas.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/views/pane_group.h"

#include <QComboBox>
#include <QDir>
#include <QInputDialog>
#include <QToolButton>

namespace chartwright {
namespace {

QString asTyped(const QString& path) {
    const QString relative = QDir::current().relativeFilePath(path);
    return relative.startsWith("..") ? path : relative;
}

/// The grammar, input and algorithm, as the command line names them.
QStringList runArguments(const GrammarDocument& document, const Recording& recording) {
    QStringList words{document.path().isEmpty() ? document.name() : asTyped(document.path())};
    if (const TextStyle& style = document.style(); !style.encoding.starts_with("UTF")) {
        words << "--encoding" << QString::fromStdString(style.encoding);
    }
    if (recording.input().lattice) {
        words += "--lattice";
    }
    const Setting setting = settingOf(recording);
    words << QString::fromStdString(recording.input().text) << "--algorithm"
          << QString::fromStdString(setting.name);
    return words + asArguments(setting.options, algorithmOf(recording).options);
}

} // namespace

FigurePage::FigurePage(Session& session, const PaneGroup& panes, const GrammarDocument& document,
                       std::function<Setting(const ViewPane&)> opposite)
    : session_(session), book_(session.figures()), panes_(panes), document_(document),
      opposite_(std::move(opposite)), pane_(panes[Place::result]) {
    setAccessibleName(tr("Figure"));
    setFocusPolicy(Qt::ClickFocus);
    refreshing_.follow(&session.cursor(), &Cursor::changed);
    refreshing_.follow(&session, &Session::resultChanged);
    refreshing_.follow(&session, &Session::workingChanged);
    refreshing_.follow(&book_, &FigureBook::changed);
    refreshing_.follow(&document, &GrammarDocument::saved);
    for (const ViewPane* pane : panes) {
        refreshing_.follow(pane, &ViewPane::viewChanged);
    }
    connect(&session, &Session::opened, this, [this] {
        hold_ = Hold::lost;
        leftBehind_.clear();
    });
    connect(&session, &Session::edited, this, [this] { hold_ = Hold::lost; });
    connect(&parseFinder_, &Worker::failed, this,
            [this](const QString& message) { complain(this, message); });
}

void FigurePage::makePanel() {
    views_ = makeList("figureView", tr("View"));
    auto* edits = new EditList(book_);
    panel_ = new ExportPanel({{tr("Figure"), makeFigureChooser()}, {tr("View"), views_}}, edits);
    stack(this, {panel_});
    panel_->show();
    listFigures();
    connect(&book_, &FigureBook::changed, this, &FigurePage::listFigures);
    connect(panel_, &ExportPanel::jobChanged, this, &FigurePage::tellBook);
    connect(panel_, &ExportPanel::proofShown, edits, &EditList::setUnused);
    connect(panel_->canvas(), &TidyCanvas::edited, &book_, &FigureBook::setEdits);
    connect(panel_->canvas(), &TidyCanvas::parseWanted, this, &FigurePage::accentParse);
    connect(views_, &QComboBox::activated, this, [this] {
        const View& view = viewNamed(views_->currentData().toString().toStdString());
        leftBehind_.clear();
        panes_.showView(view.name);
        follow(panes_[view.place]);
    });
    connect(panel_, &ExportPanel::viewOptionsEdited, this, [this](const Options& change) {
        if (pane_->view() != nullptr) {
            pane_->updateViewOptions(*pane_->view(), change);
            refresh();
        }
    });
    connect(panel_, &ExportPanel::closeRequested, this, &FigurePage::closeRequested);
}

QWidget* FigurePage::makeFigureChooser() {
    figures_ = new QComboBox;
    figures_->setObjectName("figures");
    figures_->setAccessibleName(tr("The workspace's figures"));
    figures_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(figures_, &QComboBox::activated, this, [this] {
        book_.open(figures_->currentData().toString().toStdString());
        if (book_.named() != nullptr) {
            setUp(*book_.named());
        }
    });
    QToolButton* forget = makeButton(this, tr("Forget"), {}, [this] {
        if (confirm(this, tr("Take “%1” out of the workspace?").arg(figures_->currentText()))) {
            book_.removeNamed();
        }
    });
    forget->setEnabled(book_.named() != nullptr);
    connect(&book_, &FigureBook::changed, forget,
            [this, forget] { forget->setEnabled(book_.named() != nullptr); });
    return row(new QWidget, {}, 2,
               {{figures_, 1}, makeButton(this, tr("Keep as…"), {}, [this] { keep(); }), forget});
}

void FigurePage::listFigures() {
    figures_->clear();
    figures_->addItem(tr("(no name)"), QString());
    for (const SavedFigure& figure : book_.figures()) {
        if (const QString name = QString::fromStdString(figure.name); !name.isEmpty()) {
            figures_->addItem(name, name);
            figures_->setCurrentIndex(&figure == book_.named() ? figures_->count() - 1
                                                               : figures_->currentIndex());
        }
    }
}

void FigurePage::keep() {
    if (!pane_->recording() || pane_->view() == nullptr) {
        return;
    }
    const QString name =
        QInputDialog::getText(this, tr("Keep the figure in the workspace"),
                              tr("Its name, which is also that of its file:"), QLineEdit::Normal,
                              leftBehind_.isEmpty() ? QString::fromStdString(viewName()) : leftBehind_)
            .simplified();
    if (!name.isEmpty() &&
        (figures_->findData(name) < 0 || confirm(this, tr("Replace the figure “%1”?").arg(name)))) {
        hold_ = Hold::held;
        book_.keepAs(name.toStdString());
        panel_->restore(*book_.named());
    }
}

void FigurePage::setUp(const SavedFigure& figure) {
    const Input input = figure.input.value_or(Input());
    Stop stop;
    stop.input = input.text;
    stop.lattice = input.lattice ? std::optional(input) : std::nullopt;
    stop.algorithm = {figure.algorithm, figure.options};
    stop.algorithm->options.update(
        session_.task().options.restrictedTo(std::array<OptionSpec, 1>{charactersOption}));
    stop.views = {{figure.view}};
    hold_ = Hold::coming;
    panel_->clear();
    session_.runStop(stop, [this, figure] {
        const bool isSetUp = tryOrComplain(this, [&] {
            const View& view = viewNamed(figure.view);
            const Options& options = figure.exportOptions;
            if (!panes_.showView(view.name)) {
                throw Error("the algorithm has no view " + view.name + " for this grammar");
            }
            session_.cursor().moveTo(readStep(options[stepOption]));
            session_.cursor().select(
                findItem(session_.cursor().recording()->run(), options[selectOption], Unmatched::ignore));
            session_.setConstraints(figure.constraints);
            panes_.showView(view.name); // a selection brings the inspector to the front
            panes_[view.place]->setSettings(view, {figure.viewOptions, openedStubsOf(options)});
            panel_->restore(figure);
            follow(panes_[view.place]);
        });
        hold_ = Hold::held;
        if (!isSetUp) {
            book_.open({});
        }
    });
}

void FigurePage::tellBook() {
    const ExportJob job = panel_->job();
    const Setting setting = settingOf(*job.recording);
    book_.show({.view = job.view->name,
                .input = job.recording->input(),
                .algorithm = setting.name,
                .options = setting.options,
                .constraints = job.recording == session_.cursor().recording() ? session_.constraints()
                                                                              : std::vector<Constraint>(),
                .viewOptions = job.viewOptions,
                .format = job.format->extension,
                .exportOptions = job.options});
}

void FigurePage::accentParse(std::size_t rank, const std::string& item) {
    parseFinder_.replace([=, this, whole = pane_->recording(),
                          constraints = session_.constraints()](const Worker::Job& job) {
        const Budget budget = job.budget(Recording::limits);
        std::vector<Constraint> all = constraints;
        all.push_back({Constraint::require, item});
        const auto recording =
            item.empty() || !whole
                ? whole
                : std::make_shared<const Recording>(*whole, allowedArcs(*whole, all, budget), budget);
        const auto parse = recording ? recording->derivation(rank, budget) : std::nullopt;
        if (!parse) {
            throw Error("There is no such parse.");
        }
        job.post([this, accent = accentOfParse(*recording, *parse,
                                               item.empty() ? "parse " + std::to_string(rank + 1)
                                                            : "the best parse with " + item)] {
            auto edits = filtered(book_.edits(), [](const Edit& each) { return each.kind != Edit::parse; });
            edits.push_back(accent);
            book_.setEdits(std::move(edits));
        });
    });
}

void FigurePage::follow(ViewPane* pane) {
    pane_ = pane;
    refreshing_.start();
}

std::string FigurePage::viewName() const {
    return pane_->view() != nullptr ? pane_->view()->name : "";
}

bool FigurePage::isBusy() const {
    return refreshing_.isActive() || (panel_ != nullptr && panel_->isBusy()) || parseFinder_.isBusy();
}

void FigurePage::showEvent(QShowEvent* /*event*/) {
    if (panel_ == nullptr) {
        makePanel();
    }
    refreshing_.start();
}

void FigurePage::hideEvent(QHideEvent* /*event*/) {
    hold_ = Hold::lost;
    if (panel_ != nullptr) {
        panel_->clear();
    }
}

void FigurePage::listViews() {
    views_->clear();
    for (const ViewPane* pane : panes_) {
        for (const View* view : pane->offered()) {
            views_->addItem(QString::fromStdString(view->title), QString::fromStdString(view->name));
        }
    }
    views_->setCurrentIndex(views_->findData(QString::fromStdString(viewName())));
}

void FigurePage::refresh() {
    if (!isVisible() || panel_ == nullptr) {
        return;
    }
    // The second run of a comparison may have gone.
    pane_ = pane_->recording() || std::ranges::count(panes_, pane_) > 0 ? pane_ : panes_[Place::work];
    listViews();
    const auto& recording = pane_->recording();
    if (!recording || pane_->view() == nullptr) {
        panel_->clear();
        return;
    }
    if (const SavedFigure* figure = book_.named()) {
        // Until its run is there, whatever is shown is not the figure.
        if (session_.isRunning() || session_.isNarrowing() || (hold_ == Hold::lost && session_.isDue())) {
            panel_->clear();
            return;
        }
        const bool hasOtherInput = figure->input.value_or(Input()).text != recording->input().text;
        if (hold_ == Hold::held && figure->view == viewName() && hasOtherInput) {
            const QString name = QString::fromStdString(figure->name);
            book_.branchOff();
            leftBehind_ = name;
        } else if (hold_ == Hold::coming || figure->view != viewName() || hasOtherInput) {
            book_.open({});
        } else if (hold_ == Hold::lost) {
            setUp(*figure);
            return;
        }
    }
    const ViewState state = pane_->viewState();
    std::vector<std::string> opened;
    for (const auto& [stub, times] : state.opened) {
        opened.insert(opened.end(), times, stub);
    }
    ExportJob job{recording, recording->input().text, pane_->view(), pane_->viewOptions()};
    job.options.set(stepOption, state.step == recording->end() ? "end" : std::to_string(state.step))
        .set(selectOption,
             state.selected == none<ItemId> ? "" : recording->run().nameOf(state.selected).text())
        .set(openOption, joined(opened, ","));
    if (state.marked || book_.named() == nullptr) {
        job.options.set(markOption, state.marked ? opposite_(*pane_).text() : "");
    }
    job.edits = book_.editsOf(viewName());
    QStringList words = runArguments(document_, *recording);
    QString caveat = document_.isInItsFile() ? "" : tr("Save the grammar, so that the command finds it.");
    if (const SavedFigure* figure = book_.named()) {
        const QString& path = document_.workspacePath();
        words = {path.isEmpty() ? "paper.chartwright" : asTyped(path), "--figure",
                 QString::fromStdString(figure->name)};
        caveat = path.isEmpty() || document_.isModified()
                     ? tr("Save the workspace, so that the command finds the figure as it is now.")
                     : "";
        leftBehind_.clear();
    } else if (!leftBehind_.isEmpty()) {
        caveat = tr("“%1” still has its own sentence. To give it this one, keep this figure under that name.")
                     .arg(leftBehind_);
    } else if (!job.edits.empty() || !session_.constraints().empty()) {
        caveat = tr("The command lacks your edits and choices until you keep the figure under a name.");
    }
    if (!recording->run().moves().empty()) {
        caveat = tr("The command gives the parser's own run, without your moves.");
    }
    panel_->setJob(std::move(job), words, caveat, book_.named() != nullptr);
}

} // namespace chartwright
