// Tabs of views over one canvas. Its figures are laid out and drawn on a thread of its own.
#pragma once

#include "widgets/figures/view.h"
#include "widgets/panels/cursor.h"
#include "widgets/panels/views/view_settings.h"
#include "widgets/panels/worker.h"

#include <QTimer>
#include <QWidget>

class QHBoxLayout;
class QLabel;
class QSpinBox;
class QTabBar;

namespace chartwright {

class Canvas;
class OptionsForm;
class FigureCache;

class ViewPane : public QWidget {
    Q_OBJECT

public:
    ViewPane(Place place, Cursor* cursor, QWidget* parent = nullptr);

    /// Of the named views it takes those that belong in its place. It hides itself if there are none.
    void offer(const std::vector<std::string>& names);
    /// Hides it, or lets it show again.
    void setWanted(bool wanted);
    /// Large and without its buttons, for any factor but 1.
    void setMagnification(double factor);
    /// See ViewState::marked. They hold until the cursor shows another run.
    void setMarked(std::shared_ptr<const IdVector<ItemId, bool>> marked);
    /// False if it does not offer that view.
    bool showView(const std::string& name);
    void setViewOptions(const std::string& view, const Options& options);
    /// Leaves the view's other options as they are.
    void setViewOption(const std::string& view, const std::string& name, const std::string& value);

    /// A tab after the views for a widget that is no view. The tab shows the widget's window title.
    void addPanel(QWidget* panel);
    void showPanel(QWidget* panel);

    /// The tab, and each view's options and opened stubs, under keys that begin with `name`.
    void saveState(const std::string& name, std::map<std::string, std::string>& state) const;
    void restoreState(const std::string& name, const std::map<std::string, std::string>& state);

    /// Null if it offers none, or shows a panel.
    const View* view() const;
    Options viewOptions() const;
    ViewState viewState() const;
    const std::shared_ptr<const Recording>& recording() const { return cursor_->recording(); }
    Canvas* canvas() const { return canvas_; }
    bool isBusy() const { return worker_.isBusy(); }
    /// Gives up a layout that is under way.
    void cancel();
    /// What to say while there is no run.
    void setIdleMessage(const QString& message);

signals:
    void exportRequested();
    void roomRequested();
    void viewChanged();
    /// A diagram has arrived, or the reason why there is none.
    void drawn();
    /// No drawing is under way any more.
    void settled();

private:
    QHBoxLayout* makeHeader(bool isNarrow);
    void switchView();
    void redraw();
    void present(Diagram diagram);
    void fail(const QString& message);
    void activate(const Node& node);
    void setOption(const std::string& name, const std::string& value);
    void updatePager();
    QString toolTipOf(const Node& node) const;

    Place place_;
    Cursor* cursor_;
    QTabBar* tabs_;
    QSpinBox* pager_;
    OptionsForm* form_;
    Canvas* canvas_;
    QLabel* notice_;
    QList<QWidget*> viewButtons_;
    QWidget* panel_ = nullptr;

    std::vector<const View*> offered_;
    ViewSettings settings_;
    std::shared_ptr<const IdVector<ItemId, bool>> marked_;
    bool isWanted_ = true;
    QString idleMessage_;
    /// The run that the canvas's item ids belong to, if it is still the cursor's.
    bool showsPresentRun_ = false;
    QTimer patience_;

    /// Only the worker's jobs use it.
    std::shared_ptr<FigureCache> figures_;
    Worker worker_;
};

} // namespace chartwright
