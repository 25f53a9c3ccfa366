#pragma once

#include "engine/grammar/grammar.h"

namespace chartwright {

inline std::vector<std::string> categoriesOf(const Grammar& grammar) {
    return grammar.categoryNames();
}

} // namespace chartwright
