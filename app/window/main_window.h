// The window. It wires the document, the runner and the panels together.
#pragma once

#include "app/window/grammar_document.h"
#include "app/window/lattice_files.h"
#include "app/window/recovery.h"
#include "app/window/runner.h"
#include "widgets/figures/view.h"
#include "widgets/panels/cursor.h"

#include <QMainWindow>
#include <QTimer>

class QSplitter;

namespace chartwright {

class BreakpointKeeper;
class EditorTools;
class GrammarEditor;
class Investigator;
class SuiteKeeper;
class SuitePanel;
class WhyPanel;
class InputBar;
class ItemFinder;
class ProblemList;
class Transport;
class ViewPane;
struct Sample;

/// What the command line asks for, over what the grammar's notes say.
struct Opening {
    /// The first sample if it is empty.
    QString grammarPath;
    std::optional<Input> input;
    /// If the input is a lattice, all those of its file.
    std::vector<Input> lattices;
    std::string algorithm;
    Options options;
    std::vector<std::string> views;
    Options viewOptions;
    std::optional<StepNo> step;
    std::string selection;
    Limits limits = Recording::limits;
    QSize size{1500, 920};
    std::optional<Workspace> workspace;
    /// Nothing is run until the user asks.
    bool isHeld = false;
    /// True once a grammar has been opened with it. The next one is not.
    bool isSpent = false;
};

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(Opening opening = {});
    ~MainWindow() override;

    GrammarDocument& document() { return document_; }
    Cursor& cursor() { return cursor_; }
    ViewPane* pane(Place place) const { return panes_.at(static_cast<std::size_t>(place)); }
    /// False if the algorithm has no such view.
    bool showView(const std::string& name);
    void openSample(const Sample& sample);
    /// Offers the unsaved edits that a crash has left. They are not run until the user asks.
    void offerRecovery();
    /// True while a run, a search or a drawing is under way or due.
    bool isBusy() const;

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    /// Where the cursor goes in the next run.
    enum class Landing { start, middle, end };

    void layOutPanels();
    void connectParts();
    // In main_window_menus.cpp.
    void addFileMenu();
    void addGrammarMenu();
    void addOtherMenus();
    // In main_window_debugging.cpp.
    void addDebugging();
    void askWhyNot(const QString& text);
    void pointAt(const std::string& category, Span span);
    void constrainSelection(bool isRequired);
    // In main_window_workspace.cpp.
    Workspace snapshot();
    void prepareFor(const Workspace& workspace);
    /// The suite, breakpoints and sizes of the workspace that is being opened; without one, they are cleared.
    void adoptExtras();
    void restorePanes(const Workspace& workspace);
    void keepDraft();

    // In main_window_runs.cpp.
    void adoptGrammar();
    void adoptLattices();
    void offerInputs();
    void submitSentence();
    void changeSides(const QString& on, const QString& text);
    void rerun(Landing landing);
    void showReading(const GrammarReading& reading, const Algorithm* algorithm);
    void showRecording(const std::shared_ptr<const Recording>& recording, bool continues);
    void applyOpening();
    void showVerdict();
    void showFailure(const QString& message);
    void followCursor();
    void cancelWork();
    // In main_window.cpp.
    void exportView(const ViewPane& pane);
    /// The grammar, input and algorithm, as the command line names them.
    QStringList runArguments() const;
    ViewPane* activePane() const;

    Cursor cursor_;
    InputBar* inputBar_;
    GrammarEditor* editor_;
    ProblemList* problems_;
    std::array<ViewPane*, 4> panes_;
    QSplitter* viewSplitter_ = nullptr;
    ItemFinder* finder_;
    Transport* transport_;
    EditorTools* editorTools_;
    WhyPanel* why_;
    SuitePanel* suitePanel_;
    GrammarDocument document_;
    LatticeFiles lattices_{this};
    std::unique_ptr<Investigator> investigator_;
    std::unique_ptr<SuiteKeeper> suite_;
    std::unique_ptr<BreakpointKeeper> breakpoints_;
    Recovery recovery_;
    QTimer draftPause_;

    /// Until the first run has been shown.
    std::optional<Opening> opening_;
    Task task_;
    const Algorithm* algorithm_ = nullptr;
    Landing landing_ = Landing::middle;
    StepNo landedAt_ = 0;
    /// True from when a lattice is opened until its view has been brought to the front.
    bool leadsWithLattice_ = false;
    /// The text that the cursor's run was made from.
    std::shared_ptr<const std::string> textOfRun_;
    /// The last complete run, before any narrowing.
    std::shared_ptr<const Recording> wholeRun_;
    /// An input and its number of parses, to tell what an edit changed.
    std::pair<std::string, std::string> lastOutcome_;
    std::string change_;
    std::vector<std::string> history_;
    /// True while a recovered grammar waits to be run.
    bool isHeld_ = false;
    ItemId inspected_ = none<ItemId>;
    QTimer typingPause_;
    Runner runner_;
};

} // namespace chartwright
