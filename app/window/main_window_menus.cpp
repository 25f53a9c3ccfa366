#include "app/session/lesson_file.h"
#include "app/window/appearance.h"
#include "app/window/comparer.h"
#include "app/window/drive_coach.h"
#include "app/window/help_sheets.h"
#include "app/window/input_bar.h"
#include "app/window/investigator.h"
#include "app/window/main_window.h"
#include "app/window/samples.h"
#include "engine/teaching/exercise.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/editor_tools.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/playback/transport.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/item_finder.h"
#include "widgets/panels/views/view_pane.h"

#include <QActionGroup>
#include <QFileDialog>
#include <QLineEdit>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>
#include <QSplitter>
#include <QTextBlock>

namespace chartwright {
namespace {

template <class Slot>
QAction* addEntry(QMenu* menu, const QString& text, const QList<QKeySequence>& keys, Slot slot) {
    QAction* action = makeAction(menu, text, {}, keys);
    QObject::connect(action, &QAction::triggered, menu, std::move(slot));
    menu->addAction(action);
    return action;
}

QString asMenuText(QString text) {
    return text.replace('&', "&&");
}

} // namespace

void MainWindow::addFileMenu() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    addEntry(file, tr("Start &page"), {Qt::CTRL | Qt::SHIFT | Qt::Key_N},
             [this] { showStartPage(!showsStartPage_); });
    addEntry(file, tr("&New"), {QKeySequence::New}, [this] {
        if (document_.openText("untitled.cfg", "")) {
            editor_->setFocus();
        }
    });
    addEntry(file, tr("&Open…"), {QKeySequence::Open}, [this] {
        openFile(QFileDialog::getOpenFileName(this, tr("Open a grammar, a workspace or a lesson"),
                                              document_.folder()));
    });
    QMenu* recent = file->addMenu(tr("Open &recent"));
    recent->setObjectName("recent");
    connect(file, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : GrammarDocument::recentFiles()) {
            addEntry(recent, asMenuText(path), {}, [this, path] { openFile(path); });
        }
        recent->setEnabled(!recent->isEmpty());
    });
    addEntry(file, tr("&Save"), {QKeySequence::Save}, [this] { document_.save(); });
    addEntry(file, tr("Save as a &workspace…"), {}, [this] { document_.saveWorkspaceAs(); });
    addEntry(file, tr("Save the grammar &as…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_S},
             [this] { document_.saveAs(); });
    file->addSeparator();
    addEntry(file, tr("Open a &lattice…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_O},
             [this] { lattices_.openChosen(); });
    addEntry(file, tr("&Merge a file of sentences…"), {}, [this] { lattices_.mergeChosen(); });
    addEntry(file, tr("Save the &forest as a grammar…"), {},
             [this] { lattices_.saveForest(cursor_.recording()); });
    file->addSeparator();
    addEntry(file, tr("&Export the view…"), {Qt::CTRL | Qt::Key_E}, [this] { exportView(*activePane()); });
    file->addSeparator();
    addEntry(file, tr("&Quit"), {Qt::CTRL | Qt::Key_Q}, [this] { close(); });

    QMenu* menu = menuBar()->addMenu(tr("&Samples"));
    menu->setToolTipsVisible(true);
    for (const Sample& sample : samples()) {
        const QString text = asMenuText(QString::fromStdString(sample.notes.title + "\t" + sample.fileName));
        QAction* action = addEntry(menu, text, {}, [this, &sample] { openSample(sample); });
        action->setObjectName(QString::fromStdString(sample.fileName));
        action->setToolTip(asToolTip(QString::fromStdString(sample.notes.teaches)));
    }
}

void MainWindow::addGrammarMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&Grammar"));
    // Each text field takes these keys itself, so they are only named here.
    addEntry(menu, tr("&Undo\tCtrl+Z"), {}, [this] { editor_->undo(); });
    addEntry(menu, tr("Re&do\tCtrl+Shift+Z"), {}, [this] { editor_->redo(); });
    addEntry(menu, tr("Find and &replace…"), {Qt::CTRL | Qt::Key_H},
             [this] { editorTools_->openFind(true); });
    addEntry(menu, tr("&Go to the definition"), {Qt::Key_F12}, [this] { editorTools_->goToDefinition(); });
    addEntry(menu, tr("Find the u&ses"), {Qt::SHIFT | Qt::Key_F12}, [this] { editorTools_->findUses(); });
    addEntry(menu, tr("&Complete the symbol"), {Qt::CTRL | Qt::Key_Space},
             [this] { editorTools_->complete(); });
    addEntry(menu, tr("&Breakpoint on this line"), {Qt::Key_F9},
             [this] { editor_->toggleBreakpoint(editor_->textCursor().block()); });
    menu->addSeparator();
    addEntry(menu, tr("&Why, and why not…"), {Qt::Key_F1}, [this] {
        reveal("why");
        why_->question()->setFocus();
    });
    addEntry(menu, tr("Re&quire the selected item"), {Qt::CTRL | Qt::Key_R},
             [this] { constrainSelection(true); });
    addEntry(menu, tr("Ba&n the selected item"), {Qt::CTRL | Qt::Key_B},
             [this] { constrainSelection(false); });
    addEntry(menu, tr("&Test suite"), {Qt::CTRL | Qt::Key_T}, [this] { reveal("suite"); });
    menu->addSeparator();
    using Survey = Investigator::Survey;
    for (const auto& [text, survey] : {std::pair{tr("Nullable, &FIRST and FOLLOW"), Survey::sets},
                                       {tr("Rando&m sentences"), Survey::randomSentences},
                                       {tr("Find an &ambiguous sentence"), Survey::ambiguity}}) {
        addEntry(menu, text, {}, [this, wanted = survey] {
            reveal("why");
            investigator_->survey(wanted);
        });
    }
}

