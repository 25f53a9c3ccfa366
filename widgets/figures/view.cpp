#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {

#define VIEW(viewName, function, ...) View function();
#include "widgets/view_list/views.def"
#undef VIEW

std::span<const View> views() {
    const auto named = [](View view, const char* name) {
        view.name = name;
        return view;
    };
    static const std::vector<View> all{
#define VIEW(viewName, function, ...) named(function(), viewName),
#include "widgets/view_list/views.def"
#undef VIEW
    };
    return all;
}

const View& viewNamed(const std::string& name) {
    const auto found = std::ranges::find(views(), name, &View::name);
    if (found == views().end()) {
        throw Error("there is no view '" + name + "'; choose one of " + joined(viewNames(), ", "));
    }
    return *found;
}

std::unique_ptr<Figure> View::figureOf(Subject subject) const {
    subject.asked = subject.options;
    subject.options = subject.options.resolved(options, "the " + name + " view");
    return makeFigure(std::move(subject));
}

} // namespace chartwright
