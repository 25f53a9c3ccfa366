#include "widgets/panels/views/pane_state.h"

#include "widgets/figures/forest/forest_plan.h"

#include <QString>

#include <algorithm>

namespace chartwright {
namespace {

std::string keyOf(Place place, const char* part) {
    constexpr std::array names{"work ", "result ", "step ", "detail "};
    return std::string(names.at(static_cast<std::size_t>(place))) + part;
}

} // namespace

void ViewSettings::forgetRun(const View& view) {
    std::vector<OptionSpec> lasting = view.options;
    std::erase_if(lasting, [](const OptionSpec& spec) {
        return spec.type == OptionType::list || spec.name == rankOption.name;
    });
    *this = {options.restrictedTo(lasting)};
}

void PaneState::write(Place place, Layout& layout) const {
    layout[keyOf(place, "tab")] = tab;
    layout[keyOf(place, "canvas")] = canvas;
    for (const auto& [view, chosen] : settings) {
        for (const auto& [name, value] : chosen.options.values()) {
            layout["option " + view->name + " " + name] = value;
        }
        for (const auto& [stub, times] : chosen.opened) {
            layout["opened " + view->name + " " + stub] = std::to_string(times);
        }
    }
}

PaneState PaneState::read(Place place, const std::vector<const View*>& offered, const Layout& layout) {
    PaneState state;
    for (const auto& [key, value] : layout) {
        const QString words = QString::fromStdString(key);
        const auto view = std::ranges::find(offered, words.section(' ', 1, 1).toStdString(), &View::name);
        const std::string rest = words.section(' ', 2).toStdString();
        if (key == keyOf(place, "tab")) {
            state.tab = value;
        } else if (key == keyOf(place, "canvas")) {
            state.canvas = value;
        } else if (view != offered.end() && key.starts_with("option ")) {
            state.settings[*view].options.update(Options{{rest, value}}.restrictedTo((*view)->options));
        } else if (view != offered.end() && key.starts_with("opened ")) {
            state.settings[*view].opened[rest] = std::min(QString::fromStdString(value).toUInt(), 1000U);
            // Only the graph has stubs that are named after items, and release 1.0 drew it without being
            // asked.
            if (Options& options = state.settings[*view].options;
                (*view)->name == "forest" && rest.starts_with('i') && !options.has(styleOption)) {
                options.set(styleOption, ForestStyle::andOr);
            }
        }
    }
    return state;
}

} // namespace chartwright
