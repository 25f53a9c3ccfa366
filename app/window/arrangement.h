// Which panels the window shows, and how large: as usual, in a lesson, in an activity and in a presentation.
#pragma once

#include "app/window/actions.h"
#include "app/window/teaching/lesson_player.h"

class QMainWindow;
class QSplitter;

namespace chartwright {

class StepCaption;

class Arrangement : public QObject {
    Q_OBJECT

public:
    /// Those besides the panes and the activities' panels.
    struct Panels {
        QWidget* inputBar;
        QWidget* startPage;
        LessonPlayer* lesson;
        QWidget* editor;
        QWidget* problems;
        QWidget* finder;
        QWidget* playback;
    };

    /// Makes the window's central widget, which then owns all the panels.
    Arrangement(QMainWindow* window, const Panels& panels, Cursor* cursor, PaneGroup& panes,
                Activities& activities, const Actions& actions);

    void showStartPage(bool shows);
    void present(bool presents);
    /// Esc, 1 and 2 in a presentation. Returns whether it took the key.
    bool takeKey(int key);
    /// Makes sure that the pane can be seen, and brings that view or panel of it to the front.
    void reveal(Place place, const std::string& name);

    /// The sizes of the window and of its usual arrangement, as a workspace keeps them.
    void saveState(PaneState::Layout& layout);
    void restoreState(const PaneState::Layout& layout);
    /// The same, for the next start of the program.
    void remember();
    void recall();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// What decides the widths of the columns. As it is made, it is the usual arrangement.
    struct Mode {
        bool hasStartPage = false;
        bool hasLesson = false;
        /// Of an activity with a panel at the right.
        std::optional<Activity::Needs> activityPanel;
        bool hasSteps = true;
        bool isPresenting = false;
        bool operator==(const Mode&) const = default;
    };

    void connectParts();
    bool isShown(Place place) const;
    /// Shows the panels that the present state calls for.
    void update();
    void magnify();
    void fitSoon();
    void fitViews();
    /// Gives all the room of the two views to one of them, or shares it again.
    void toggleRoom(Place place);
    void noteUsualSizes();
    void restoreUsualSizes();

    QMainWindow* window_;
    Panels panels_;
    Cursor* cursor_;
    PaneGroup& panes_;
    Activities& activities_;
    const Actions& actions_;

    StepCaption* caption_;
    QSplitter* grammarColumn_;
    QSplitter* leftColumn_;
    QSplitter* views_;
    QSplitter* stepColumn_;
    QSplitter* columns_;

    bool showsStartPage_ = false;
    bool isPresenting_ = false;
    /// The one that the columns are sized for.
    Mode mode_;
    /// The room of the two views is divided anew once they have been drawn.
    bool wantsFitting_ = false;
    /// True once the user has divided that room, which is then left as it is.
    bool isDividedByHand_ = false;
    PaneState::Layout usualSizes_{{"splitter columns", "1900 5800 2300"}, {"splitter views", "5500 4500"}};
};

} // namespace chartwright
