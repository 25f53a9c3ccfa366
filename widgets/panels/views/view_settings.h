// What the user has chosen in each view of a pane: its options, and the stubs that are opened.
#pragma once

#include "widgets/figures/view.h"

namespace chartwright {

/// Views go by their names.
class ViewSettings {
public:
    using State = std::map<std::string, std::string>;
    /// See ViewState::opened.
    using Opened = std::map<std::string, std::size_t>;

    Options optionsOf(const std::string& view) const;
    Opened openedIn(const std::string& view) const;

    void setOptions(const std::string& view, const Options& options) { options_[view] = options; }
    void setOption(const std::string& view, const std::string& name, const std::string& value) {
        options_[view].set(name, value);
    }
    void open(const std::string& view, const std::string& key) { ++opened_[view][key]; }
    /// Closes the stubs, and drops the options that name items or a parse of one run.
    void forgetRun();

    /// Those of these views, under the keys "option VIEW NAME" and "opened VIEW STUB".
    void save(const std::vector<const View*>& offered, State& state) const;
    /// Replaces all options. Other keys, other views and values that are not allowed are passed over.
    void restore(const std::vector<const View*>& offered, const State& state);

private:
    std::map<std::string, Options> options_;
    std::map<std::string, Opened> opened_;
};

} // namespace chartwright
