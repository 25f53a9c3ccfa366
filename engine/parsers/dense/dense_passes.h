// The inside and outside passes over a dense chart, in the widest vectors that the processor has.
#pragma once

#include "engine/parsers/dense/dense_chart.h"

#include <optional>

namespace chartwright {

/// A word's symbol is a node of the rules. Nothing if the chart does not fit.
std::optional<BestChart> bestInside(const FactoredRules& rules, std::span<const Reading> words, Vertex length,
                                    const Budget& budget);

std::optional<ExactChart> exactInside(const FactoredRules& rules, std::span<const Reading> words,
                                      Vertex length, const Budget& budget);

/// Each word's weight is multiplied by e^logScale for each vertex that it passes, to keep sums in range. Also
/// nothing if they leave the range all the same, or if a cycle of unary rules converges too slowly.
std::optional<SumChart> sumInside(const FactoredRules& rules, std::span<const Reading> words, Vertex length,
                                  double logScale, const Budget& budget);

/// For each item, the best weight of the rest of a parse. `roots` are the items that stand for whole parses.
BestChart bestOutside(const FactoredRules& rules, const BestChart& inside, std::span<const Reading> roots,
                      const Budget& budget);

} // namespace chartwright
