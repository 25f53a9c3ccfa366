#include "engine/parsers/mcfg/shares.h"

#include "engine/core/semiring.h"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <numeric>

namespace chartwright {

// Each round gives every shape the best share of its rules, and then takes what a rule has too much off its
// components in equal parts. No shape ever rises.
void tightenShares(TupleRules& rules) {
    constexpr int rounds = 12;
    boost::unordered_flat_map<std::vector<std::uint32_t>, std::uint32_t> shapes;
    std::vector<std::pair<TupleRule*, std::vector<std::uint32_t>>> split; // with the shape of each component
    for (TupleRule& rule : rules) {
        if (rule.components.size() == 1 || rule.logWeight == -infinity) {
            continue;
        }
        split.emplace_back().first = &rule;
        for (const auto& component : rule.components) {
            std::vector shape{indexOf(rule.lhs), static_cast<std::uint32_t>(split.back().second.size())};
            for (const TupleSlot slot : component) {
                shape.insert(shape.end(), {indexOf(rule.children[slot.child]), slot.component});
            }
            split.back().second.push_back(shapes.try_emplace(std::move(shape), shapes.size()).first->second);
        }
    }
    std::vector<double> best(shapes.size());
    for (int round = 1; round <= rounds; ++round) {
        std::ranges::fill(best, -infinity);
        for (const auto& [rule, own] : split) {
            for (std::size_t i = 0; i < own.size(); ++i) {
                best[own[i]] = std::max(best[own[i]], rule->shares[i]);
            }
        }
        for (const auto& [rule, own] : split) {
            std::ranges::transform(own, rule->shares.begin(),
                                   [&](std::uint32_t shape) { return best[shape]; });
            const double excess = std::accumulate(rule->shares.begin(), rule->shares.end(), -rule->logWeight);
            for (double& share : rule->shares) {
                share -= round < rounds ? excess / static_cast<double>(own.size()) : 0;
            }
        }
    }
}

} // namespace chartwright
