// How a rule's weight is spread over its components, so that the context-free approximation is tight.
#pragma once

#include "engine/parsers/mcfg/tuple_grammar.h"

namespace chartwright {

/// Sets the rules' `shares`. Components that look the same to the approximation get the same share, and the
/// shares of a rule add up to at least its weight. Within that, they are as low as possible: a rare rule with
/// one common component puts its low weight on the other.
void tightenShares(TupleRules& rules);

} // namespace chartwright
