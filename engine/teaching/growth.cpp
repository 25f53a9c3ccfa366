#include "engine/teaching/growth.h"

#include <cmath>

namespace chartwright {
namespace {

std::optional<Work> workWithin(const Parser& parser, const Input& input, std::uint64_t most,
                               const Budget& budget) {
    const Budget bounded = budget.within({.maxItems = most, .maxArcs = most});
    try {
        const auto run = parser.start(input, Keep::forest);
        run->setBudget(bounded);
        while (run->advance(1024)) {
            bounded.check(run->graph().itemCount(), run->graph().arcCount());
            if (run->stepCount() > most) {
                return std::nullopt;
            }
        }
        return workOf(*run);
    } catch (const LimitReached&) {
        return std::nullopt;
    }
}

} // namespace

std::vector<GrowthPoint> measureGrowth(const Parser& parser, const InputSeries& series,
                                       const Budget& budget) {
    std::vector<GrowthPoint> points;
    std::vector<std::string> words = series.start;
    for (int octaves = 2;; ++octaves) {
        budget.check();
        const auto wanted = static_cast<std::size_t>(std::lround(std::pow(2, octaves / 2.0)));
        while (words.size() < wanted && !series.repeated.empty()) {
            words.insert(words.end(), series.repeated.begin(), series.repeated.end());
        }
        if (wanted > series.longest) {
            return points;
        }
        if (!points.empty() && points.back().length == words.size()) {
            continue;
        }
        const auto work = workWithin(parser, {joined(words, " ")}, series.mostSteps, budget);
        if (!work) {
            return points;
        }
        points.push_back({words.size(), *work});
    }
}

std::optional<double> exponentOf(std::span<const GrowthPoint> points, std::uint64_t Work::* measure) {
    for (const GrowthPoint& point : points | std::views::reverse) {
        const GrowthPoint& last = points.back();
        if (2 * point.length <= last.length + 1 && point.length < last.length && point.work.*measure > 0 &&
            last.work.*measure > 0) {
            return std::log(static_cast<double>(last.work.*measure) /
                            static_cast<double>(point.work.*measure)) /
                   std::log(static_cast<double>(last.length) / static_cast<double>(point.length));
        }
    }
    return std::nullopt;
}

} // namespace chartwright
