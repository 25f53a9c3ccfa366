// The views that hold the run against another one. Every algorithm has these without naming them.
#pragma once

#include "widgets/figures/view.h"

namespace chartwright {

inline bool hasRival(const View& view) {
    return view.offers(versusOption);
}

} // namespace chartwright
