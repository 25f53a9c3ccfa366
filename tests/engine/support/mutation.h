// Deletes a rule that a sentence needs, and sees whether diagnosis finds it.
#pragma once

#include "engine/grammar/cfg.h"
#include "tests/engine/support/random_cfg.h"

namespace chartwright {

struct MutationTally {
    std::size_t trials = 0;
    /// Given the original tree, "why not this" named the rule first.
    std::size_t named = 0;
    /// With no tree, a constituent that the rule built was the first finding, or among the first three.
    std::size_t first = 0;
    std::size_t amongThree = 0;
    std::vector<std::string> misses;
};

/// Tries up to `most` of the rules without which the sentence has no parse, drawn from its best tree.
void mutate(const std::shared_ptr<const Cfg>& grammar, const std::string& sentence, std::size_t most,
            Dice& dice, MutationTally& tally);

} // namespace chartwright
