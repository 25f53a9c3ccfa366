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
class Comparer;
class DriveCoach;
class EditorTools;
class EncodingBar;
class ExerciseCoach;
class LessonPanel;
class StartPage;
class StepCaption;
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
struct ExerciseKind;
struct Sample;

/// What the command line asks for, over what the grammar's notes say.
struct Opening {
    /// A grammar, a workspace or a lesson; the first sample if it is empty.
    QString grammarPath;
    /// Of all files that are not Unicode; if it is empty, that of each is guessed.
    std::string encoding;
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
    /// Of a lesson, counted from 0.
    std::size_t stop = 0;
    std::string exercise;
    /// "pick" or "combine".
    std::string driving;
    bool presents = false;
    bool showsStartPage = false;
    /// The window takes the size and the layout that it had last time, and keeps them for the next.
    bool remembersLayout = false;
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
    /// A grammar, a workspace, a lattice or a lesson.
    void openFile(const QString& path);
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
    void resizeEvent(QResizeEvent* event) override;

private:
    /// Where the cursor goes in the next run.
    enum class Landing { start, middle, end };

    /// What decides the widths of the columns.
    struct Arrangement {
        bool hasStartPage = false;
        bool hasLesson = false;
        bool hasExercise = false;
        bool hasDrive = false;
        bool lacksSteps = false;
        bool isPresenting = false;
        bool operator==(const Arrangement&) const = default;
    };

    void connectParts();
    // In main_window_menus.cpp.
    void addFileMenu();
    void addGrammarMenu();
    void addRunMenu();
    void addTeachMenu();
    void addOtherMenus();
    // In main_window_layout.cpp.
    void layOutPanels();
    bool isShown(Place place) const;
    /// Shows the panels that the present state calls for.
    void arrange();
    void magnify();
    void fitViews();
    /// Gives all the room of the two views to one of them, or shares it again.
    void toggleRoom(Place place);
    void present(bool presents);
    void presentViews(std::size_t count);
    void showStartPage(bool shows);
    /// Makes sure that a view that the user has asked for can be seen.
    void reveal(const std::string& view);
    void noteDeskSizes();
    void restoreDeskSizes();
    void rememberLayout();
    void recallLayout();
    static QList<int> numbersIn(const std::string& text);
    // In main_window_teaching.cpp. Comparing, driving and an exercise are activities, of which there is one
    // at most.
    void addTeaching();
    void beginComparison(const std::string& against);
    void beginDrive(bool combines);
    void beginExercise(const ExerciseKind& kind, StepNo from = 0);
    void endActivity();
    void saveWorksheet(const ExerciseKind& kind);
    bool openLesson(const QString& path, std::size_t index = 0);
    void endLesson();
    void goToStop(std::size_t index, bool fromItsEnd);
    void applyStop();
    void advance(bool forwards);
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
    void offerViews();
    void applyOpening();
    void showVerdict();
    void showFailure(const QString& message);
    void followCursor();
    void cancelWork();
    // In main_window.cpp.
    void exportView(const ViewPane& pane);
    /// The grammar, input and algorithm, as the command line names them.
    QStringList runArguments(const Recording& recording) const;
    ViewPane* activePane() const;
    Place activePlace() const;

    std::string encoding_;
    Cursor cursor_;
    InputBar* inputBar_;
    GrammarEditor* editor_;
    ProblemList* problems_;
    std::array<ViewPane*, 4> panes_;
    ItemFinder* finder_;
    Transport* transport_;
    EditorTools* editorTools_;
    EncodingBar* encodingBar_;
    WhyPanel* why_;
    SuitePanel* suitePanel_;
    Comparer* comparer_;
    DriveCoach* drive_;
    ExerciseCoach* exercise_;
    LessonPanel* lesson_;
    StartPage* startPage_;
    StepCaption* caption_;
    QSplitter* columns_ = nullptr;
    QSplitter* grammarColumn_ = nullptr;
    QSplitter* viewSplitter_ = nullptr;
    QSplitter* stepColumn_ = nullptr;
    GrammarDocument document_;
    LatticeFiles lattices_{this, encoding_};
    std::unique_ptr<Investigator> investigator_;
    std::unique_ptr<SuiteKeeper> suite_;
    std::unique_ptr<BreakpointKeeper> breakpoints_;
    Recovery recovery_;
    QTimer draftPause_;

    /// Until the first run has been shown.
    std::optional<Opening> opening_;
    Task task_;
    /// Null while the grammar has errors.
    std::shared_ptr<const Grammar> grammar_;
    const Algorithm* algorithm_ = nullptr;
    Landing landing_ = Landing::middle;
    StepNo landedAt_ = 0;
    /// The view to bring to the front with the next run.
    std::string leadingView_;
    /// Views that are offered even where they do not suit the run.
    std::vector<std::string> askedViews_;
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

    /// The panes that a lesson or a presentation shows; if there are none, the usual ones.
    std::vector<Place> shown_;
    bool isPresenting_ = false;
    bool showsStartPage_ = false;
    bool remembersLayout_;
    bool wantsFitting_ = false;
    /// True once the user has divided the room of the two views, which is then left as it is.
    bool isDividedByHand_ = false;
    Arrangement arrangement_;
    /// The sizes of the panels in the default arrangement, as a workspace keeps them.
    std::map<std::string, std::string> deskSizes_;
    /// While the lesson's stop waits for its run: whether it is entered from its end.
    std::optional<bool> stopIsDue_;
    std::pair<StepNo, StepNo> stopSteps_;

    QTimer typingPause_;
    /// Writes worksheets.
    Worker scribe_;
    Runner runner_;
};

} // namespace chartwright
