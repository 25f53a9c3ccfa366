// Where the parses of an input differ, and how to narrow them down without listing them.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

/// One way to build the constituent of a choice point.
struct Rival {
    std::vector<ItemId> children;
    RuleId rule;
    /// Of all parses, and of their weight; nothing where the total is infinite.
    std::optional<double> shareOfParses;
    std::optional<double> shareOfWeight;
};

struct ChoicePoint {
    ItemId item;
    std::vector<Rival> rivals; ///< the best first
    double unlisted;           ///< how many more there are
};

/// Up to `most` of the constituents that can be built in several ways, the smallest first.
std::vector<ChoicePoint> choicePoints(const Recording& recording, std::size_t most,
                                      const Budget& budget = {});

/// "VP[1,5] can be built in 2 ways:"
Phrase describeChoice(const Run& run, const ChoicePoint& point);
/// "VP → V[1,2] NP[2,5]: 50% of the parses, 40% of the probability"
Phrase describeRival(const Run& run, const ChoicePoint& point, const Rival& rival);

/// Items go by their names, as Phrase::text writes them, so a constraint outlives its run.
struct Constraint {
    enum Kind { require, ban, choose };
    Kind kind;
    std::string item;
    /// For `choose`: the item is required, and must be built from these.
    std::vector<std::string> children;
    bool operator==(const Constraint&) const = default;
};

Constraint choosing(const Run& run, const ChoicePoint& point, const Rival& rival);

/// The arcs of the parses that meet all constraints, for Recording's narrowing constructor. Exact unless a
/// required item has no width or lies on a cycle; then a few more may stay. Throws Error for an unknown name.
Forest::ArcFilter allowedArcs(const Recording& recording, const std::vector<Constraint>& constraints,
                              const Budget& budget = {});

} // namespace chartwright
