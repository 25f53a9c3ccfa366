#include "app/window/main_window.h"

#include "app/export/export_dialog.h"
#include "app/window/input_bar.h"
#include "app/window/samples.h"
#include "app/window/side_chooser.h"
#include "engine/formats/lattice_file.h"
#include "widgets/panels/canvas.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/grammar_editor.h"
#include "widgets/panels/item_finder.h"
#include "widgets/panels/problem_list.h"
#include "widgets/panels/sentence_edit.h"
#include "widgets/panels/transport.h"
#include "widgets/panels/view_pane.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QDir>
#include <QMimeData>
#include <QSplitter>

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
            recording.account(step).premises.size() >= 2) {
            best = step;
        }
    }
    return best;
}

QSplitter* splitterOf(Qt::Orientation orientation, std::initializer_list<std::pair<QWidget*, int>> parts) {
    auto* splitter = new QSplitter(orientation);
    QList<int> sizes;
    for (const auto& [widget, size] : parts) {
        splitter->addWidget(widget);
        splitter->setStretchFactor(splitter->count() - 1, 1);
        sizes += size * 10;
    }
    splitter->setSizes(sizes);
    return splitter;
}

} // namespace

MainWindow::MainWindow(Opening opening)
    : inputBar_(new InputBar), editor_(new GrammarEditor), problems_(new ProblemList),
      panes_{new ViewPane(Place::work, &cursor_), new ViewPane(Place::result, &cursor_),
             new ViewPane(Place::step, &cursor_), new ViewPane(Place::detail, &cursor_)},
      finder_(new ItemFinder(&cursor_)), transport_(new Transport(&cursor_)), document_(editor_, this),
      opening_(std::move(opening)) {
    setWindowIcon(iconNamed("chartwright"));
    setAcceptDrops(true);
    layOutPanels();
    addFileMenu();
    addOtherMenus();
    connectParts();
    task_.limits = opening_->limits;
    if (const QString path = opening_->grammarPath; path.isEmpty() || !document_.open(path)) {
        openSample(samples().front());
    }
    pane(Place::work)->canvas()->setFocus();
}

// The panels use the cursor and the document, so they must go first.
MainWindow::~MainWindow() {
    runner_.cancel();
    delete takeCentralWidget();
}

void MainWindow::layOutPanels() {
    viewSplitter_ = splitterOf(Qt::Vertical, {{pane(Place::work), 55}, {pane(Place::result), 45}});
    auto* middle = new QWidget;
    auto* middleLayout = new QVBoxLayout(middle);
    middleLayout->setContentsMargins({});
    middleLayout->setSpacing(0);
    middleLayout->addWidget(viewSplitter_, 1);
    middleLayout->addWidget(finder_);
    QSplitter* left = splitterOf(Qt::Vertical, {{editor_, 80}, {problems_, 20}});
    QSplitter* right = splitterOf(Qt::Vertical, {{pane(Place::step), 36}, {pane(Place::detail), 64}});

    auto* central = new QWidget;
    auto* layout = new QVBoxLayout(central);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(inputBar_);
    layout->addWidget(splitterOf(Qt::Horizontal, {{left, 190}, {middle, 590}, {right, 220}}), 1);
    layout->addWidget(transport_);
    setCentralWidget(central);
}

