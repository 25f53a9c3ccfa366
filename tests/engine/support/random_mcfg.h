// Small random MCFGs, and what brute force says about them.
#pragma once

#include "engine/grammar/mcfg.h"
#include "tests/engine/support/random_cfg.h"

#include <map>

namespace chartwright {

/// The text of a grammar over the words a and b, with ranks and fan-outs up to 3 and components in any order.
/// `irregular` adds empty components. Every rule has a word or two children, so derivations are finitely
/// many, unless an empty component lets a category derive nothing at all.
std::string randomMcfg(Dice& dice, bool irregular);

/// For each sentence of up to so many words, the log weights of its derivations, best first. They are found
/// by applying the rules to tuples of strings. Nothing if there are too many, or infinitely many.
std::optional<std::map<std::string, std::vector<double>>> sentencesByBruteForce(const Mcfg& grammar,
                                                                                std::size_t longest);

} // namespace chartwright
