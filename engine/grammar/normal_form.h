// Chomsky normal form.
#pragma once

#include "engine/core/limits.h"
#include "engine/grammar/cfg.h"

namespace chartwright {

/// Every rule is A → B C or A → 'word'. If the language has the empty sentence, the start symbol also has an
/// empty rule, and stands on no right side. Useless symbols are left out.
///
/// Every sentence keeps its total weight. Derivations that differ only in their empty parts, or in their
/// chains of unary rules, become one that has their sum. Throws Error if such a sum diverges, and
/// LimitReached if the result has more rules than the watch allows items.
Cfg chomskyNormalForm(const Cfg& grammar, const Watch& watch = {});

} // namespace chartwright
