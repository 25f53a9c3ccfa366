// The window. It makes the session, the panels and the menus, and wires them together.
#pragma once

#include "app/window/arrangement.h"
#include "app/window/files/file_commands.h"

#include <QMainWindow>

namespace chartwright {

class BreakpointForm;
class EditorTools;
class EncodingBar;
class FigurePage;
class GrammarEditor;
class InputBar;
class ItemFinder;
class ProblemList;
class StartPage;
class SuitePanel;
class WhyPanel;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(const Opening& opening = {});
    ~MainWindow() override;

    GrammarDocument& document() { return document_; }
    Cursor& cursor() { return session_.cursor(); }
    ViewPane* pane(Place place) const { return panes_[place]; }
    /// Opens its panel too. False if the algorithm has no such view.
    bool showView(const std::string& name) { return arrangement_.reveal(name); }
    void offerRecovery() { document_.offerRecovery(); }
    /// True while a run, a search or a drawing is under way or due.
    bool isBusy() const;

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void connectSession();
    void connectPanels();
    void connectFileActions();
    void connectGrammarActions();
    void connectOtherActions();
    template <class Slot>
    void on(const QAction* action, Slot slot) {
        connect(action, &QAction::triggered, this, std::move(slot));
    }

    /// A grammar, a workspace, a lattice or a lesson.
    void openFile(const QString& path);
    Workspace workspace();
    void lightRules();
    void cancelWork();
    bool isTidying() const;
    ViewPane* activePane() const;

    bool remembersLayout_;
    Session session_;
    Actions actions_{menuBar(), session_, remembersLayout_};
    PaneGroup panes_{&session_.cursor()};
    InputBar* inputBar_;
    GrammarEditor* editor_;
    EditorTools* editorTools_;
    EncodingBar* encodingBar_;
    ProblemList* problems_;
    QWidget* grammarPanel_;
    ItemFinder* finder_;
    PlaybackBar* playback_;
    BreakpointForm* breakpoints_;
    WhyPanel* why_;
    SuitePanel* suite_;
    StartPage* startPage_;
    GrammarDocument document_;
    FileCommands files_;
    Activities activities_{session_, panes_, playback_};
    LessonPlayer* lesson_;
    FigurePage* page_;
    Arrangement arrangement_;
};

} // namespace chartwright
