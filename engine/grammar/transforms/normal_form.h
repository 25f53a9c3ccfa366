// Binary rules, and Chomsky normal form.
#pragma once

#include "engine/core/limits.h"
#include "engine/grammar/cfg.h"

namespace chartwright {

/// No rule has more than two symbols. Derivations and their weights correspond one to one.
Cfg withBinaryRules(const Cfg& grammar);

/// Every rule is A → B C or A → 'word'. If the language has the empty sentence, the start symbol also has an
/// empty rule, and stands on no right side. Useless symbols are left out.
///
/// Every sentence keeps its total weight. Derivations that differ only in their empty parts, or in their
/// chains of unary rules, become one that has their sum. Throws Error if such a sum diverges, and
/// LimitReached if the result is absurdly large.
Cfg chomskyNormalForm(const Cfg& grammar, const Budget& budget = {});

} // namespace chartwright
