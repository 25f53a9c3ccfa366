// What a right click on an item offers.
#pragma once

#include "app/session/session.h"

#include <QMenu>

namespace chartwright {

class BreakpointForm;
class PaneGroup;
class ViewPane;

/// It deletes itself when it closes, which it also does when another run comes.
class ItemMenu : public QMenu {
    Q_OBJECT

public:
    /// The item is one of the run that `pane` shows.
    ItemMenu(ItemId item, ViewPane* pane, Session& session, const PaneGroup& panes,
             BreakpointForm* breakpoints);

signals:
    void ruleChosen(chartwright::SourcePosition position);
    void viewWanted(const std::string& name);

private:
    QAction* add(const QString& text, bool isEnabled, std::function<void()> slot);
    void addBreakpoint(const std::string& entry, BreakpointForm* breakpoints);
    /// `entry` is empty if the item cannot be collapsed or shown alone.
    void addNarrowing(const std::string& entry, ViewPane* pane);
};

} // namespace chartwright
