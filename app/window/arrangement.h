// Which panels the window shows, and where: in Step, Debug and Figure, in a lesson and in a presentation.
#pragma once

#include "app/session/saved_layout.h"
#include "app/window/actions.h"
#include "app/window/teaching/lesson_player.h"
#include "widgets/panels/desk.h"

namespace chartwright {

class FigurePage;
class GrammarEditor;
class StepCaption;
class SuitePanel;

/// Nothing here depends on what is drawn, since that depends on the room that it is given.
class Arrangement : public QObject {
    Q_OBJECT

public:
    enum class Kind { step, debug, figure };

    /// Those besides the panes and the activities' panels.
    struct Panels {
        QWidget* inputBar;
        QWidget* startPage;
        LessonPlayer* lesson;
        GrammarEditor* editor;
        /// The editor with all that belongs to it.
        QWidget* grammar;
        SuitePanel* suite;
        FigurePage* page;
        QWidget* finder;
        QWidget* playback;
    };

    /// Makes the window's central widget, which then owns all the panels.
    Arrangement(QMainWindow* window, const Panels& panels, Session& session, PaneGroup& panes,
                Activities& activities, const Actions& actions);

    void choose(Kind kind);
    /// Goes to Figure with the view of this pane.
    void showOnPage(ViewPane* pane);
    void showStartPage(bool shows);
    void present(bool presents);
    /// Esc on the page and in a presentation, and there also 1 and 2. Returns whether it took the key.
    bool takeKey(int key);
    /// Opens one of the panels.
    void reveal(QWidget* panel);
    /// Brings a view, "why" or "suite" into sight. False if there is none of that name.
    bool reveal(const std::string& name);
    /// Gives the keys to the view that has the focus or is first, or to the page.
    void focusView();

    void saveState(PaneState::Layout& layout);
    /// The layout and the window's place, for the next start of the program.
    void remember();
    void recall();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addPanels();
    void connectSession();
    void connectControls();
    void follow(const Opening& opening);
    void reset();

    /// See SavedLayout.
    std::string planName() const;
    Desk::Plan plan() const;
    QWidget* panelOf(Place place) const;
    /// What the user has said of the panel, in the present plan.
    std::optional<bool> wishFor(const QWidget* panel) const;
    void wish(const QWidget* panel, bool isOpen);
    bool isWanted(Place place) const;
    std::vector<QWidget*> wantedPanels() const;
    /// Shows the panels that the present state calls for.
    void update();
    void layPanels();
    void magnify();
    /// Closes the other of the two views, or opens it.
    void toggleRoom(Place place);

    QMainWindow* window_;
    Panels panels_;
    Session& session_;
    PaneGroup& panes_;
    Activities& activities_;
    const Actions& actions_;
    Desk* desk_;
    StepCaption* caption_;
    /// Those that the user can close and open: their names in a SavedLayout, and their entries in the menu.
    std::map<const QWidget*, std::pair<std::string, QAction*>> closable_;

    Kind kind_ = Kind::step;
    /// Where closing the page leads.
    Kind beforePage_ = Kind::step;
    bool showsStartPage_ = false;
    bool isPresenting_ = false;
    /// Its wishes and its share hold; the rest is only filled in for saving.
    SavedLayout layout_;
    /// True once the cursor has been before the end of a run on this input. Until then the step and the
    /// agenda have nothing to say, and from then on they stay, so that nothing comes and goes between steps.
    bool isStepping_ = false;
    /// The details have yet to bring the tab to the front that suits the arrangement.
    bool needsFrontTab_ = false;
    /// Of the last run's input.
    std::size_t positions_ = 0;
    std::string chainedPlan_;
    bool isUpdating_ = false;
    bool isUpdateDue_ = false;
};

} // namespace chartwright
