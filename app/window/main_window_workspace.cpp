// The window as a workspace and back.
#include "app/window/breakpoint_keeper.h"
#include "app/window/input_bar.h"
#include "app/window/investigator.h"
#include "app/window/main_window.h"
#include "app/window/suite_keeper.h"
#include "widgets/panels/grammar_editor.h"
#include "widgets/panels/view_pane.h"

#include <QScreen>
#include <QSplitter>

namespace chartwright {
namespace {

constexpr std::array paneNames{"work", "result", "step", "detail"};

QList<int> numbersIn(const std::string& text) {
    QList<int> numbers;
    for (const QString& number : QString::fromStdString(text).split(' ', Qt::SkipEmptyParts)) {
        numbers += std::clamp(number.toInt(), 0, 100'000);
    }
    return numbers;
}

std::string asText(const QList<int>& numbers) {
    std::string text;
    for (const int number : numbers) {
        text += std::to_string(number) + " ";
    }
    return text;
}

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
    if (cursor_.selected() != none<ItemId>) {
        workspace.selection = cursor_.recording()->run().nameOf(cursor_.selected()).text();
    }
    workspace.layout["size"] = asText({width(), height()});
    workspace.layout["side-by-side"] = viewSplitter_->orientation() == Qt::Horizontal ? "on" : "off";
    for (const QSplitter* splitter : findChildren<QSplitter*>()) {
        if (!splitter->objectName().isEmpty()) {
            workspace.layout["splitter " + splitter->objectName().toStdString()] = asText(splitter->sizes());
        }
    }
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
    Options layout;
    for (const auto& [key, value] : workspace.layout) {
        layout.set(key, value);
    }
    if (const QList<int> size = numbersIn(layout.text("size")); size.size() == 2) {
        resize(QSize(size[0], size[1]).boundedTo(screen()->availableSize().expandedTo(this->size())));
        findChild<QAction*>("Views side by side")->setChecked(layout.flag("side-by-side"));
    }
    for (QSplitter* splitter : findChildren<QSplitter*>()) {
        if (const auto sizes = numbersIn(layout.text("splitter " + splitter->objectName().toStdString()));
            sizes.size() == splitter->count()) {
            splitter->setSizes(sizes);
        }
    }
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