void MainWindow::addRunMenu() {
    QMenu* run = menuBar()->addMenu(tr("&Run"));
    addEntry(run, tr("Type a sen&tence"), {Qt::CTRL | Qt::Key_L}, [this] {
        inputBar_->sentence()->setFocus();
        inputBar_->sentence()->selectAll();
    });
    addEntry(run, tr("Edit the &grammar"), {Qt::CTRL | Qt::Key_G}, [this] {
        showStartPage(false);
        editor_->setFocus();
    });
    addEntry(run, tr("Each c&haracter is a word"), {}, [this](bool on) {
        task_.options.set("characters", on ? "on" : "off");
        submitSentence();
    })->setCheckable(true);
    run->addSeparator();
    run->addActions(transport_->actions());
}

void MainWindow::addTeachMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&Teach"));
    QMenu* lessons = menu->addMenu(tr("&Lessons"));
    for (const ShippedLesson& lesson : shippedLessons()) {
        addEntry(lessons, asMenuText(QString::fromStdString(lesson.title)), {}, [this, &lesson] {
            openLesson(lesson.path);
        })->setObjectName(QFileInfo(lesson.path).fileName());
    }
    addEntry(menu, tr("Go &on"), {Qt::Key_PageDown}, [this] { advance(true); });
    addEntry(menu, tr("Go &back"), {Qt::Key_PageUp}, [this] { advance(false); });
    menu->addSeparator();
    addEntry(menu, tr("&Compare two algorithms"), {Qt::CTRL | Qt::Key_2}, [this](bool on) {
        on ? beginComparison("") : endActivity();
    })->setCheckable(true);
    addEntry(menu, tr("Plot the &growth of their work"), {}, [this] {
        if (!comparer_->isActive()) {
            beginComparison("");
        }
        showView("growth");
    });
    addEntry(menu, tr("&Drive it yourself"), {Qt::CTRL | Qt::Key_D}, [this](bool on) {
        on ? beginDrive(drive_->combines()) : endActivity();
    })->setCheckable(true);
    QMenu* exercises = menu->addMenu(tr("&Exercise"));
    QMenu* worksheets = menu->addMenu(tr("Save a &worksheet"));
    for (const ExerciseKind& kind : exerciseKinds()) {
        const QString title = QString::fromStdString(kind.title);
        QAction* exercise = addEntry(exercises, title, {}, [this, &kind] { beginExercise(kind); });
        QAction* worksheet = addEntry(worksheets, title + "…", {}, [this, &kind] { saveWorksheet(kind); });
        worksheet->setObjectName("Worksheet: " + title);
        connect(menu, &QMenu::aboutToShow, this, [this, &kind, exercise, worksheet] {
            exercise->setEnabled(grammar_ && kind.takes(*grammar_));
            worksheet->setEnabled(exercise->isEnabled());
        });
    }
    menu->addSeparator();
    addEntry(menu, tr("&Present"), {Qt::Key_F11}, [this](bool on) { present(on); })->setCheckable(true);
    QAction* transitions = addEntry(menu, tr("&Transitions"), {}, [this](bool on) {
        if (remembersLayout_) {
            QSettings().setValue("window/transitions", on);
        }
        arrange();
    });
    transitions->setCheckable(true);
    transitions->setChecked(!remembersLayout_ || QSettings().value("window/transitions", true).toBool());
}

