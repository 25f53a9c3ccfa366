// How a view describes itself; tabs, --view and their options come from here. views.def lists the views.
#pragma once

#include "widgets/figures/figure.h"
#include "widgets/view_list/view_list.h"

namespace chartwright {

/// Where the window shows a view.
enum class Place {
    work,   ///< what the parser is doing
    result, ///< what it has found
    step,   ///< the narrow panel at the top right
    detail, ///< the narrow panel below that
};

struct View {
    std::string title;
    std::string summary;
    Place place;
    std::vector<OptionSpec> options;
    std::function<std::unique_ptr<Figure>(Subject)> makeFigure;
    /// If it is given: false for a run of which the view has nothing to show, so that the window leaves it
    /// out.
    std::function<bool(const Run&)> suits;
    /// If it is given: true for a run on which its pane opens with it, unless the user has chosen a tab.
    std::function<bool(const Recording&)> leads;
    /// Filled in from views.def.
    std::string name;

    bool offers(const OptionSpec& spec) const {
        return std::ranges::count(options, spec.name, &OptionSpec::name) > 0;
    }
    /// Throws Error if an option is wrong.
    std::unique_ptr<Figure> figureOf(Subject subject) const;
};

/// For View::makeFigure.
template <class SomeFigure>
std::unique_ptr<Figure> makeFigure(Subject subject) {
    return std::make_unique<SomeFigure>(std::move(subject));
}

std::span<const View> views();
/// Throws Error, listing the known names.
const View& viewNamed(const std::string& name);

} // namespace chartwright
