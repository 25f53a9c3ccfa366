// Tabs of views over one canvas, which shows what the cursor points at.
#pragma once

#include "widgets/model/cursor.h"
#include "widgets/model/debouncer.h"
#include "widgets/panels/views/figure_worker.h"
#include "widgets/panels/views/pane_state.h"
#include "widgets/panels/views/view_tabs.h"

class QLabel;
class QSpinBox;
class QToolButton;

namespace chartwright {

class Canvas;
class OptionsForm;

/// True for the two panes at the right, which show pages of text.
inline bool isNarrow(Place place) {
    return place == Place::step || place == Place::detail;
}

class ViewPane : public QWidget {
    Q_OBJECT

public:
    ViewPane(Place place, Cursor* cursor);

    /// Of the named views it takes those that belong in its place.
    void offer(const std::vector<std::string>& names);
    const std::vector<const View*>& offered() const { return tabs_->offered(); }
    /// It draws nothing while it is not wanted.
    void setWanted(bool wanted);
    bool isWanted() const { return isWanted_; }
    /// Large and without its buttons, for any factor but 1.
    void setMagnification(double factor);
    /// The least, in pixels, under such a factor.
    static double letteringAt(double factor) { return 13 * factor; }
    void showTabs(bool shows) { tabs_->parentWidget()->setVisible(shows); }
    /// See ViewState::marked. They hold until the cursor shows another run.
    void setMarked(std::shared_ptr<const IdVector<ItemId, bool>> marked);
    /// False if it has no such view or panel.
    bool showView(const std::string& name);
    void setViewOptions(const View& view, const Options& options);
    void setSettings(const View& view, ViewSettings settings);
    /// Leaves the view's other options as they are.
    void updateViewOptions(const View& view, const Options& changes);
    /// A widget that is no view. See ViewTabs::setPanel.
    void addPanel(const QString& name, QWidget* panel);

    void saveState(PaneState::Layout& layout) const;
    void restoreState(const PaneState::Layout& layout);

    /// Null if it offers none, or shows a panel.
    const View* view() const { return tabs_->view(); }
    Options optionsOf(const View& view) const { return settingsOf(&view).options; }
    Options viewOptions() const { return settingsOf(view()).options; }
    ViewState viewState() const;
    const std::shared_ptr<const Recording>& recording() const { return cursor_->recording(); }
    Canvas* canvas() const { return canvas_; }
    bool isBusy() const { return figures_.isBusy(); }
    /// Gives up a layout that is under way.
    void cancel();
    /// What to say while there is no run.
    void setIdleMessage(const QString& message);

signals:
    void exportRequested();
    void roomRequested();
    void viewChanged();
    /// By a right click on an item.
    void menuRequested(chartwright::ItemId item, QPoint globalPosition);
    /// A diagram has arrived, or the reason why there is none.
    void drawn();
    /// No drawing is under way any more.
    void settled();

private:
    QWidget* makeHeader();
    ViewSettings settingsOf(const View* view) const;
    void showLeadingView();
    void switchView();
    void redraw();
    void present(Diagram& diagram);
    void fail(const QString& message);
    void activate(const Node& node);
    void changeOptions(const Options& changes);
    void updatePager();
    QString toolTipOf(const Node& node) const;

    Place place_;
    Cursor* cursor_;
    ViewTabs* tabs_;
    QSpinBox* pager_;
    OptionsForm* form_;
    Canvas* canvas_;
    QLabel* notice_;
    QList<QToolButton*> viewButtons_;
    QWidget* panel_ = nullptr;

    std::map<const View*, ViewSettings> settings_;
    std::shared_ptr<const IdVector<ItemId, bool>> marked_;
    bool isWanted_ = true;
    /// Until the user or a lesson chooses a tab, the one that leads on the run is shown.
    bool isTabChosen_ = false;
    QString idleMessage_;
    /// False while the canvas's item ids are still those of an earlier run.
    bool showsPresentRun_ = false;
    /// Runs for as long as a drawing may take without a word about it.
    Debouncer noticeDelay_;
    FigureWorker figures_;
};

} // namespace chartwright
