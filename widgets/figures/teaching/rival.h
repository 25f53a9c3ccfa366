// The views that hold the run against another one. Every algorithm has these without naming them.
#pragma once

#include "widgets/figures/view.h"

namespace chartwright {

inline OptionSpec rivalOption() {
    return {"versus", "Versus",
            "What to compare with: an algorithm, options or both, such as 'earley lookahead=on' or "
            "'strategy=top-down'",
            OptionType::text};
}

inline bool hasRival(const View& view) {
    return std::ranges::count(view.options, rivalOption().name, &OptionSpec::name) > 0;
}

} // namespace chartwright
