#include "app/window/main_window.h"

#include "app/session/lesson_file.h"
#include "app/window/breakpoint_keeper.h"
#include "app/window/comparer.h"
#include "app/window/drive_coach.h"
#include "app/window/encoding_bar.h"
#include "app/window/exercise_coach.h"
#include "app/window/files/export_dialog.h"
#include "app/window/input_bar.h"
#include "app/window/investigator.h"
#include "app/window/lesson_panel.h"
#include "app/window/samples.h"
#include "app/window/start_page.h"
#include "app/window/suite_keeper.h"
#include "engine/formats/lattice/lattice_file.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/editor_tools.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/problem_list.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/playback/step_caption.h"
#include "widgets/panels/playback/transport.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/item_finder.h"
#include "widgets/panels/views/view_pane.h"

#include <QCloseEvent>
#include <QDir>
#include <QMimeData>

namespace chartwright {

MainWindow::MainWindow(Opening opening)
    : encoding_(opening.encoding), inputBar_(new InputBar), editor_(new GrammarEditor),
      problems_(new ProblemList),
      panes_{new ViewPane(Place::work, &cursor_), new ViewPane(Place::result, &cursor_),
             new ViewPane(Place::step, &cursor_), new ViewPane(Place::detail, &cursor_)},
      finder_(new ItemFinder(&cursor_)), transport_(new Transport(&cursor_)),
      editorTools_(new EditorTools(editor_)), encodingBar_(new EncodingBar), why_(new WhyPanel),
      suitePanel_(new SuitePanel), comparer_(new Comparer(&cursor_, pane(Place::work))),
      drive_(new DriveCoach(&cursor_)), exercise_(new ExerciseCoach(&cursor_)), lesson_(new LessonPanel),
      startPage_(new StartPage), caption_(new StepCaption(&cursor_)),
      document_(
          editor_, suitePanel_->editor()->document(), [this] { return snapshot(); }, encoding_, this),
      opening_(std::move(opening)), remembersLayout_(opening_->remembersLayout) {
    setWindowIcon(iconNamed("chartwright"));
    setAcceptDrops(true);
    resize(opening_->size);
    layOutPanels();
    addDebugging();
    addFileMenu();
    addGrammarMenu();
    addRunMenu();
    addTeachMenu();
    addOtherMenus();
    addTeaching();
    connectParts();
    pane(Place::result)->setIdleMessage(tr("The parses will be here."));
    pane(Place::step)->setIdleMessage(tr("Each step of the parser is explained here."));
    pane(Place::detail)->setIdleMessage(tr("The agenda, and the item that you click, will be here."));
    task_.limits = opening_->limits;
    if (remembersLayout_) {
        recallLayout();
    }
    const Opening asked = *opening_;
    const QString& path = asked.grammarPath;
    if (path.isEmpty() || !(isLessonFileName(path) ? openLesson(path, asked.stop) : document_.open(path))) {
        openSample(samples().front());
    }
    showStartPage(asked.showsStartPage);
    present(asked.presents);
    pane(Place::work)->canvas()->setFocus();
}

// The panels use the cursor and the document, so they must go first.
MainWindow::~MainWindow() {
    runner_.cancel();
    investigator_.reset();
    suite_.reset();
    breakpoints_.reset();
    delete takeCentralWidget();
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
            [this] { setWindowTitle(document_.title() + "[*] — Chartwright"); });
    connect(&document_, &GrammarDocument::styleChanged, encodingBar_, &EncodingBar::showStyle);
    connect(encodingBar_, &EncodingBar::chosen, &document_, &GrammarDocument::readAgainAs);
    connect(&document_, &GrammarDocument::workspaceOpening, this, &MainWindow::prepareFor);
    // The draft is written before the edited grammar is run, in case that is what ends the program.
    draftPause_.setSingleShot(true);
    draftPause_.setInterval(200);
    connect(&draftPause_, &QTimer::timeout, this, &MainWindow::keepDraft);
    for (const QPlainTextEdit* edit : {static_cast<QPlainTextEdit*>(editor_), suitePanel_->editor()}) {
        connect(edit, &QPlainTextEdit::textChanged, &draftPause_, qOverload<>(&QTimer::start));
        connect(edit, &QPlainTextEdit::modificationChanged, &draftPause_, qOverload<>(&QTimer::start));
    }
    connect(problems_, &ProblemList::chosen, editor_, &GrammarEditor::goTo);

