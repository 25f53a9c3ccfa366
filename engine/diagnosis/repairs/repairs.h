// The cheapest changes to a sentence that make it parse, found by parsing a lattice of all edits.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/diagnosis/finding.h"

namespace chartwright {

struct Repair {
    Finding finding;
    std::size_t edits;
    /// Of the repaired sentence's best parse.
    double logScore;
};

/// Up to three repairs, all with the least number of edits. `vocabulary` has the words that may be put in.
/// The parser's weights should be probabilities. `side` names the input's interpretation, for an IRTG. The
/// search gives up after `mostItems`, and then returns what it has.
std::vector<Repair> findRepairs(const Parser& parser, const std::vector<std::string>& words,
                                std::span<const std::string> vocabulary, const std::string& side,
                                std::size_t mostItems, const Budget& budget);

} // namespace chartwright
