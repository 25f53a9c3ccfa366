#include "engine/forest/forest.h"

namespace chartwright {
namespace {

/// Which arcs can be traversed from the source: B-reachability (Gallo et al. 1993), in linear time.
IdVector<ArcId, bool> traversableArcs(const Hypergraph& graph, const Forest::ArcFilter& allowed,
                                      const Watch& watch) {
    IdVector<ArcId, bool> traversable(graph.arcCount(), false);
    IdVector<ItemId, std::uint8_t> derivable(graph.itemCount(), 0);
    const auto isDerivable = [&](ItemId item) { return derivable[item] != 0; };

    IdVector<ArcId, bool> retracted(graph.arcCount(), false);
    for (const ArcId arc : graph.retracted()) {
        retracted[arc] = true;
    }

    // A bottom-up parser adds an arc after its tails are derived, so one sweep usually settles all.
    std::vector<ArcId> blocked;
    for (const ArcId arc : graph.arcs()) {
        watch.tick();
        if (retracted[arc] || (allowed && !allowed(arc))) {
            continue;
        }
        if (std::ranges::all_of(graph.tails(arc), isDerivable)) {
            traversable[arc] = true;
            derivable[graph.head(arc)] = 1;
        } else {
            blocked.push_back(arc);
        }
    }
    if (blocked.empty()) {
        return traversable;
    }

    const Groups<ItemId, ArcId> waitingFor(graph.itemCount(), [&](auto add) {
        for (const ArcId arc : blocked) {
            for (const ItemId tail : graph.tails(arc)) {
                add(tail, arc);
            }
        }
    });
    while (!blocked.empty()) {
        watch.tick();
        const ArcId arc = blocked.back();
        blocked.pop_back();
        if (std::ranges::all_of(graph.tails(arc), isDerivable)) {
            traversable[arc] = true;
            if (const ItemId head = graph.head(arc); !isDerivable(head)) {
                derivable[head] = 1;
                blocked.insert(blocked.end(), waitingFor[head].begin(), waitingFor[head].end());
            }
        }
    }
    return traversable;
}

} // namespace

Forest::Forest(const Hypergraph& graph, const Watch& watch) : Forest(graph, graph.goals(), {}, watch) {}

Forest::Forest(const Hypergraph& graph, std::span<const Goal> goals, const ArcFilter& allowed,
               const Watch& watch)
    : graph_(&graph) {
    const auto traversable = traversableArcs(graph, allowed, watch);
    incoming_ = Groups<ItemId, ArcId>(graph.itemCount(), [&](auto add) {
        for (const ArcId arc : graph.arcs()) {
            watch.tick();
            if (traversable[arc]) {
                add(graph.head(arc), arc);
            }
        }
    });
    std::vector<ItemId> roots;
    for (const Goal& goal : goals) {
        if (!incoming_[goal.item].empty()) {
            goals_.push_back(goal);
            roots.push_back(goal.item);
        }
    }
    components_ = Components<ItemId>(graph.itemCount(), roots, [&](ItemId item, std::vector<ItemId>& out) {
        watch.tick();
        for (const ArcId arc : incoming_[item]) {
            for (const ItemId tail : graph.tails(arc)) {
                out.push_back(tail);
            }
        }
    });
}

} // namespace chartwright
