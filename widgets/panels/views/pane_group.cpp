#include "widgets/panels/views/pane_group.h"

#include "widgets/panels/views/canvas.h"

#include <QApplication>

namespace chartwright {

PaneGroup::PaneGroup(Cursor* cursor)
    : panes_{new ViewPane(Place::work, cursor), new ViewPane(Place::result, cursor),
             new ViewPane(Place::step, cursor), new ViewPane(Place::detail, cursor)} {
    (*this)[Place::step]->setIdleMessage(QObject::tr("Each step of the parser is explained here."));
    (*this)[Place::detail]->setIdleMessage(
        QObject::tr("The agenda, and the item that you click, will be here."));
}

bool PaneGroup::showView(const std::string& name) const {
    return std::ranges::any_of(panes_, [&](ViewPane* pane) { return pane->showView(name); });
}

void PaneGroup::followSelection(ItemId selected, bool pinned) {
    const bool had = std::exchange(hasSelection_, selected != none<ItemId>);
    const ViewPane& detail = *(*this)[Place::detail];
    if (had != hasSelection_ && !pinned && !detail.canvas()->hasFocus() && detail.view() != nullptr) {
        showView(hasSelection_ ? "inspector" : "agenda");
    }
}

Place PaneGroup::activePlace() const {
    // A floating panel is a window of its own.
    const QWidget* focused = QApplication::focusWidget();
    const auto* found = std::ranges::find_if(panes_, [focused](const ViewPane* pane) {
        return pane->isWanted() && pane->isAncestorOf(focused ? focused : pane->window()->focusWidget());
    });
    if (found == end() && !(*this)[firstPlace()]->isWanted()) {
        found = std::ranges::find_if(panes_, &ViewPane::isWanted);
    }
    return found == end() ? firstPlace() : static_cast<Place>(found - begin());
}

} // namespace chartwright
