// A hypergraph pruned to what lies in some parse, and put in order for the algorithms that read it.
#pragma once

#include "engine/core/components.h"
#include "engine/core/hypergraph.h"
#include "engine/core/limits.h"

#include <functional>

namespace chartwright {

/// An item or arc is *useful* if it is part of some derivation of a goal. The forest refers to the graph,
/// which must outlive it and stay unchanged.
class Forest {
public:
    using ArcFilter = std::function<bool(ArcId)>;

    explicit Forest(const Hypergraph& graph, const Budget& budget = {});
    /// With other goals, and with only those arcs that `allowed` lets through, if it is given.
    Forest(const Hypergraph& graph, std::span<const Goal> goals, const ArcFilter& allowed,
           const Budget& budget = {});

    const Hypergraph& graph() const { return *graph_; }
    /// The goals that have a derivation.
    std::span<const Goal> goals() const { return goals_; }
    bool empty() const { return goals_.empty(); }

    bool isUseful(ItemId item) const { return components_.reaches(item); }
    /// The arcs into an item whose tails can all be derived, oldest first. If the item is useful, so are
    /// they.
    std::span<const ArcId> arcsInto(ItemId item) const { return incoming_[item]; }
    /// The useful items. Tails come before heads, except within a component.
    const Components<ItemId>& components() const { return components_; }
    /// True if there are infinitely many derivations.
    bool isCyclic() const { return components_.anyCyclic(); }

private:
    const Hypergraph* graph_;
    std::vector<Goal> goals_;
    Groups<ItemId, ArcId> incoming_;
    Components<ItemId> components_;
};

} // namespace chartwright
