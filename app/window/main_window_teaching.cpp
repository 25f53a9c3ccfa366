// The window's wiring for lessons, comparisons, driving, exercises and worksheets.
#include "app/session/lesson_file.h"
#include "app/window/comparer.h"
#include "app/window/drive_coach.h"
#include "app/window/exercise_coach.h"
#include "app/window/lesson_panel.h"
#include "app/window/main_window.h"
#include "app/window/start_page.h"
#include "widgets/export/worksheet.h"
#include "widgets/figures/teaching/rival.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/playback/transport.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <QFileDialog>

namespace chartwright {

void MainWindow::addTeaching() {
    connect(startPage_, &StartPage::closeRequested, this, [this] { showStartPage(false); });
    connect(startPage_, &StartPage::sampleChosen, this, &MainWindow::openSample);
    connect(startPage_, &StartPage::fileChosen, this, &MainWindow::openFile);
    connect(startPage_, &StartPage::newRequested, findChild<QAction*>("New"), &QAction::trigger);
    connect(startPage_, &StartPage::openRequested, findChild<QAction*>("Open…"), &QAction::trigger);

    connect(lesson_, &LessonPanel::stopWanted, this, [this](std::size_t index) { goToStop(index, false); });
    connect(lesson_, &LessonPanel::advanceWanted, this, &MainWindow::advance);
    connect(lesson_, &LessonPanel::closeRequested, this, &MainWindow::endLesson);
    for (const CoachPanel* coach : std::initializer_list<CoachPanel*>{drive_, exercise_}) {
        connect(coach, &CoachPanel::closeRequested, this, &MainWindow::endActivity);
    }
    connect(comparer_, &Comparer::closeRequested, this, &MainWindow::endActivity);
    connect(comparer_, &Comparer::rivalChanged, this, [this](const QString& against) {
        for (const View& view : views()) {
            if (hasRival(view)) {
                pane(view.place)->setViewOption(view.name, "versus", against.toStdString());
            }
        }
    });
    connect(comparer_->rivalPane(), &ViewPane::exportRequested, this,
            [this] { exportView(*comparer_->rivalPane()); });
    connect(&scribe_, &Worker::failed, this, [this](const QString& message) { complain(this, message); });
}

void MainWindow::endActivity() {
    comparer_->end();
    drive_->end();
    exercise_->end();
    offerViews();
    arrange();
}

void MainWindow::beginComparison(const std::string& against) {
    drive_->end();
    exercise_->end();
    comparer_->begin(against);
    offerViews();
    arrange();
}

void MainWindow::beginDrive(bool combines) {
    endActivity();
    transport_->pause();
    showView("agenda");
    drive_->begin(combines);
    arrange();
    pane(Place::work)->canvas()->setFocus();
}

void MainWindow::beginExercise(const ExerciseKind& kind, StepNo from) {
    endActivity();
    transport_->pause();
    if (grammar_ && kind.takes(*grammar_)) {
        const Setting current{algorithm_->name, task_.options.restrictedTo(algorithm_->options)};
        const Setting wanted = kind.settingFor(*grammar_, current);
        const auto resolved = [this](const Setting& setting) {
            return setting.options.resolved(algorithm_->options, {});
        };
        if (wanted.name != current.name || resolved(wanted) != resolved(current)) {
            task_.algorithm = wanted.name;
            task_.options.update(wanted.options);
            cursor_.show(nullptr, 0);
            rerun(Landing::start);
        }
    }
    if (shown_.empty() && !kind.view.empty()) {
        leadingView_ = cursor_.recording() ? "" : kind.view;
        showView(kind.view);
    }
    exercise_->begin(kind, from);
    arrange();
    exercise_->setFocus();
}

void MainWindow::saveWorksheet(const ExerciseKind& kind) {
    if (!grammar_ || !task_.input) {
        complain(this, tr("A worksheet needs a grammar without errors, and a sentence."));
        return;
    }
    QFileDialog chooser(this, tr("Save the worksheet; its solution is saved beside it"),
                        QString::fromStdString(kind.name) + ".pdf", tr("PDF (*.pdf);;LaTeX (*.tex)"));
    chooser.setAcceptMode(QFileDialog::AcceptSave);
    chooser.setDefaultSuffix("pdf");
    connect(&chooser, &QFileDialog::filterSelected, &chooser,
            [&](const QString& filter) { chooser.setDefaultSuffix(filter.right(4).left(3)); });
    // The run may change while the dialog is open.
    const Setting current{algorithm_->name, task_.options.restrictedTo(algorithm_->options)};
    const auto grammar = grammar_;
    const Task task = task_;
    if (chooser.exec() != QDialog::Accepted) {
        return;
    }
    const QFileInfo file(chooser.selectedFiles().front());
    const QFileInfo solution(file.path() + "/" + file.completeBaseName() + "-solution." + file.suffix());
    if (solution.exists() && !confirm(this, tr("Replace %1?").arg(solution.fileName()))) {
        return;
    }
    scribe_.submit([&kind, current, grammar, task, file, solution](const Worker::Line& line) {
        const Budget budget(task.limits, line.stop());
        const auto parser = parserFor(kind.settingFor(*grammar, current), grammar);
        Worksheet sheet = makeWorksheet(kind, std::make_shared<Recording>(*parser, *task.input, budget),
                                        *task.grammarText, Worksheet::usualQuestions, budget);
        for (const QFileInfo& each : {file, solution}) {
            writeFileAtomically(each.filesystemFilePath(),
                                writeWorksheet(sheet, each.fileName().toStdString()).bytes);
            sheet.showsSolution = true;
        }
    });
}

bool MainWindow::openLesson(const QString& path, std::size_t index) {
    try {
        lesson_->open(path, encoding_, index);
        if (!path.startsWith(":/")) {
            GrammarDocument::remember(QFileInfo(path).absoluteFilePath());
        }
    } catch (const Error& error) {
        complain(this, QString::fromUtf8(error.what()));
        return false;
    }
    return true;
}

void MainWindow::endLesson() {
    lesson_->end();
    stopIsDue_.reset();
    shown_.clear();
    endActivity();
}

void MainWindow::goToStop(std::size_t index, bool fromItsEnd) {
    // A copy, for the lesson may be read again while a question is open.
    const Stop stop = lesson_->stop(index);
    const Input input = stop.lattice ? *stop.lattice : Input{*stop.input};
    const bool hasGrammar =
        *document_.text() == *stop.grammarText && document_.name().toStdString() == stop.grammarName;
    stopIsDue_ = fromItsEnd;
    if ((!hasGrammar && !document_.openText(QString::fromStdString(stop.grammarName), *stop.grammarText)) ||
        index >= lesson_->count()) {
        stopIsDue_.reset();
        arrange();
        return;
    }
    lesson_->showStop(index);
    showsStartPage_ = false;
    shown_.clear();
    askedViews_.clear();
    for (const Setting& view : stop.views) {
        shown_.push_back(viewNamed(view.name).place);
        askedViews_.push_back(view.name);
    }
    transport_->pause();
    endActivity();
    const bool hasRun = wholeRun_ && wholeRun_ == cursor_.recording() &&
                        task_.algorithm == stop.algorithm->name && task_.options == stop.algorithm->options &&
                        task_.input->text == input.text;
    opening_.reset();
    stopIsDue_ = fromItsEnd;
    if (hasRun) {
        applyStop();
        return;
    }
    isHeld_ = false;
    task_.algorithm = stop.algorithm->name;
    task_.options = stop.algorithm->options;
    task_.input = input;
    lattices_.adopt(stop.lattice ? std::vector{input} : std::vector<Input>());
    offerInputs();
    rerun(Landing::start);
}

void MainWindow::applyStop() {
    const bool fromItsEnd = *std::exchange(stopIsDue_, std::nullopt);
    const Stop& stop = lesson_->stop(lesson_->index());
    const auto recording = cursor_.recording();
    stopSteps_ = {};
    try {
        stopSteps_.first = stepNamed(*recording, stop.step);
        stopSteps_.second = stop.lastStep.empty() ? stopSteps_.first : stepNamed(*recording, stop.lastStep);
        cursor_.select(itemSpelt(recording->run(), stop.selection));
    } catch (const Error& error) {
        lesson_->showTrouble(error.what());
    }
    cursor_.moveTo(fromItsEnd ? stopSteps_.second : stopSteps_.first);

    if (stop.rival ||
        std::ranges::any_of(stop.views, [](const Setting& view) { return hasRival(viewNamed(view.name)); })) {
        beginComparison(stop.rival.value_or(""));
    }
    offerViews();
    for (const Setting& view : stop.views) {
        ViewPane& own = *pane(viewNamed(view.name).place);
        Options options = view.options;
        if (hasRival(viewNamed(view.name))) {
            options.set("versus", comparer_->rival().text());
        }
        own.setViewOptions(view.name, options);
        if (!own.showView(view.name)) {
            lesson_->showTrouble("the " + algorithm_->name + " algorithm has no view '" + view.name + "'");
        }
    }
    if (!stop.exercise.empty()) {
        beginExercise(exerciseKindNamed(stop.exercise), stop.places.contains("step") ? stopSteps_.first : 0);
    } else if (!stop.driving.empty()) {
        beginDrive(stop.driving == "combine");
    } else {
        pane(shown_.empty() ? Place::work : shown_.front())->canvas()->setFocus();
    }
    wantsFitting_ = true;
    arrange();
}

/// What a clicker does: a step within the stop's range, or else the next stop.
void MainWindow::advance(bool forwards) {
    transport_->pause();
    const StepNo step = cursor_.step();
    const auto [first, last] = stopSteps_;
    const bool isInRange =
        !stopIsDue_ && (forwards ? first <= step && step < last : first < step && step <= last);
    if (!lesson_->isActive() || isInRange) {
        forwards ? cursor_.forward(transport_->playsByItem()) : cursor_.back(transport_->playsByItem());
        if (lesson_->isActive()) {
            cursor_.moveTo(std::clamp(cursor_.step(), first, last));
        }
    } else if (forwards ? lesson_->index() + 1 < lesson_->count() : lesson_->index() > 0) {
        goToStop(forwards ? lesson_->index() + 1 : lesson_->index() - 1, !forwards);
    }
}

} // namespace chartwright
