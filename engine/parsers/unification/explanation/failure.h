// Which unification keeps an input from parsing. A chart is full of clashes that do not matter, so the input
// is parsed again with one clash forgiven, then two, and so on: those in the first whole parses are the ones
// to tell.
#pragma once

#include "engine/grammar/input/input.h"
#include "engine/parsers/unification/explanation/replay.h"

namespace chartwright::unification {

struct Failure {
    /// The run that the conflict's attempt belongs to.
    std::shared_ptr<const UnificationRun> run;
    Conflict conflict;
    /// How many clashes its parse has; 0 if it is only the clash over the most words.
    std::size_t clashes = 0;
};

/// The likeliest first. `run` is traced and has ended without a parse.
std::vector<Failure> findFailures(const std::shared_ptr<const UnificationRun>& run, const Input& input,
                                  const Budget& budget);

/// The words that an attempt is about.
Span spanOf(const UnificationRun& run, const Attempt& attempt);

} // namespace chartwright::unification
