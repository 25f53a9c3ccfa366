// The menus, and each of their commands as a member. It says nothing of what they do.
#pragma once

#include "app/session/samples.h"
#include "app/session/session.h"
#include "engine/teaching/exercise.h"

#include <QMenuBar>

namespace chartwright {

/// The members are made, and so put in their menus, in the order in which they stand here.
class Actions : public QObject {
    Q_OBJECT

public:
    /// If it `remembers`, the choices of colours and transitions are kept for the next start.
    Actions(QMenuBar* bar, const Session& session, bool remembers);

    QMenuBar* const bar;

    QMenu* const fileMenu = bar->addMenu(tr("&File"));
    QAction* const startPage = add(fileMenu, tr("Start &page"), Qt::CTRL | Qt::SHIFT | Qt::Key_N);
    QAction* const newGrammar = add(fileMenu, tr("&New"), QKeySequence::New);
    QAction* const open = add(fileMenu, tr("&Open…"), QKeySequence::Open);
    QMenu* const recentMenu = fileMenu->addMenu(tr("Open &recent"));
    QAction* const save = add(fileMenu, tr("&Save"), QKeySequence::Save);
    QAction* const saveWorkspace = add(fileMenu, tr("Save as a &workspace…"));
    QAction* const saveAs = add(fileMenu, tr("Save the grammar &as…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S);
    QAction* const openLattice =
        add(apart(fileMenu), tr("Open a &lattice…"), Qt::CTRL | Qt::SHIFT | Qt::Key_O);
    QAction* const mergeSentences = add(fileMenu, tr("&Merge a file of sentences…"));
    QAction* const saveForest = add(fileMenu, tr("Save the &forest as a grammar…"));
    QAction* const pasteTree = add(apart(fileMenu), tr("Paste a &tree"), Qt::CTRL | Qt::SHIFT | Qt::Key_V);
    QAction* const openTrees = add(fileMenu, tr("&Draw the trees of a file…"));
    QAction* const exportView = add(fileMenu, tr("&Export the view…"), Qt::CTRL | Qt::Key_E);
    QAction* const quit = add(apart(fileMenu), tr("&Quit"), Qt::CTRL | Qt::Key_Q);

    QMenu* const samplesMenu = bar->addMenu(tr("&Samples"));

    QMenu* const grammarMenu = bar->addMenu(tr("&Grammar"));
    // Each text field takes these two keys itself, so they are only named here.
    QAction* const undo = add(grammarMenu, tr("&Undo\tCtrl+Z"));
    QAction* const redo = add(grammarMenu, tr("Re&do\tCtrl+Shift+Z"));
    QAction* const replace = add(grammarMenu, tr("Find and &replace…"), Qt::CTRL | Qt::Key_H);
    QAction* const goToDefinition = add(grammarMenu, tr("&Go to the definition"), Qt::Key_F12);
    QAction* const findUses = add(grammarMenu, tr("Find the u&ses"), Qt::SHIFT | Qt::Key_F12);
    QAction* const complete = add(grammarMenu, tr("&Complete the symbol"), Qt::CTRL | Qt::Key_Space);
    QAction* const breakpoint = add(grammarMenu, tr("&Breakpoint on this line"), Qt::Key_F9);
    QAction* const why = add(apart(grammarMenu), tr("&Why, and why not…"), Qt::Key_F1);
    QAction* const require = add(grammarMenu, tr("Re&quire the selected item"), Qt::CTRL | Qt::Key_R);
    QAction* const ban = add(grammarMenu, tr("Ba&n the selected item"), Qt::CTRL | Qt::Key_B);
    QAction* const suite = add(grammarMenu, tr("&Test suite"), Qt::CTRL | Qt::Key_T);
    QAction* const lookaheadSets = add(apart(grammarMenu), tr("Nullable, &FIRST and FOLLOW"));
    QAction* const randomSentences = add(grammarMenu, tr("Rando&m sentences"));
    QAction* const findAmbiguity = add(grammarMenu, tr("Find an &ambiguous sentence"));

    QMenu* const runMenu = bar->addMenu(tr("&Run"));
    QAction* const typeSentence = add(runMenu, tr("Type a sen&tence"), Qt::CTRL | Qt::Key_L);
    QAction* const editGrammar = add(runMenu, tr("Edit the &grammar"), Qt::CTRL | Qt::Key_G);
    QAction* const characters = addToggle(runMenu, tr("Each c&haracter is a word"));
    QAction* const limits = add(runMenu, tr("&Limits…"));

    QMenu* const teachMenu = bar->addMenu(tr("&Teach"));
    QMenu* const lessonsMenu = teachMenu->addMenu(tr("&Lessons"));
    QAction* const goOn = add(teachMenu, tr("Go &on"), Qt::Key_PageDown);
    QAction* const goBack = add(teachMenu, tr("Go &back"), Qt::Key_PageUp);
    QAction* const compare = addToggle(apart(teachMenu), tr("&Compare two algorithms"), Qt::CTRL | Qt::Key_2);
    QAction* const plotGrowth = add(teachMenu, tr("Plot the &growth of their work"));
    QAction* const drive = addToggle(teachMenu, tr("&Drive it yourself"), Qt::CTRL | Qt::Key_D);
    QMenu* const exercisesMenu = teachMenu->addMenu(tr("&Exercise"));
    QMenu* const worksheetsMenu = teachMenu->addMenu(tr("Save a &worksheet"));
    QAction* const present = addToggle(apart(teachMenu), tr("&Present"), Qt::Key_F11);
    QAction* const transitions = addToggle(teachMenu, tr("&Transitions"));

    QMenu* const viewMenu = bar->addMenu(tr("&View"));
    QAction* const arrangeForStep = addToggle(viewMenu, tr("S&tep"), Qt::ALT | Qt::Key_1);
    QAction* const arrangeForDebug = addToggle(viewMenu, tr("&Debug"), Qt::ALT | Qt::Key_2);
    QAction* const arrangeForFigure = addToggle(viewMenu, tr("Fi&gure"), Qt::ALT | Qt::Key_3);
    QMenu* const panelsMenu = apart(viewMenu)->addMenu(tr("&Panels"));
    QAction* const floatPanel = add(viewMenu, tr("F&loat this panel, or put it back"));
    QAction* const resetArrangement = add(viewMenu, tr("&Reset the arrangement"));
    QAction* const find = add(apart(viewMenu), tr("&Find…"), QKeySequence::Find);
    QAction* const zoomIn = add(viewMenu, tr("Zoom &in"), QKeySequence::ZoomIn);
    QAction* const zoomOut = add(viewMenu, tr("Zoom &out"), QKeySequence::ZoomOut);
    QAction* const fit = add(viewMenu, tr("Fit the &whole picture"), Qt::CTRL | Qt::Key_0);
    QAction* const onlyThisView = add(apart(viewMenu), tr("O&nly this view, or both"), Qt::CTRL | Qt::Key_1);
    QAction* const sideBySide = addToggle(viewMenu, tr("Views &side by side"));
    QMenu* const coloursMenu = viewMenu->addMenu(tr("&Colours"));

    QMenu* const helpMenu = bar->addMenu(tr("&Help"));
    QAction* const manual = add(helpMenu, tr("&Manual"), Qt::CTRL | Qt::Key_F1);
    QAction* const legend = add(helpMenu, tr("&Legend"), Qt::SHIFT | Qt::Key_F1);
    QAction* const keys = add(helpMenu, tr("&Keys"), Qt::CTRL | Qt::Key_Slash);
    QAction* const about = add(helpMenu, tr("&About"));

signals:
    /// A grammar, a workspace or a lesson.
    void fileChosen(const QString& path);
    void sampleChosen(const chartwright::Sample& sample);
    void exerciseChosen(const chartwright::ExerciseKind& kind);
    void worksheetChosen(const chartwright::ExerciseKind& kind);

private:
    static QAction* add(QMenu* menu, const QString& text, const QKeySequence& key = {});
    static QAction* addToggle(QMenu* menu, const QString& text, const QKeySequence& key = {});
    /// Adds a separator to the menu.
    static QMenu* apart(QMenu* menu);
    /// For an entry of a list, whose text is taken as it is.
    QAction* addChoice(QMenu* menu, const std::string& text, std::function<void()> slot);
};

} // namespace chartwright