    const auto rerunAlike = [this] {
        rerun(cursor_.step() == cursor_.end() ? Landing::end : Landing::start);
    };
    connect(inputBar_, &InputBar::sentenceSubmitted, this, &MainWindow::submitSentence);
    connect(inputBar_, &InputBar::algorithmChosen, this, [this, rerunAlike](const QString& name) {
        task_.algorithm = name.toStdString();
        if (exercise_->kind() != nullptr && exercise_->kind()->needsSetting) {
            endActivity();
        }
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

bool MainWindow::showView(const std::string& name) {
    if (name == "why" || name == "suite") {
        name == "why" ? pane(Place::detail)->showPanel(why_) : pane(Place::result)->showPanel(suitePanel_);
        return true;
    }
    return std::ranges::any_of(panes_, [&](ViewPane* pane) { return pane->showView(name); });
}

bool MainWindow::isBusy() const {
    return runner_.isChecking() || investigator_->isBusy() || suite_->isBusy() || breakpoints_->isBusy() ||
           recovery_.isBusy() || typingPause_.isActive() || runner_.isBusy() || lattices_.isBusy() ||
           finder_->isBusy() || comparer_->isBusy() || drive_->isBusy() || exercise_->isBusy() ||
           scribe_.isBusy() || std::ranges::any_of(panes_, &ViewPane::isBusy);
}

Place MainWindow::activePlace() const {
    const auto* const found = std::ranges::find_if(
        panes_, [this](const ViewPane* pane) { return pane->isAncestorOf(focusWidget()); });
    if (found == panes_.end()) {
        return shown_.empty() ? Place::work : shown_.front();
    }
    return static_cast<Place>(found - panes_.begin());
}

ViewPane* MainWindow::activePane() const {
    return comparer_->rivalPane()->isAncestorOf(focusWidget()) ? comparer_->rivalPane() : pane(activePlace());
}

void MainWindow::openFile(const QString& path) {
    if (isLessonFileName(path)) {
        openLesson(path);
    } else if (isLatticeFileName(QFileInfo(path).filesystemFilePath())) {
        lattices_.open(path);
    } else if (!path.isEmpty()) {
        document_.open(path);
    }
}

void MainWindow::exportView(const ViewPane& pane) {
    if (pane.view() == nullptr || !pane.recording()) {
        return;
    }
    transport_->pause();
    const ViewState viewState = pane.viewState();
    ExportJob job{pane.recording(), pane.recording()->input().text, pane.view(), pane.viewOptions()};
    job.options.set("step", viewState.step == job.recording->end() ? "end" : std::to_string(viewState.step));
    job.options.set("select", viewState.selected == none<ItemId>
                                  ? ""
                                  : job.recording->run().nameOf(viewState.selected).text());
    std::vector<std::string> opened;
    for (const auto& [stub, times] : viewState.opened) {
        opened.insert(opened.end(), times, stub);
    }
    job.options.set("open", joined(opened, ","));
    const bool isSaved = !document_.path().isEmpty() && !editor_->document()->isModified();
    if (viewState.marked) {
        job.options.set("mark", (pane.recording() == cursor_.recording() ? comparer_->rival()
                                                                         : settingOf(*cursor_.recording()))
                                    .text());
    }
    QString caveat = isSaved ? "" : tr("Save the grammar, so that the command finds it.");
    if (!job.recording->run().moves().empty()) {
        caveat = tr("The command gives the parser's own run, without your moves.");
    }
    ExportDialog(job, runArguments(*job.recording), caveat, this).exec();
}

QStringList MainWindow::runArguments(const Recording& recording) const {
    const QString path =
        document_.path().isEmpty() ? document_.name() : QDir::current().relativeFilePath(document_.path());
    QStringList words{path.startsWith("..") ? document_.path() : path};
    if (const TextStyle& style = document_.style(); !style.encoding.starts_with("UTF")) {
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

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(document_.mayDiscard());
    if (event->isAccepted() && remembersLayout_) {
        rememberLayout();
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (event->mimeData()->urls().value(0).isLocalFile()) {
        event->acceptProposedAction();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    // Not at once: the program that dropped it would have to wait for any question that opening asks.
    QTimer::singleShot(0, this,
                       [this, path = event->mimeData()->urls().value(0).toLocalFile()] { openFile(path); });
    event->acceptProposedAction();
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
    const bool isTyping = editor_->hasFocus() || exercise_->isAncestorOf(focusWidget()) ||
                          why_->isAncestorOf(focusWidget()) || suitePanel_->isAncestorOf(focusWidget()) ||
                          std::ranges::any_of(inputBar_->fields(), &QWidget::hasFocus);
    if (isPresenting_ && event->key() == Qt::Key_Escape) {
        present(false);
    } else if (isPresenting_ && (event->key() == Qt::Key_1 || event->key() == Qt::Key_2)) {
        presentViews(event->key() == Qt::Key_1 ? 1 : 2);
    } else if (event->key() == Qt::Key_Escape) {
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
