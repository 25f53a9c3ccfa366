// Why a tree with crossing branches is not the best parse under an MCFG.
#pragma once

#include "engine/deduction/results/recording.h"
#include "engine/diagnosis/finding.h"
#include "engine/grammar/mcfg.h"

namespace chartwright {

/// The recording must have every item of a sentence, and the tree's words their positions. Throws Error if
/// they are not the sentence's.
std::vector<Finding> whyNotThisTree(const Recording& recording, const Tree& expected, const Budget& budget);

} // namespace chartwright
