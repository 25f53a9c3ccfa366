// The first refinement of Ruprecht and Denkinger 2019: only rules that are useful for the input take part.
#pragma once

#include "engine/parsers/mcfg/tuple_chart.h"

namespace chartwright {

/// True for the ordered rules that occur in some complete derivation in which every string of words that a
/// rule has is in the input.
IdVector<RuleId, bool> usefulRules(const TupleChart& chart, const Budget& budget);

} // namespace chartwright
