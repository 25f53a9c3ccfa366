// Two predictions of one rule, or two rules that are equal once their variables are bound, can build the same
// label from the same children. That is one derivation, as in NLTK, and must count once.
#pragma once

#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {

/// The changes after which no two derivations of a goal are the same tree.
struct Mending {
    /// An arc straight from the children, for a sequence that only a retracted arc had.
    struct Flat {
        ItemId head;
        std::vector<ItemId> children;
        RuleId rule;
    };

    std::vector<ArcId> retracted;
    std::vector<Flat> added;
};

Mending mendSameTrees(const UnificationRun& run, const Budget& budget);

} // namespace chartwright::unification
