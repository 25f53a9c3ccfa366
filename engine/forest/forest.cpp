#include "engine/forest/forest.h"

namespace chartwright {
namespace {

/// Which arcs can be traversed from the source: B-reachability (Gallo et al. 1993), in linear time.
IdVector<ArcId, bool> traversableArcs(const Hypergraph& graph, const Forest::ArcFilter& allowed,
                                      const Budget& budget) {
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
        budget.tick();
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
        budget.tick();
        const ArcId arc = takeLast(blocked);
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

Forest::Forest(const Hypergraph& graph, const Budget& budget) : Forest(graph, graph.goals(), {}, budget) {}

Forest::Forest(const Hypergraph& graph, std::span<const Goal> goals, const ArcFilter& allowed,
               const Budget& budget)
    : graph_(&graph) {
    const auto traversable = traversableArcs(graph, allowed, budget);
    incoming_ = Groups<ItemId, ArcId>(graph.itemCount(), [&](auto add) {
        for (const ArcId arc : graph.arcs()) {
            budget.tick();
            if (traversable[arc]) {
                add(graph.head(arc), arc);
            }
        }
    });
    goals_ = filtered(goals, [this](const Goal& goal) { return !incoming_[goal.item].empty(); });
    const auto roots = vectorOf(goals_, &Goal::item);
    components_ = Components<ItemId>(graph.itemCount(), roots, [&](ItemId item, std::vector<ItemId>& out) {
        budget.tick();
        for (const ArcId arc : incoming_[item]) {
            for (const ItemId tail : graph.tails(arc)) {
                out.push_back(tail);
            }
        }
    });
}

} // namespace chartwright
