// Brute force, sharing no code with the parsers or the forest algorithms. It treats each rule as a product
// of matrices over the input's vertices, and sums the trees of height 1, 2, 3, ... until nothing changes.
#pragma once

#include "engine/deduction/results/result.h"
#include "engine/grammar/cfg.h"

namespace chartwright {

struct Truth {
    std::string derivations;
    double inside;            ///< a plain probability
    std::vector<double> best; ///< the log weights of the best derivations, as many as `everything` asks for
};

/// All weights must be at most 1, and their sums must converge.
Truth bruteForce(const Cfg& grammar, const Lattice& lattice);

/// What is wrong with a result for `everything`; empty if nothing is. The trees of a sentence are checked
/// against the grammar's rules, too.
std::string disagreement(const Truth& truth, const Result& result, const Cfg& grammar, const Input& input);

} // namespace chartwright
