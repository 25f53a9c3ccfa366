// The parsers with unification.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

Algorithm unificationEarleyAlgorithm();
Algorithm unificationBottomUpAlgorithm();
/// One takes context-free grammars, and the other DCGs.
Algorithm lpdaAlgorithm(Formalism formalism);

/// Bottom-up, unless the grammar is a DCG: those often count on their calls to end.
std::string fastestUnificationAlgorithm(const Grammar& grammar, const Options& given);

} // namespace chartwright
