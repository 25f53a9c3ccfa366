// The forest in the user's grammar: the ways to build a constituent, with the partial items taken out.
#pragma once

#include "engine/deduction/run.h"
#include "engine/forest/best.h"

namespace chartwright {

struct Alternative {
    /// Words, ε and constituents, from left to right.
    std::vector<ItemId> children;
    /// The arc into the constituent, then those into the partial items that were taken out.
    std::vector<ArcId> arcs;
    double logWeight = 0;
};

/// True for the items that are taken out besides the partial ones, such as the nodes of a binarised rule.
using IsPart = std::function<bool(ItemId)>;

/// Up to `most` alternatives of a useful item. If `best` is defined, the best one comes first. A rule of
/// length k can have n^(k-1) of them over one span, so mind `most`.
std::vector<Alternative> alternativesOf(const Run& run, const Forest& forest, const Best& best, ItemId item,
                                        std::size_t most, const Budget& budget = {},
                                        const IsPart& isPart = {});

/// The weight of all that an item can become, as a logarithm. Its best score will also do.
using LogWeightOf = std::function<double(ItemId)>;

/// The alternative's own weight times those of its children.
double logWeightOf(const Alternative& alternative, const LogWeightOf& weightOf);

/// The `most` alternatives that weigh most, the heaviest first. Where the items that are taken out form a
/// cycle that costs nothing, it may give up with fewer.
std::vector<Alternative> heaviestAlternatives(const Run& run, const Forest& forest,
                                              const LogWeightOf& weightOf, ItemId item, std::size_t most,
                                              const Budget& budget = {}, const IsPart& isPart = {});

/// How many there are, without listing them. Exact up to 2^53; infinite if partial items form a cycle.
double countAlternatives(const Run& run, const Forest& forest, ItemId item, const IsPart& isPart = {});

} // namespace chartwright
