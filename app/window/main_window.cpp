#include "app/window/main_window.h"

#include "app/session/lesson_file.h"
#include "app/window/debugging/item_menu.h"
#include "app/window/debugging/suite_panel.h"
#include "app/window/debugging/why_panel.h"
#include "app/window/files/figure_page.h"
#include "app/window/help_sheets.h"
#include "app/window/input_bar.h"
#include "app/window/start_page.h"
#include "engine/formats/lattice/lattice_file.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/debugging/breakpoint_form.h"
#include "widgets/panels/debugging/limits_dialog.h"
#include "widgets/panels/editor/editor_tools.h"
#include "widgets/panels/editor/encoding_bar.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/problem_list.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/item_finder.h"

#include <QApplication>
#include <QCloseEvent>
#include <QFileDialog>
#include <QLineEdit>
#include <QMimeData>
#include <QPlainTextEdit>
#include <QTextBlock>

namespace chartwright {

MainWindow::MainWindow(const Opening& opening)
    : remembersLayout_(opening.remembersLayout), session_(opening.limits), inputBar_(new InputBar(session_)),
      editor_(new GrammarEditor), editorTools_(new EditorTools(editor_)), encodingBar_(new EncodingBar),
      problems_(new ProblemList),
      grammarPanel_(stack(new QWidget, {{editor_, 1}, editorTools_, encodingBar_, problems_})),
      finder_(new ItemFinder(&cursor())), playback_(new PlaybackBar(&cursor())),
      breakpoints_(new BreakpointForm(&cursor(), editor_)),
      why_(new WhyPanel(session_, editor_, inputBar_->sentence())),
      suite_(new SuitePanel(session_, opening.encoding)), startPage_(new StartPage(actions_)),
      document_(
          session_, editor_, suite_->editor()->document(), [this] { return workspace(); }, opening.encoding,
          this),
      files_(session_, this, opening.encoding),
      lesson_(new LessonPlayer(session_, document_, panes_, activities_, playback_, opening.encoding)),
      page_(
          new FigurePage(session_, panes_, document_,
                         [this](const ViewPane& pane) { return activities_.comparison()->opposite(pane); })),
      arrangement_(
          this, {inputBar_, startPage_, lesson_, editor_, grammarPanel_, suite_, page_, finder_, playback_},
          session_, panes_, activities_, actions_) {
    setWindowIcon(iconNamed("chartwright"));
    setAcceptDrops(true);
    resize(opening.size);
    connectSession();
    connectPanels();
    connectFileActions();
    connectGrammarActions();
    connectOtherActions();
    if (remembersLayout_) {
        arrangement_.recall();
        document_.rememberSentences();
    }
    const QString& path = opening.grammarPath;
    if (path.isEmpty() ||
        !(isLessonFileName(path) ? lesson_->open(path, opening.stop) : document_.open(path, opening))) {
        document_.openText(samples().front().fileName, samples().front().text, opening);
    }
    arrangement_.showStartPage(opening.showsStartPage);
    arrangement_.present(opening.presents);
    session_.task().input ? arrangement_.focusView() : inputBar_->sentence()->setFocus();
}

// The panels use the session, so they must go first.
MainWindow::~MainWindow() {
    removeEventFilter(&arrangement_);
    delete takeCentralWidget();
}

void MainWindow::connectSession() {
    connect(&session_, &Session::opened, this, [this](const Opening& opening) {
        if (!opening.isForLesson) {
            panes_.choose({});
        }
        activities_.end();
        breakpoints_->setBreakpoints(opening.workspace ? opening.workspace->breakpoints : Breakpoints());
        actions_.characters->setChecked(session_.task().options[charactersOption]);
    });
    connect(&session_, &Session::inputsOffered, this, [this] {
        const auto& input = session_.task().input;
        panes_.showWithNextRun(input && input->lattice ? "lattice" : "");
    });
    connect(&session_, &Session::recorded, this, [this] {
        panes_.showWantedView();
        if (const auto& run = session_.wholeRun();
            run && run->forest().empty() && cursor().step() == run->end()) {
            panes_.showView("why");
        }
    });
    connect(&session_, &Session::checked, this,
            [this](const std::vector<Diagnostic>& problems, const QStringList& symbols) {
                editor_->setDiagnostics(problems);
                problems_->setDiagnostics(problems);
                if (!symbols.isEmpty()) {
                    editorTools_->setSymbols(symbols);
                }
            });
    for (const Place place : {Place::work, Place::result}) {
        connect(&session_, &Session::idleMessageChanged, pane(place), &ViewPane::setIdleMessage);
    }
    connect(&session_, &Session::edited, this, &MainWindow::lightRules);
    connect(&cursor(), &Cursor::changed, this, &MainWindow::lightRules);
    connect(&cursor(), &Cursor::changed, this, [this] {
        panes_.followSelection(cursor().selected(), activities_.needs().value_or(Activity::Needs()).agenda);
    });
}

void MainWindow::connectPanels() {
    pane(Place::detail)->addPanel("why", why_);
    breakpoints_->popUpFrom(playback_->breakpointButton());
    const auto parse = [this](const QString& sentence) { inputBar_->submit(sentence); };
    connect(why_, &WhyPanel::sentenceChosen, this, parse);
    connect(why_, &WhyPanel::viewWanted, this, &MainWindow::showView);
    connect(suite_, &SuitePanel::sentenceChosen, this, parse);
    connect(suite_, &SuitePanel::ruleChosen, editor_, &GrammarEditor::goTo);
    connect(editor_, &GrammarEditor::wanted, this, [this] { arrangement_.reveal(grammarPanel_); });
    connect(problems_, &ProblemList::chosen, editor_, &GrammarEditor::goTo);
    connect(&document_, &GrammarDocument::styleChanged, encodingBar_, &EncodingBar::showStyle);
    connect(encodingBar_, &EncodingBar::chosen, &document_, &GrammarDocument::readAgainAs);
    connect(inputBar_, &InputBar::cancelRequested, this, &MainWindow::cancelWork);
    connect(inputBar_, &InputBar::algorithmChosen, this, [this] {
        if (activities_.exercise()->needsItsAlgorithm()) {
            activities_.end();
        }
    });
    connect(startPage_, &StartPage::closeRequested, this, [this] { arrangement_.showStartPage(false); });
    for (ViewPane* each : findChildren<ViewPane*>()) {
        connect(each, &ViewPane::exportRequested, this, [this, each] { arrangement_.showOnPage(each); });
        connect(each, &ViewPane::menuRequested, this, [this, each](ItemId item, QPoint position) {
            auto* menu = new ItemMenu(item, each, session_, panes_, breakpoints_);
            connect(menu, &ItemMenu::ruleChosen, editor_, &GrammarEditor::goTo);
            connect(menu, &ItemMenu::viewWanted, this, &MainWindow::showView);
            menu->popup(position);
        });
    }
}

void MainWindow::connectFileActions() {
    connect(&actions_, &Actions::fileChosen, this, &MainWindow::openFile);
    connect(&actions_, &Actions::sampleChosen, this,
            [this](const Sample& sample) { document_.openText(sample.fileName, sample.text); });
    on(actions_.newGrammar, [this] {
        if (document_.openNew()) {
            editor_->takeFocus();
        }
    });
    on(actions_.open, [this] {
        openFile(QFileDialog::getOpenFileName(this, tr("Open a grammar, a workspace or a lesson"),
                                              document_.folder()));
    });
    on(actions_.save, [this] { document_.save(); });
    on(actions_.saveWorkspace, [this] { document_.saveWorkspaceAs(); });
    on(actions_.saveAs, [this] { document_.saveAs(); });
    on(actions_.openLattice, [this] { files_.chooseLattices(); });
    on(actions_.mergeSentences, [this] { files_.mergeSentences(); });
    on(actions_.saveForest, [this] { files_.saveForest(); });
    on(actions_.pasteTree, [this] { document_.pasteTrees(); });
    on(actions_.openTrees, [this] { document_.chooseTrees(); });
    on(actions_.exportView, [this] {
        ViewPane* active = activePane();
        active == activities_.comparison()->rivalPane() ? arrangement_.showOnPage(active)
                                                        : arrangement_.choose(Arrangement::Kind::figure);
    });
    on(actions_.quit, [this] { close(); });
}

void MainWindow::connectGrammarActions() {
    const auto revealWhy = [this] {
        showView("why");
        return why_;
    };
    const auto constrainSelection = [this](Constraint::Kind kind) {
        const ItemId item = cursor().selected();
        if (item != none<ItemId> && cursor().recording()->run().kindOf(item) != ItemKind::partial) {
            showView("why");
            session_.constrain({kind, cursor().selectedName()});
        }
    };
    on(actions_.undo, [this] { isTidying() ? session_.figures().undo() : editor_->undo(); });
    on(actions_.redo, [this] { isTidying() ? session_.figures().redo() : editor_->redo(); });
    on(actions_.replace, [this] {
        editor_->takeFocus();
        editorTools_->openFind(true);
    });
    on(actions_.goToDefinition, [this] { editorTools_->goToDefinition(); });
    on(actions_.findUses, [this] { editorTools_->findUses(); });
    on(actions_.complete, [this] { editorTools_->complete(); });
    on(actions_.breakpoint, [this] { editor_->toggleBreakpoint(editor_->textCursor().block()); });
    on(actions_.why, [=] { revealWhy()->question()->setFocus(); });
    on(actions_.require, [=] { constrainSelection(Constraint::require); });
    on(actions_.ban, [=] { constrainSelection(Constraint::ban); });
    on(actions_.suite, [this] {
        showView("suite");
        suite_->editor()->setFocus();
    });
    on(actions_.lookaheadSets, [=] { revealWhy()->survey(WhyPanel::Survey::sets); });
    on(actions_.randomSentences, [=] { revealWhy()->survey(WhyPanel::Survey::randomSentences); });
    on(actions_.findAmbiguity, [=] { revealWhy()->survey(WhyPanel::Survey::ambiguity); });
}

void MainWindow::connectOtherActions() {
    on(actions_.typeSentence, [this] {
        inputBar_->sentence()->setFocus();
        inputBar_->sentence()->selectAll();
    });
    on(actions_.editGrammar, [this] { editor_->takeFocus(); });
    on(actions_.limits, [this] {
        if (const auto limits = askForLimits(this, session_.task().limits)) {
            session_.setLimits(*limits);
        }
    });
    on(actions_.characters,
       [this](bool isOn) { inputBar_->submitFields(Options().set(charactersOption, isOn)); });
    actions_.runMenu->addActions(playback_->actions());

    connect(&actions_, &Actions::exerciseChosen, this,
            [this](const ExerciseKind& kind) { activities_.beginExercise(kind); });
    connect(&actions_, &Actions::worksheetChosen, &files_, &FileCommands::saveWorksheet);
    on(actions_.goOn, [this] { lesson_->advance(true); });
    on(actions_.goBack, [this] { lesson_->advance(false); });
    on(actions_.compare, [this](bool isOn) { isOn ? activities_.beginComparison() : activities_.end(); });
    on(actions_.plotGrowth, [this] {
        if (!activities_.comparison()->isActive()) {
            activities_.beginComparison();
        }
        showView("growth");
    });
    on(actions_.drive, [this](bool isOn) {
        isOn ? activities_.beginDrive(activities_.drive()->combines()) : activities_.end();
    });

    on(actions_.find, [this] {
        const bool isEditing = editor_->hasFocus() || editorTools_->isAncestorOf(QApplication::focusWidget());
        isEditing ? editorTools_->openFind(false) : finder_->open();
    });
    on(actions_.zoomIn, [this] { activePane()->canvas()->zoomBy(1.25); });
    on(actions_.zoomOut, [this] { activePane()->canvas()->zoomBy(0.8); });
    on(actions_.fit, [this] { activePane()->canvas()->fit(); });
    on(actions_.manual, [this] { showManual(*this); });
    on(actions_.legend, [this] { showLegend(*this); });
    on(actions_.keys, [this] { showShortcuts(*this); });
    on(actions_.about, [this] {
        QMessageBox::about(this, tr("About Chartwright"),
                           tr("Chartwright %1, a debugger for parsing.").arg(CHARTWRIGHT_VERSION));
    });
}

void MainWindow::openFile(const QString& path) {
    if (isLessonFileName(path)) {
        lesson_->open(path);
    } else if (isLatticeFileName(QFileInfo(path).filesystemFilePath())) {
        files_.openLattices(path);
    } else if (!path.isEmpty()) {
        document_.open(path);
    }
}

Workspace MainWindow::workspace() {
    Workspace workspace = session_.workspace();
    workspace.suite = suite_->text();
    workspace.breakpoints = breakpoints_->breakpoints();
    arrangement_.saveState(workspace.layout);
    for (const ViewPane* each : panes_) {
        each->saveState(workspace.layout);
    }
    return workspace;
}

void MainWindow::lightRules() {
    editor_->light(session_.rulesInUse(), cursor().selected() != none<ItemId>);
}

bool MainWindow::isBusy() const {
    return session_.isBusy() || panes_.isBusy() || activities_.isBusy() || why_->isBusy() ||
           suite_->isBusy() || breakpoints_->isBusy() || finder_->isBusy() || document_.isBusy() ||
           files_.isBusy() || page_->isBusy();
}

void MainWindow::cancelWork() {
    files_.cancel();
    why_->cancel();
    activities_.cancel();
    session_.cancel();
    std::ranges::for_each(panes_, &ViewPane::cancel);
}

bool MainWindow::isTidying() const {
    return page_->isVisible() && !editor_->hasFocus();
}

ViewPane* MainWindow::activePane() const {
    ViewPane* rival = activities_.comparison()->rivalPane();
    return rival->isAncestorOf(QApplication::focusWidget()) ? rival : pane(panes_.activePlace());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(document_.mayDiscard());
    if (event->isAccepted() && remembersLayout_) {
        arrangement_.remember();
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    // A figure that is dragged out of the window is no file to open.
    if (event->source() == nullptr && event->mimeData()->urls().value(0).isLocalFile()) {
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
    const QWidget* focused = QApplication::focusWidget();
    const bool isTyping = editor_->hasFocus() || activities_.exercise()->isAncestorOf(focused) ||
                          why_->isAncestorOf(focused) || suite_->isAncestorOf(focused) ||
                          std::ranges::any_of(inputBar_->fields(), &QWidget::hasFocus);
    if (arrangement_.takeKey(event->key())) {
        return;
    }
    if (event->key() == Qt::Key_Escape) {
        if (!isBusy() && !finder_->isVisible()) {
            cursor().select(none<ItemId>);
        }
        cancelWork();
        finder_->hide();
        arrangement_.focusView();
    } else if (isTyping || !playback_->takeKey(*event)) {
        QMainWindow::keyPressEvent(event);
    }
}

void MainWindow::changeEvent(QEvent* event) {
    QMainWindow::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        // Once the panels have the new palette too.
        QTimer::singleShot(0, this, [this] {
            lightRules();
            inputBar_->markWords();
            inputBar_->showVerdict();
        });
    }
}

} // namespace chartwright
