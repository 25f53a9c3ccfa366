#include "widgets/panels/views/pane_group.h"

#include "widgets/panels/views/canvas.h"

namespace chartwright {

PaneGroup::PaneGroup(Cursor* cursor)
    : panes_{new ViewPane(Place::work, cursor), new ViewPane(Place::result, cursor),
             new ViewPane(Place::step, cursor), new ViewPane(Place::detail, cursor)} {
    (*this)[Place::result]->setIdleMessage(QObject::tr("The parses will be here."));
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
    const auto* const found = std::ranges::find_if(
        panes_, [](const ViewPane* pane) { return pane->isAncestorOf(pane->window()->focusWidget()); });
    return found == end() ? firstPlace() : static_cast<Place>(found - begin());
}

} // namespace chartwright