void MainWindow::connectParts() {
    typingPause_.setSingleShot(true);
    typingPause_.setInterval(300);
    connect(&typingPause_, &QTimer::timeout, this, [this] { rerun(Landing::end); });
    connect(&document_, &GrammarDocument::opened, this, &MainWindow::adoptGrammar);
    connect(&lattices_, &LatticeFiles::opened, this, &MainWindow::adoptLattices);
    connect(&document_, &GrammarDocument::edited, this, [this] {
        textOfRun_.reset();
        editor_->light({}, false);
        typingPause_.start();
    });
    connect(&document_, &GrammarDocument::renamed, this,
            [this] { setWindowTitle(document_.name() + "[*] — Chartwright"); });
    connect(editor_, &GrammarEditor::modificationChanged, this, &QWidget::setWindowModified);
    connect(problems_, &ProblemList::chosen, editor_, &GrammarEditor::goTo);

    const auto rerunAlike = [this] {
        rerun(cursor_.step() == cursor_.end() ? Landing::end : Landing::start);
    };
    connect(inputBar_, &InputBar::sentenceSubmitted, this, &MainWindow::submitSentence);
    connect(inputBar_, &InputBar::algorithmChosen, this, [this, rerunAlike](const QString& name) {
        task_.algorithm = name.toStdString();
        rerunAlike();
    });
    connect(inputBar_, &InputBar::optionChosen, this,
            [this, rerunAlike](const QString& name, const QString& value) {
                task_.options.set(name.toStdString(), value.toStdString());
                rerunAlike();
            });
    connect(inputBar_, &InputBar::sidesChosen, this, &MainWindow::changeSides);
    connect(inputBar_, &InputBar::cancelRequested, this, &MainWindow::cancelWork);

    connect(&runner_, &Runner::grammarRead, this, &MainWindow::showReading);
    connect(&runner_, &Runner::recorded, this, &MainWindow::showRecording);
    connect(&runner_, &Runner::failed, this, &MainWindow::showFailure);
    connect(&runner_, &Runner::progressed, this, [this](quint64 steps) {
        inputBar_->setWorking(true);
        inputBar_->setVerdict(tr("parsing: %L1 steps").arg(steps), InputBar::Mood::neutral);
    });
    connect(&runner_, &Runner::busyChanged, this, [this] { inputBar_->setWorking(false); });
    connect(&cursor_, &Cursor::changed, this, &MainWindow::followCursor);
    for (ViewPane* pane : panes_) {
        connect(pane, &ViewPane::exportRequested, this, [this, pane] { exportView(*pane); });
    }
}

void MainWindow::openSample(const Sample& sample) {
    document_.openText(QString::fromStdString(sample.fileName), sample.text);
}

void MainWindow::adoptGrammar() {
    const GrammarNotes notes = readNotes(*document_.text());
    task_.algorithm = notes.algorithm;
    task_.view.clear();
    task_.options = notes.options;
    // An open lattice stays, unless the grammar brings inputs of its own.
    if (!notes.inputs.empty() || !task_.input || !task_.input->lattice) {
        lattices_.adopt(LatticeFiles::ofSample(notes.lattice));
        task_.input = notes.inputs.empty() ? std::nullopt : std::optional(Input{notes.inputs.front()});
        task_.input = lattices_.inputs().empty() ? task_.input : lattices_.inputs().front();
    }
    Landing landing = Landing::middle;
    if (opening_) {
        task_.view = opening_->views.empty() ? "" : opening_->views.front();
        task_.algorithm = opening_->algorithm.empty() ? task_.algorithm : opening_->algorithm;
        task_.options.update(opening_->options);
        task_.input = opening_->input ? opening_->input : task_.input;
        landing = opening_->input ? Landing::end : landing;
        if (!opening_->lattices.empty()) {
            lattices_.adopt(opening_->lattices);
        }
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
    leadsWithLattice_ = task_.input && task_.input->lattice;
}

void MainWindow::submitSentence() {
    task_.input = lattices_.inputFor(inputBar_->text().toStdString());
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
    landing_ = landing;
    task_.grammarText = document_.text();
    task_.fileName = document_.name().toStdString();
    runner_.start(task_);
}

void MainWindow::showReading(const GrammarReading& reading, const Algorithm* algorithm) {
    std::vector<Diagnostic> diagnostics = reading.diagnostics;
    if (scoringOf(task_.options) != Scoring::probability) {
        std::erase_if(diagnostics, [](const Diagnostic& each) { return each.aboutProbabilities; });
    }
    editor_->setDiagnostics(diagnostics);
    problems_->setDiagnostics(diagnostics);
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
        }
        for (ViewPane* pane : panes_) {
            pane->offer(algorithm->views);
        }
        if (std::exchange(leadsWithLattice_, false)) {
            showView("lattice");
        }
    }
    pane(Place::work)->setIdleMessage(idleMessage);
    if (algorithm == nullptr || !task_.input) {
        opening_.reset();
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
    showVerdict();
    if (opening_ && recording->ending() != Recording::Ending::paused) {
        applyOpening();
    }
}

void MainWindow::applyOpening() {
    const Opening opening = *std::exchange(opening_, std::nullopt);
    try {
        cursor_.select(findItem(cursor_.recording()->run(), opening.selection));
    } catch (const Error& error) {
        inputBar_->setVerdict(QString::fromUtf8(error.what()), InputBar::Mood::bad);
    }
    for (const std::string& name : opening.views) {
        const View& view = viewNamed(name);
        pane(view.place)->setViewOptions(name, opening.viewOptions.restrictedTo(view.options));
        showView(name);
    }
}

