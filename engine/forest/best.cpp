#include "engine/forest/best.h"

#include "engine/core/semiring.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace chartwright {
namespace {

/// Rounding must not make a cycle of weight 1, such as 3 × 1/3, look like a gain.
bool clearlyBetter(double score, double than) {
    return than == -infinity ? score > than : score > than + 1e-14 * (100 + std::abs(than));
}

} // namespace

Best::Best(const Forest& forest, const Budget& budget)
    : entries_(forest.graph().itemCount(), {-infinity, none<ArcId>}) {
    const Hypergraph& graph = forest.graph();
    const auto relax = [&](ArcId arc) {
        double score = graph.logWeight(arc);
        bool ready = true;
        for (const ItemId tail : graph.tails(arc)) {
            ready = ready && entries_[tail].arc != none<ArcId>;
            score = logTimes(score, entries_[tail].logScore);
        }
        Entry& head = entries_[graph.head(arc)];
        if (!ready || (head.arc != none<ArcId> && !clearlyBetter(score, head.logScore))) {
            return false;
        }
        head = {score, arc};
        return true;
    };
    const auto& components = forest.components();
    std::vector<ArcId> inner;
    for (std::size_t c = 0; c < components.size() && isDefined(); ++c) {
        // Only the arcs within a cycle need another look.
        inner.clear();
        for (const ItemId item : components[c]) {
            budget.tick();
            for (const ArcId arc : forest.arcsInto(item)) {
                relax(arc);
                if (components.isCyclic(c) && std::ranges::any_of(graph.tails(arc), [&](ItemId tail) {
                        return components.componentOf(tail) == c;
                    })) {
                    inner.push_back(arc);
                }
            }
        }
        for (std::size_t round = 1; isDefined(); ++round) {
            bool changed = false;
            for (const ArcId arc : inner) {
                budget.tick();
                changed = relax(arc) || changed;
            }
            if (!changed) {
                break;
            }
            // A gain keeps the scores rising, and sooner or later ties the best arcs into a cycle.
            if (round >= 2) {
                findCycle(forest, c);
            }
        }
        if (components.isCyclic(c) && isDefined()) {
            findCycle(forest, c);
        }
    }
}

void Best::findCycle(const Forest& forest, std::size_t component) {
    struct Frame {
        ItemId item;
        std::size_t nextTail;
    };
    const auto& components = forest.components();
    boost::unordered_flat_map<ItemId, bool> onPath; // false once an item has been left
    std::vector<Frame> path;
    for (const ItemId start : components[component]) {
        if (arc(start) != none<ArcId> && onPath.emplace(start, true).second) {
            path.push_back({start, 0});
        }
        while (!path.empty()) {
            const auto tails = forest.graph().tails(arc(path.back().item));
            if (path.back().nextTail == tails.size()) {
                onPath[path.back().item] = false;
                path.pop_back();
                continue;
            }
            const ItemId tail = tails[path.back().nextTail++];
            if (components.componentOf(tail) != component) {
                continue;
            }
            const auto [entry, isNew] = onPath.emplace(tail, true);
            if (isNew) {
                path.push_back({tail, 0});
            } else if (entry->second) {
                for (auto frame = std::ranges::find(path, tail, &Frame::item); frame != path.end(); ++frame) {
                    gainingCycle_.push_back(frame->item);
                }
                return;
            }
        }
    }
}

} // namespace chartwright
