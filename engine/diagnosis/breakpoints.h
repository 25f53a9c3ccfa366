// The steps of a run at which the user wants to stop.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

struct Breakpoints {
    /// Stop where a rule on one of these lines of the grammar is completed.
    std::vector<std::uint32_t> lines;
    /// Stop where one of these is discovered: a list such as "NP [0,3] VP[1,5]".
    std::string items;
    /// Stop where an item's score improves.
    bool improvements = false;

    bool empty() const { return lines.empty() && items.empty() && !improvements; }
    bool operator==(const Breakpoints&) const = default;
};

/// In rising order, each once.
std::vector<StepNo> hitsOf(const Recording& recording, const Breakpoints& breakpoints,
                           const Budget& budget = {});

} // namespace chartwright
