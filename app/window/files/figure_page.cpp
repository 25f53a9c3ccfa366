#include "app/window/files/figure_page.h"

#include "app/window/files/export_panel.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/views/pane_group.h"

#include <QComboBox>
#include <QDir>

namespace chartwright {
namespace {

/// The grammar, input and algorithm, as the command line names them.
QStringList runArguments(const GrammarDocument& document, const Recording& recording) {
    const QString path =
        document.path().isEmpty() ? document.name() : QDir::current().relativeFilePath(document.path());
    QStringList words{path.startsWith("..") ? document.path() : path};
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

FigurePage::FigurePage(Cursor* cursor, const PaneGroup& panes, const GrammarDocument& document,
                       std::function<Setting(const ViewPane&)> opposite)
    : panes_(panes), document_(document), opposite_(std::move(opposite)), pane_(panes[Place::result]),
      views_(makeList("figureView", tr("View"))), panel_(new ExportPanel(views_)) {
    setAccessibleName(tr("Figure"));
    setFocusPolicy(Qt::ClickFocus);
    stack(this, {panel_});
    refreshing_.follow(cursor, &Cursor::changed);
    for (const ViewPane* pane : panes) {
        refreshing_.follow(pane, &ViewPane::viewChanged);
    }
    connect(views_, &QComboBox::activated, this, [this] {
        const View& view = viewNamed(views_->currentData().toString().toStdString());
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

void FigurePage::follow(ViewPane* pane) {
    pane_ = pane;
    refreshing_.start();
}

std::string FigurePage::viewName() const {
    return pane_->view() != nullptr ? pane_->view()->name : "";
}

bool FigurePage::isBusy() const {
    return refreshing_.isActive() || panel_->isBusy();
}

void FigurePage::showEvent(QShowEvent* /*event*/) {
    refreshing_.start();
}

void FigurePage::hideEvent(QHideEvent* /*event*/) {
    panel_->clear();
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
    if (!isVisible()) {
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
    const ViewState state = pane_->viewState();
    std::vector<std::string> opened;
    for (const auto& [stub, times] : state.opened) {
        opened.insert(opened.end(), times, stub);
    }
    ExportJob job{recording, recording->input().text, pane_->view(), pane_->viewOptions()};
    job.options.set(stepOption, state.step == recording->end() ? "end" : std::to_string(state.step))
        .set(selectOption,
             state.selected == none<ItemId> ? "" : recording->run().nameOf(state.selected).text())
        .set(openOption, joined(opened, ","))
        .set(markOption, state.marked ? opposite_(*pane_).text() : "");
    QString caveat = document_.isInItsFile() ? "" : tr("Save the grammar, so that the command finds it.");
    if (!recording->run().moves().empty()) {
        caveat = tr("The command gives the parser's own run, without your moves.");
    }
    panel_->setJob(std::move(job), runArguments(document_, *recording), caveat);
}

} // namespace chartwright
