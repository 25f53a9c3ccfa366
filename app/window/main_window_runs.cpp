// How the window starts runs and shows them.
#include "app/window/comparer.h"
#include "app/window/drive_coach.h"
#include "app/window/input_bar.h"
#include "app/window/investigator.h"
#include "app/window/main_window.h"
#include "app/window/samples.h"
#include "app/window/side_chooser.h"
#include "app/window/suite_keeper.h"
#include "engine/teaching/exercise.h"
#include "widgets/figures/teaching/rival.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

namespace chartwright {
namespace {

/// A step well into the run that combines two items, by preference into a wide constituent.
StepNo tellingStep(const Recording& recording) {
    const StepNo last = std::min(recording.firstParseAt(), recording.end());
    StepNo best = last * 2 / 3;
    for (StepNo step = best; step < std::min(last - last / 12, last * 2 / 3 + 400); ++step) {
        const ItemId item = step == 0 ? none<ItemId> : recording.trace().step(step).item;
        if (item != none<ItemId> && recording.run().kindOf(item) == ItemKind::constituent &&
            recording.forest().isUseful(item) && recording.trace().finishedAt(item) != step &&
            recording.narrate(step).premises.size() >= 2) {
            best = step;
        }
    }
    return best;
}

} // namespace

void MainWindow::openSample(const Sample& sample) {
    document_.openText(QString::fromStdString(sample.fileName), sample.text);
}

void MainWindow::adoptGrammar() {
    if (opening_ && std::exchange(opening_->isSpent, true)) {
        opening_.reset();
    }
    isHeld_ = opening_ && opening_->isHeld;
    showsStartPage_ = false;
    askedViews_ = opening_ ? opening_->views : std::vector<std::string>();
    if (!stopIsDue_) {
        shown_.clear();
    }
    endActivity();
    adoptExtras();
    const GrammarNotes notes = readNotes(*document_.text());
    task_.algorithm = notes.algorithm;
    task_.view.clear();
    task_.options = notes.options;
    // An open lattice stays, unless the grammar or workspace brings inputs of its own.
    if (!notes.inputs.empty() || (opening_ && opening_->workspace) || !task_.input || !task_.input->lattice) {
        lattices_.adopt(LatticeFiles::ofSample(notes.lattice));
        task_.input = notes.inputs.empty() ? std::nullopt : std::optional(Input{notes.inputs.front()});
        task_.input = lattices_.inputs().empty() ? task_.input : lattices_.inputs().front();
    }
    Landing landing = Landing::middle;
    if (opening_) {
        const auto isView = [](const std::string& name) {
            return std::ranges::count(views(), name, &View::name) > 0 && !hasRival(viewNamed(name));
        };
        const auto view = std::ranges::find_if(opening_->views, isView);
        task_.view = view == opening_->views.end() ? "" : *view;
        task_.algorithm = opening_->algorithm.empty() ? task_.algorithm : opening_->algorithm;
        task_.options.update(opening_->options);
        task_.input = opening_->input ? opening_->input : task_.input;
        landing = opening_->input ? Landing::end : landing;
        if (!opening_->lattices.empty()) {
            lattices_.adopt(opening_->lattices);
        }
    }
    findChild<QAction*>("Each character is a word")->setChecked(task_.options.flag("characters"));
    if (task_.options.flag("characters") && task_.input && !task_.input->lattice) {
        task_.input->text = spacedOut(task_.input->text);
    }
    offerInputs();
    if (!task_.input) {
        inputBar_->sentence()->setFocus();
    }
    cursor_.show(nullptr, 0);
    rerun(landing);
}

void MainWindow::adoptLattices() {
    task_.input = lattices_.inputs().front();
    offerInputs();
    rerun(Landing::end);
}

void MainWindow::offerInputs() {
    constexpr std::size_t mostLattices = 50;
    std::vector<std::string> names;
    std::ranges::transform(lattices_.inputs() | std::views::take(mostLattices), std::back_inserter(names),
                           &Input::text);
    const GrammarNotes notes = readNotes(*document_.text());
    std::ranges::copy(notes.inputs, std::back_inserter(names));
    inputBar_->setExamples(names, notes.options.text("on"));
    inputBar_->setText(task_.input ? QString::fromStdString(task_.input->text) : QString());
    leadingView_ = task_.input && task_.input->lattice ? "lattice" : "";
}

void MainWindow::submitSentence() {
    isHeld_ = false;
    if (task_.input && !task_.input->lattice && std::ranges::count(history_, task_.input->text) == 0) {
        history_.insert(history_.begin(), task_.input->text);
        history_.resize(std::min<std::size_t>(history_.size(), 20));
    }
    inputBar_->setHistory(history_);
    task_.input = lattices_.inputFor(inputBar_->text().toStdString());
    if (task_.options.flag("characters") && !task_.input->lattice) {
        task_.input->text = spacedOut(task_.input->text);
        inputBar_->setText(QString::fromStdString(task_.input->text));
    }
    rerun(Landing::end);
}

/// Without a text, the new inputs are what the present parse comes to, so that it is parsed back.
void MainWindow::changeSides(const QString& on, const QString& text) {
    task_.options.set("on", on.toStdString());
    std::optional<std::string> input = text.toStdString();
    if (text.isNull()) {
        input = cursor_.recording() ? translationOf(*cursor_.recording(), on.toStdString()) : std::nullopt;
    }
    if (input) {
        inputBar_->setText(QString::fromStdString(*input));
        submitSentence();
        return;
    }
    task_.input.reset();
    cursor_.show(nullptr, 0);
    inputBar_->sentence()->selectAll();
    inputBar_->sentence()->setFocus();
    rerun(Landing::end);
}

void MainWindow::rerun(Landing landing) {
    typingPause_.stop();
    wholeRun_.reset();
    investigator_->setInput(task_.input.value_or(Input()));
    investigator_->setRun(nullptr);
    if (isHeld_) {
        runner_.cancel();
        inputBar_->setVerdict(tr("not run yet"), InputBar::Mood::neutral);
        pane(Place::work)
            ->setIdleMessage(tr("This grammar was being edited when the program ended. Press Enter in the "
                                "sentence to run it."));
        return;
    }
    landing_ = landing;
    task_.grammarText = document_.text();
    task_.fileName = document_.name().toStdString();
    runner_.start(task_);
}

void MainWindow::showReading(const GrammarReading& reading, const Algorithm* algorithm) {
    const Options options = algorithm ? task_.options.restrictedTo(algorithm->options) : Options();
    grammar_ = algorithm ? reading.grammar : nullptr;
    investigator_->setGrammar(reading, options);
    suite_->setGrammar(reading.grammar, options, task_.options.flag("characters"));
    QString idleMessage = task_.input ? tr("Parsing…") : tr("Type a sentence above and press Enter.");
    if (algorithm == nullptr) {
        idleMessage = tr("The grammar has errors; they are listed under it.");
        inputBar_->setVerdict(tr("the grammar has errors"), InputBar::Mood::bad);
    } else {
        inputBar_->showAlgorithm(*reading.grammar, *algorithm, task_.options);
        inputBar_->setVerdict(QString::fromStdString(counted(reading.grammar->ruleCount(), "rule")),
                              InputBar::Mood::neutral);
        // A view of the old algorithm's run may not suit the new one, nor the other way round.
        if (std::exchange(algorithm_, algorithm) != algorithm) {
            cursor_.show(nullptr, 0);
            offerViews();
        }
    }
    pane(Place::work)->setIdleMessage(idleMessage);
    if (algorithm == nullptr || !task_.input) {
        opening_.reset();
        stopIsDue_.reset();
    }
}

void MainWindow::showRecording(const std::shared_ptr<const Recording>& recording, bool continues) {
    textOfRun_ = typingPause_.isActive() ? nullptr : task_.grammarText;
    StepNo step = never;
    if (continues && cursor_.step() != landedAt_) {
        step = cursor_.step();
    } else if (opening_ && opening_->step) {
        step = *opening_->step;
    } else if (landing_ != Landing::end) {
        step = landing_ == Landing::middle ? tellingStep(*recording) : 1;
    }
    cursor_.show(recording, step, continues);
    landedAt_ = cursor_.step();
    offerViews();
    showView(std::exchange(leadingView_, {}));
    change_.clear();
    if (recording->ending() == Recording::Ending::complete) {
        wholeRun_ = recording;
        const auto before = std::exchange(lastOutcome_, {task_.input->text, recording->derivationCount()});
        if (before.first == lastOutcome_.first && before.second != lastOutcome_.second &&
            !before.second.empty()) {
            const std::string was = describeCount(before.second);
            change_ = ", was " + was.substr(0, was.rfind(' '));
        }
        investigator_->setRun(recording);
        if (recording->forest().empty() && cursor_.step() == cursor_.end()) {
            showView("why");
        }
    }
    showVerdict();
    if (opening_ && recording->ending() != Recording::Ending::paused) {
        applyOpening();
    } else if (stopIsDue_ && recording->ending() != Recording::Ending::paused) {
        applyStop();
    }
}

void MainWindow::offerViews() {
    if (algorithm_ == nullptr) {
        return;
    }
    std::vector<std::string> names =
        cursor_.recording() ? viewsOf(*cursor_.recording(), askedViews_) : algorithm_->views;
    if (comparer_->isActive()) {
        names.insert(names.begin(), {"comparison", "growth"});
    }
    for (ViewPane* pane : panes_) {
        pane->offer(names);
    }
}

void MainWindow::applyOpening() {
    const Opening opening = *std::exchange(opening_, std::nullopt);
    try {
        cursor_.select(findItem(cursor_.recording()->run(), opening.selection));
    } catch (const Error& error) {
        inputBar_->setVerdict(QString::fromUtf8(error.what()), InputBar::Mood::bad);
    }
    if (opening.workspace) {
        restorePanes(*opening.workspace);
    }
    if (opening.viewOptions.has("versus") || std::ranges::count(opening.views, "comparison") > 0 ||
        std::ranges::count(opening.views, "growth") > 0) {
        beginComparison(opening.viewOptions.text("versus"));
    }
    for (const std::string& name : opening.views) {
        if (const auto view = std::ranges::find(views(), name, &View::name); view != views().end()) {
            pane(view->place)->setViewOptions(name, opening.viewOptions.restrictedTo(view->options));
            shown_.push_back(view->place);
        }
        showView(name);
    }
    if (!opening.exercise.empty()) {
        beginExercise(exerciseKindNamed(opening.exercise), opening.step ? cursor_.step() : 0);
    } else if (!opening.driving.empty()) {
        cursor_.moveTo(opening.step.value_or(0));
        beginDrive(opening.driving == "combine");
    }
    arrange();
}

void MainWindow::showVerdict() {
    const Recording& recording = *cursor_.recording();
    std::string verdict =
        recording.verdict() + (wholeRun_ && wholeRun_.get() != &recording ? " left" : change_);
    auto mood = recording.forest().empty() ? InputBar::Mood::bad : InputBar::Mood::good;
    if (recording.ending() == Recording::Ending::limited) {
        verdict += "; " + recording.limitMessage();
        mood = InputBar::Mood::bad;
    } else if (recording.ending() == Recording::Ending::paused) {
        verdict = runner_.isBusy() ? "parsing…" : "cancelled; " + verdict;
        mood = InputBar::Mood::neutral;
    }
    inputBar_->setVerdict(QString::fromStdString(verdict), mood);
}

void MainWindow::showFailure(const QString& message) {
    opening_.reset();
    stopIsDue_.reset();
    cursor_.show(nullptr, 0);
    inputBar_->setVerdict(message, InputBar::Mood::bad);
    pane(Place::work)->setIdleMessage(message);
}

/// Lights the rules and words of the selected item, or else of the step.
void MainWindow::followCursor() {
    const auto& recording = cursor_.recording();
    const ItemId selected = cursor_.selected();
    std::vector<RuleId> rules;
    ItemId lit = selected;
    if (recording && selected != none<ItemId>) {
        const StepNo stepNo = std::max(cursor_.step(), recording->trace().discoveredAt(selected));
        const auto score = recording->trace().scoreAt(selected, stepNo);
        rules = score && score->arc != none<ArcId> ? recording->run().rulesOf(score->arc) : rules;
    } else if (recording && cursor_.step() > 0 && cursor_.step() < cursor_.end()) {
        rules = recording->narrate(cursor_.step()).rules;
        lit = recording->trace().step(cursor_.step()).item;
    }
    std::vector<SourceRange> ranges;
    for (const RuleId rule : rules | std::views::take(textOfRun_ ? rules.size() : 0)) {
        ranges.push_back(recording->run().grammar().sourceOf(rule));
    }
    editor_->light(ranges, selected != none<ItemId>);
    const bool showsInput = recording && task_.input && !task_.input->lattice &&
                            inputBar_->text().toStdString() == task_.input->text;
    std::vector<Spans> spans = showsInput ? spansInInputs(recording->run(), lit) : std::vector<Spans>();
    spans.resize(inputBar_->fields().size());
    for (std::size_t field = 0; field < spans.size(); ++field) {
        inputBar_->fields()[field]->mark(spans[field], selected != none<ItemId>,
                                         showsInput ? recording->run().unknownWords()
                                                    : std::vector<std::string>());
    }

    // Selecting brings up the inspector, and letting go brings back the agenda.
    if ((std::exchange(inspected_, selected) == none<ItemId>) != (selected == none<ItemId>) &&
        !drive_->isActive() && !pane(Place::detail)->canvas()->hasFocus() &&
        pane(Place::detail)->view() != nullptr) {
        showView(selected == none<ItemId> ? "agenda" : "inspector");
    }
}

void MainWindow::cancelWork() {
    lattices_.cancel();
    investigator_->cancel();
    comparer_->cancel();
    scribe_.cancel();
    if (runner_.isBusy()) {
        runner_.cancel();
        opening_.reset();
        stopIsDue_.reset();
        inputBar_->setVerdict(tr("cancelled"), InputBar::Mood::neutral);
        pane(Place::work)->setIdleMessage(tr("The run was cancelled."));
        if (cursor_.recording() && cursor_.recording()->ending() == Recording::Ending::paused) {
            showVerdict();
        }
    }
    for (ViewPane* pane : panes_) {
        pane->cancel();
    }
}

} // namespace chartwright
