// Parsing from start to end, for those who want only the answer.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

struct ScoredTree {
    double logScore;
    Tree tree;
    std::vector<NamedValue> values;
};

struct Result {
    bool accepted = false;
    Scoring scoring = Scoring::probability;
    bool weighted = false;
    /// True if the grammar gives its trees values.
    bool interpreted = false;
    std::optional<ScoredTree> best;
    /// If a cycle gains weight, there are parses but no best one. This says which cycle.
    std::string noBestBecause;
    std::vector<ScoredTree> nbest;
    std::optional<std::string> derivations; ///< decimal digits, or "inf"
    std::optional<double> insideLogWeight;
    std::optional<Answers> answers;
    std::vector<std::string> unknownWords;
    /// See Run::approximation.
    std::string approximation;

    /// Why there is no answer: a limit was reached, or the input is malformed.
    std::string error;
    bool limitReached = false;

    std::size_t items = 0;
    std::uint64_t steps = 0;
    std::vector<Counter> counters;
    double seconds = 0;
};

/// Throws only Cancelled. Other trouble with this one input is reported in the result.
Result parse(const Parser& parser, const Input& input, const Request& request = {},
             const Budget& budget = {});

/// "there is no best parse: each trip round A[0,1] ⇐ B[0,1] ⇐ A[0,1] raises the weight"
std::string describeGainingCycle(const Run& run, std::span<const ItemId> cycle);

} // namespace chartwright
