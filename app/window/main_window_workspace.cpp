// The window as a workspace and back.
#include "app/window/breakpoint_keeper.h"
#include "app/window/input_bar.h"
#include "app/window/investigator.h"
#include "app/window/main_window.h"
#include "app/window/suite_keeper.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/views/view_pane.h"

#include <QScreen>

namespace chartwright {
namespace {

constexpr std::array paneNames{"work", "result", "step", "detail"};

} // namespace

Workspace MainWindow::snapshot() {
    Workspace workspace{.grammarName = document_.name().toStdString(),
                        .grammarText = *document_.text(),
                        .input = task_.input,
                        .history = history_,
                        .suite = suite_->text(),
                        .algorithm = algorithm_ ? algorithm_->name : task_.algorithm,
                        .options =
                            algorithm_ ? task_.options.restrictedTo(algorithm_->options) : task_.options,
                        .step = cursor_.step() == cursor_.end() ? never : cursor_.step(),
                        .breakpoints = breakpoints_->breakpoints(),
                        .constraints = investigator_->constraints()};
    if (task_.options.has("characters")) {
        workspace.options.set("characters", task_.options.text("characters"));
    }
    if (cursor_.selected() != none<ItemId>) {
        workspace.selection = cursor_.recording()->run().nameOf(cursor_.selected()).text();
    }
    workspace.layout["size"] = std::to_string(width()) + " " + std::to_string(height());
    noteDeskSizes();
    workspace.layout.insert(deskSizes_.begin(), deskSizes_.end());
    for (std::size_t i = 0; i < panes_.size(); ++i) {
        panes_.at(i)->saveState(paneNames.at(i), workspace.layout);
    }
    return workspace;
}

void MainWindow::prepareFor(const Workspace& workspace) {
    Opening opening = opening_ && !opening_->isSpent ? *opening_ : Opening();
    opening.input = opening.input ? opening.input : workspace.input;
    if (opening.input && opening.input->lattice && opening.lattices.empty()) {
        opening.lattices = {*opening.input};
    }
    opening.algorithm = opening.algorithm.empty() ? workspace.algorithm : opening.algorithm;
    Options options = workspace.options;
    options.update(opening.options);
    opening.options = options;
    opening.step = opening.step.value_or(workspace.step);
    opening.selection = opening.selection.empty() ? workspace.selection : opening.selection;
    opening.workspace = workspace;
    opening_ = std::move(opening);
}

void MainWindow::adoptExtras() {
    const Workspace workspace = opening_ && opening_->workspace ? *opening_->workspace : Workspace();
    history_ = workspace.history;
    inputBar_->setHistory(history_);
    lastOutcome_ = {};
    suite_->setText(workspace.suite);
    breakpoints_->setBreakpoints(workspace.breakpoints);
    investigator_->setInput({});
    if (!workspace.layout.contains("size")) {
        return;
    }
    if (const QList<int> size = numbersIn(workspace.layout.at("size")); size.size() == 2 && !isPresenting_) {
        resize(QSize(size[0], size[1]).boundedTo(screen()->availableSize().expandedTo(this->size())));
    }
    for (const auto& [key, value] : workspace.layout) {
        if (key == "side-by-side" || key.starts_with("splitter ")) {
            deskSizes_[key] = value;
        }
    }
    isDividedByHand_ = true;
    restoreDeskSizes();
}

void MainWindow::restorePanes(const Workspace& workspace) {
    for (std::size_t i = 0; i < panes_.size(); ++i) {
        panes_.at(i)->restoreState(paneNames.at(i), workspace.layout);
    }
    investigator_->setConstraints(workspace.constraints);
}

void MainWindow::offerRecovery() {
    if (const auto draft = recovery_.offerOrphans(this)) {
        opening_ = {.isHeld = true};
        if (!document_.recover(*draft)) {
            opening_.reset();
        }
    }
}

void MainWindow::keepDraft() {
    setWindowModified(document_.isModified());
    if (document_.isModified()) {
        recovery_.keep(snapshot());
    } else {
        recovery_.discard();
    }
}

} // namespace chartwright
