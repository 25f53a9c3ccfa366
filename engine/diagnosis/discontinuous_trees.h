// Why a tree with crossing branches is not the best parse under an MCFG.
#pragma once

#include "engine/diagnosis/finding.h"
#include "engine/grammar/mcfg.h"
#include "engine/parsing/recording.h"

namespace chartwright {

/// The recording must have every item of a sentence, and the tree's words their positions. Throws Error if
/// they are not the sentence's.
std::vector<Finding> whyNotThisTree(const Recording& recording, const Tree& expected, const Watch& watch);

} // namespace chartwright
