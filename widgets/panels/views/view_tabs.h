// The tabs of a pane: one for each view on offer, and after them perhaps one for a widget that is no view.
#pragma once

#include "widgets/figures/view.h"

#include <QTabBar>

namespace chartwright {

class ViewTabs : public QTabBar {
    Q_OBJECT

public:
    explicit ViewTabs(Place place);

    /// Of the named views it takes those that belong in its place. Returns whether its tabs have changed, and
    /// does not signal that.
    bool offer(const std::vector<std::string>& names);
    const std::vector<const View*>& offered() const { return offered_; }
    /// The last tab shows the panel's window title, and goes by its object name.
    void setPanel(const QWidget* panel);

    /// False if there is no such tab.
    bool choose(const std::string& name);
    /// Null if it offers none, or the panel is chosen.
    const View* view() const;
    bool showsPanel() const { return panel_ != nullptr && !offered_.empty() && view() == nullptr; }

private:
    Place place_;
    std::vector<const View*> offered_;
    const QWidget* panel_ = nullptr;
};

} // namespace chartwright
