// Small random IRTGs, and their derivations by brute force.
#pragma once

#include "engine/parsers/irtg/irtg.h"
#include "tests/engine/support/random_cfg.h"

#include <map>

namespace chartwright {

/// The text of a grammar with the interpretations x and y, which `kind` (0 to 2) chooses from the algebras of
/// strings and trees. Each rule brings in one word, but for that which stands for no adjunction. Rules have
/// up to three children, and some share their label.
std::string randomIrtg(Dice& dice, unsigned kind);

/// One interpretation, into graphs with the sources p and q. It may have cycles, but its sums converge.
std::string randomGraphIrtg(Dice& dice);
/// A connected graph with its labels.
std::string randomGraph(Dice& dice);

/// For each tuple of values, the log weights of all derivations with up to so many words that have it. They
/// are spelled out and evaluated one by one, and no input is taken apart.
std::map<std::vector<std::string>, std::vector<double>> irtgLanguage(const Irtg& grammar,
                                                                     std::size_t mostWords);

} // namespace chartwright
