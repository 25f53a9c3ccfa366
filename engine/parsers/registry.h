// All the algorithms.
#pragma once

#include "engine/deduction/results/result.h"

namespace chartwright {

/// In the order of the menus. The first that takes a formalism is its default for stepping.
std::span<const Algorithm> algorithms();

/// Throws Error, listing the known names. "auto" is not among them: see fastestAlgorithm.
const Algorithm& algorithmNamed(const std::string& name);
/// Formalisms may each have an algorithm of one name. This prefers the one that takes the grammar.
const Algorithm& algorithmNamed(const std::string& name, const Grammar& grammar);

/// The algorithm to step through: the first that takes the grammar. Every formalism has one.
const Algorithm& stepwiseAlgorithm(const Grammar& grammar);

/// What `auto` stands for.
struct Choice {
    const Algorithm* algorithm;
    Options options;
};

/// The fastest exact algorithm for a job, with its best options. Options that the user gave are kept.
Choice fastestAlgorithm(const Grammar& grammar, const Options& given);

} // namespace chartwright