void MainWindow::addOtherMenus() {
    QMenu* view = menuBar()->addMenu(tr("&View"));
    addEntry(view, tr("&Find…"), {QKeySequence::Find}, [this] {
        editor_->hasFocus() || editorTools_->isAncestorOf(focusWidget()) ? editorTools_->openFind(false)
                                                                         : finder_->open();
    });
    addEntry(view, tr("Zoom &in"), {QKeySequence::ZoomIn}, [this] { activePane()->canvas()->zoomBy(1.25); });
    addEntry(view, tr("Zoom &out"), {QKeySequence::ZoomOut}, [this] { activePane()->canvas()->zoomBy(0.8); });
    addEntry(view, tr("Fit the &whole picture"), {Qt::CTRL | Qt::Key_0},
             [this] { activePane()->canvas()->fit(); });
    view->addSeparator();
    addEntry(view, tr("O&nly this view, or both"), {Qt::CTRL | Qt::Key_1},
             [this] { toggleRoom(activePlace() == Place::result ? Place::result : Place::work); });
    QAction* sideBySide = makeAction(view, tr("Views &side by side"));
    sideBySide->setCheckable(true);
    view->addAction(sideBySide);
    connect(sideBySide, &QAction::toggled, this,
            [this](bool on) { viewSplitter_->setOrientation(on ? Qt::Horizontal : Qt::Vertical); });
    QMenu* colours = view->addMenu(tr("&Colours"));
    auto* schemes = new QActionGroup(colours);
    for (const std::string& scheme : colourSchemeOption().choices) {
        QAction* action = addEntry(colours, QString::fromStdString(scheme), {}, [this, scheme] {
            applyColourScheme(scheme);
            if (remembersLayout_) {
                rememberColourScheme();
            }
        });
        action->setCheckable(true);
        action->setChecked(scheme == colourScheme());
        schemes->addAction(action);
    }

    QMenu* help = menuBar()->addMenu(tr("&Help"));
    addEntry(help, tr("&Legend"), {Qt::SHIFT | Qt::Key_F1}, [this] { showLegend(*this); });
    addEntry(help, tr("&Keys"), {Qt::CTRL | Qt::Key_Slash}, [this] { showShortcuts(*this); });
    addEntry(help, tr("&About"), {}, [this] {
        QMessageBox::about(this, tr("About Chartwright"),
                           tr("Chartwright %1, a debugger for parsing.").arg(CHARTWRIGHT_VERSION));
    });
}

} // namespace chartwright
