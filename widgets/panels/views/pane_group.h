// The window's four panes, one for each Place, treated as one.
#pragma once

#include "widgets/panels/views/view_pane.h"

#include <array>

namespace chartwright {

/// Whoever puts the panes in a layout owns them.
class PaneGroup {
public:
    explicit PaneGroup(Cursor* cursor);

    ViewPane* operator[](Place place) const { return panes_.at(static_cast<std::size_t>(place)); }
    auto begin() const { return panes_.begin(); }
    auto end() const { return panes_.end(); }
    bool isBusy() const { return std::ranges::any_of(panes_, &ViewPane::isBusy); }

    /// False if no pane has such a view or panel.
    bool showView(const std::string& name) const;
    /// For a view that may not be on offer before the next run is. It replaces the last such wish.
    void showWithNextRun(const std::string& name) { wantedView_ = name; }
    void showWantedView() { showView(std::exchange(wantedView_, {})); }
    /// Selecting brings up the inspector, and letting go brings back the agenda, unless the tab is `pinned`.
    void followSelection(ItemId selected, bool pinned);

    /// The panes that a lesson or a presentation shows; if there are none, the usual ones.
    const std::vector<Place>& chosen() const { return chosen_; }
    void choose(std::vector<Place> places) { chosen_ = std::move(places); }
    Place firstPlace() const { return chosen_.empty() ? Place::work : chosen_.front(); }
    /// The place that has the focus, or else the first that is wanted.
    Place activePlace() const;

private:
    std::array<ViewPane*, 4> panes_;
    std::vector<Place> chosen_;
    std::string wantedView_;
    bool hasSelection_ = false;
};

} // namespace chartwright
