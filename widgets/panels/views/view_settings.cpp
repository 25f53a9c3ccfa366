#include "widgets/panels/views/view_settings.h"

#include <QString>

#include <algorithm>

namespace chartwright {

Options ViewSettings::optionsOf(const std::string& view) const {
    const auto found = options_.find(view);
    return found == options_.end() ? Options() : found->second;
}

ViewSettings::Opened ViewSettings::openedIn(const std::string& view) const {
    const auto found = opened_.find(view);
    return found == opened_.end() ? Opened() : found->second;
}

void ViewSettings::forgetRun() {
    opened_.clear();
    for (auto& [view, options] : options_) {
        std::vector<OptionSpec> lasting = viewNamed(view).options;
        std::erase_if(lasting, [](const OptionSpec& spec) {
            return spec.type == OptionType::list || spec.name == "rank";
        });
        options = options.restrictedTo(lasting);
    }
}

void ViewSettings::save(const std::vector<const View*>& offered, State& state) const {
    for (const View* view : offered) {
        const Options options = optionsOf(view->name);
        for (const auto& [name, value] : options.values()) {
            state["option " + view->name + " " + name] = value;
        }
        for (const auto& [key, times] : openedIn(view->name)) {
            state["opened " + view->name + " " + key] = std::to_string(times);
        }
    }
}

void ViewSettings::restore(const std::vector<const View*>& offered, const State& state) {
    options_.clear();
    for (const auto& [key, value] : state) {
        const QString words = QString::fromStdString(key);
        const auto view = std::ranges::find(offered, words.section(' ', 1, 1).toStdString(), &View::name);
        const std::string rest = words.section(' ', 2).toStdString();
        if (view != offered.end() && key.starts_with("option ")) {
            options_[(*view)->name].update(Options{{rest, value}}.restrictedTo((*view)->options));
        } else if (view != offered.end() && key.starts_with("opened ")) {
            opened_[(*view)->name][rest] = std::min(QString::fromStdString(value).toUInt(), 1000U);
        }
    }
}

} // namespace chartwright
