#include "widgets/view_list/view_list.h"

#include "engine/parsers/registry.h"

#include <algorithm>
#include <array>

namespace chartwright {
namespace {

struct ListedView {
    std::string_view name;
    std::string_view follows;
};

constexpr std::array listedViews{
#define VIEW(viewName, function, ...) ListedView{.name = (viewName), __VA_ARGS__},
#include "widgets/view_list/views.def"
#undef VIEW
};

} // namespace

std::vector<std::string> viewNames() {
    return vectorOf(listedViews, [](const ListedView& view) { return std::string(view.name); });
}

std::vector<std::string> viewsOf(const Algorithm& algorithm) {
    std::vector<std::string> names = algorithm.views;
    for (const ListedView& view : listedViews) {
        const auto leader = std::ranges::find(names, view.follows);
        if (leader != names.end() && std::ranges::count(names, view.name) == 0) {
            names.emplace(leader + 1, view.name);
        }
    }
    return names;
}

bool hasView(const Algorithm& algorithm, const std::string& view) {
    return std::ranges::count(viewsOf(algorithm), view) > 0;
}

const Algorithm& algorithmWithView(const Grammar& grammar, const std::string& view) {
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.takes(grammar) && (view.empty() || hasView(algorithm, view))) {
            return algorithm;
        }
    }
    throw Error("no algorithm for " + nameOf(grammar.formalism()) + " grammars has the view '" + view + "'");
}

} // namespace chartwright
