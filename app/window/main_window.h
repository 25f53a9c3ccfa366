// The window. It wires the document, the runner and the panels together.
#pragma once

#include "app/window/grammar_document.h"
#include "app/window/lattice_files.h"
#include "app/window/runner.h"
#include "widgets/figures/view.h"
#include "widgets/panels/cursor.h"

#include <QMainWindow>
#include <QTimer>

class QSplitter;

namespace chartwright {

class GrammarEditor;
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
    void addOtherMenus();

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
    GrammarDocument document_;
    LatticeFiles lattices_{this};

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
    ItemId inspected_ = none<ItemId>;
    QTimer typingPause_;
    Runner runner_;
};

} // namespace chartwright
