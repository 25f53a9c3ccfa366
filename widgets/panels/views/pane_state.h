// What the user has chosen in a pane, and how a workspace keeps it.
#pragma once

#include "widgets/figures/view.h"

namespace chartwright {

struct ViewSettings {
    Options options;
    /// See ViewState::opened.
    std::map<std::string, std::size_t> opened;

    /// Closes the stubs, and drops the options that name items or a parse of one run.
    void forgetRun(const View& view);
};

struct PaneState {
    /// See Workspace::layout.
    using Layout = std::map<std::string, std::string>;

    /// A view's name, or "panel".
    std::string tab;
    /// See Canvas::saveState.
    std::string canvas;
    std::map<const View*, ViewSettings> settings;

    /// The keys are "PLACE tab", "PLACE canvas", "option VIEW NAME" and "opened VIEW STUB".
    void write(Place place, Layout& layout) const;
    /// Other keys, views that are not offered and values that are not allowed are passed over.
    static PaneState read(Place place, const std::vector<const View*>& offered, const Layout& layout);
};

} // namespace chartwright