void MainWindow::showVerdict() {
    const Recording& recording = *cursor_.recording();
    std::string verdict = recording.verdict();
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
        const StepNo moment = std::max(cursor_.step(), recording->trace().discoveredAt(selected));
        const auto score = recording->trace().scoreAt(selected, moment);
        rules = score && score->arc != none<ArcId> ? recording->run().rulesOf(score->arc) : rules;
    } else if (recording && cursor_.step() > 0 && cursor_.step() < cursor_.end()) {
        rules = recording->account(cursor_.step()).rules;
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
        !pane(Place::detail)->canvas()->hasFocus()) {
        showView(selected == none<ItemId> ? "agenda" : "inspector");
    }
}

void MainWindow::cancelWork() {
    lattices_.cancel();
    if (runner_.isBusy()) {
        runner_.cancel();
        opening_.reset();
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

bool MainWindow::showView(const std::string& name) {
    return std::ranges::any_of(panes_, [&](ViewPane* pane) { return pane->showView(name); });
}

bool MainWindow::isBusy() const {
    return typingPause_.isActive() || runner_.isBusy() || lattices_.isBusy() || finder_->isBusy() ||
           std::ranges::any_of(panes_, &ViewPane::isBusy);
}

ViewPane* MainWindow::activePane() const {
    const auto* const found = std::ranges::find_if(
        panes_, [this](const ViewPane* pane) { return pane->isAncestorOf(focusWidget()); });
    return found == panes_.end() ? pane(Place::work) : *found;
}

void MainWindow::exportView(const ViewPane& pane) {
    if (pane.view() == nullptr || !cursor_.recording()) {
        return;
    }
    transport_->pause();
    const Moment moment = pane.moment();
    ExportJob job{cursor_.recording(), task_.input->text, pane.view(), pane.viewOptions()};
    job.options.set("step", moment.step == cursor_.end() ? "end" : std::to_string(moment.step));
    job.options.set(
        "select", moment.selected == none<ItemId> ? "" : job.recording->run().nameOf(moment.selected).text());
    std::vector<std::string> opened;
    for (const auto& [stub, times] : moment.opened) {
        opened.insert(opened.end(), times, stub);
    }
    job.options.set("open", joined(opened, ","));
    const bool isSaved = !document_.path().isEmpty() && !isWindowModified();
    ExportDialog(job, runArguments(), isSaved ? "" : tr("Save the grammar, so that the command finds it."),
                 this)
        .exec();
}

QStringList MainWindow::runArguments() const {
    const QString path =
        document_.path().isEmpty() ? document_.name() : QDir::current().relativeFilePath(document_.path());
    QStringList words{path.startsWith("..") ? document_.path() : path};
    if (task_.input->lattice) {
        words += "--lattice";
    }
    words << QString::fromStdString(task_.input->text) << "--algorithm"
          << QString::fromStdString(algorithm_->name);
    return words + asArguments(task_.options.restrictedTo(algorithm_->options), algorithm_->options);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(document_.mayDiscard());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (event->mimeData()->urls().value(0).isLocalFile()) {
        event->acceptProposedAction();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    // Not at once: the program that dropped it would have to wait for any question that opening asks.
    QTimer::singleShot(0, this, [this, path = event->mimeData()->urls().value(0).toLocalFile()] {
        if (isLatticeFileName(QFileInfo(path).filesystemFilePath())) {
            lattices_.open(path);
        } else {
            document_.open(path);
        }
    });
    event->acceptProposedAction();
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
    const bool isTyping = editor_->hasFocus() || std::ranges::any_of(inputBar_->fields(), &QWidget::hasFocus);
    if (event->key() == Qt::Key_Escape) {
        if (!isBusy() && !finder_->isVisible()) {
            cursor_.select(none<ItemId>);
        }
        cancelWork();
        finder_->hide();
        activePane()->canvas()->setFocus();
    } else if (isTyping || !transport_->takeKey(*event)) {
        QMainWindow::keyPressEvent(event);
    }
}

void MainWindow::changeEvent(QEvent* event) {
    QMainWindow::changeEvent(event);
    if (event->type() == QEvent::PaletteChange && cursor_.recording()) {
        QTimer::singleShot(0, this, [this] {
            followCursor();
            if (cursor_.recording()) {
                showVerdict();
            }
        });
    }
}

} // namespace chartwright
