// A forest is a grammar (Billot and Lang 1989): the intersection of the user's grammar with the input.
#pragma once

#include "engine/deduction/run.h"
#include "engine/forest/forest.h"
#include "engine/grammar/cfg.h"

namespace chartwright {

struct ForestGrammar {
    /// A sensible value for `mostRules` below.
    static constexpr std::size_t mostFlatRules = 1'000'000;

    Cfg grammar;
    /// True if the parser's partial items are categories too.
    bool isBinarized = false;
};

/// Its categories are the user's with both their states, as in NP_2_4. It has a derivation for each parse,
/// with the same weight, the lattice's share included.
///
/// A rule of k symbols can have n^(k-1) copies over one span. If there would be more than `mostRules` in all,
/// the partial items are kept, and the size is cubic. Throws Error if a cost is negative.
ForestGrammar forestAsGrammar(const Run& run, const Forest& forest, std::size_t mostRules,
                              const Budget& budget = {});

} // namespace chartwright
