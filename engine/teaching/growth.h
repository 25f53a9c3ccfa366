// How a parser's work grows with the length of its input, measured by running it.
#pragma once

#include "engine/teaching/comparison.h"

namespace chartwright {

/// Inputs of any length: `start`, followed by `repeated` as often as it takes.
struct InputSeries {
    std::vector<std::string> start;
    /// By default any word, so that every rule is at work everywhere: the worst case.
    std::vector<std::string> repeated{"<?>"};
    std::size_t longest = 128;
    /// The series ends before the first input that takes more steps, or more arcs, than this.
    std::uint64_t mostSteps = 2'000'000;
};

struct GrowthPoint {
    std::size_t length;
    Work work;
};

/// Each input is about 1.4 times as long as the one before. Throws Error if the parser takes no such inputs.
std::vector<GrowthPoint> measureGrowth(const Parser& parser, const InputSeries& series,
                                       const Budget& budget = {});

/// The k of n^k between the longest input and the last one of at most half its length. Nothing if there is
/// too little to tell.
std::optional<double> exponentOf(std::span<const GrowthPoint> points, std::uint64_t Work::* measure);

} // namespace chartwright
