#include "engine/deduction/results/alternatives.h"

#include "engine/core/semiring.h"

#include <boost/unordered/unordered_flat_map.hpp>

#include <map>

namespace chartwright {

namespace {

bool isTakenOut(const Run& run, ItemId item, const IsPart& isPart) {
    return run.kindOf(item) == ItemKind::partial || (isPart && isPart(item));
}

/// An alternative in the making. The items of `open` still have to be looked at, the last one first.
struct Sketch {
    Alternative alternative;
    std::vector<ItemId> open;

    /// Derives the next open item by the arc.
    void extend(const Run& run, ArcId arc, const IsPart& isPart) {
        const Hypergraph& graph = run.graph();
        alternative.arcs.push_back(arc);
        alternative.logWeight = logTimes(alternative.logWeight, graph.logWeight(arc));
        open.pop_back();
        open.insert(open.end(), graph.tails(arc).rbegin(), graph.tails(arc).rend());
        while (!open.empty() && !isTakenOut(run, open.back(), isPart)) {
            alternative.children.push_back(takeLast(open));
        }
    }
};

} // namespace

std::vector<Alternative> alternativesOf(const Run& run, const Forest& forest, const Best& best, ItemId item,
                                        std::size_t most, const Budget& budget, const IsPart& isPart) {
    const auto arcOfRank = [&](ItemId head, std::size_t rank) {
        const auto arcs = forest.arcsInto(head);
        if (!best.isDefined()) {
            return arcs[rank];
        }
        if (rank == 0) {
            return best.arc(head);
        }
        return arcs[rank - 1] < best.arc(head) ? arcs[rank - 1] : arcs[rank];
    };

    std::vector<Alternative> alternatives;
    // Each with the rank of the arc that is to derive its next item.
    std::vector<std::pair<Sketch, std::size_t>> sketches(forest.arcsInto(item).empty() ? 0 : 1,
                                                         {{{}, {item}}, 0});
    while (!sketches.empty() && alternatives.size() < most) {
        budget.tick();
        auto [sketch, rank] = takeLast(sketches);
        const ItemId head = sketch.open.back();
        if (rank + 1 < forest.arcsInto(head).size()) {
            sketches.emplace_back(sketch, rank + 1);
        }
        sketch.extend(run, arcOfRank(head, rank), isPart);
        if (sketch.open.empty()) {
            alternatives.push_back(std::move(sketch.alternative));
        } else {
            sketches.emplace_back(std::move(sketch), 0);
        }
    }
    return alternatives;
}

double logWeightOf(const Alternative& alternative, const LogWeightOf& weightOf) {
    double weight = alternative.logWeight;
    for (const ItemId child : alternative.children) {
        weight = logTimes(weight, weightOf(child));
    }
    return weight;
}

// A* search: a sketch weighs at least as much as any alternative that it leads to.
std::vector<Alternative> heaviestAlternatives(const Run& run, const Forest& forest,
                                              const LogWeightOf& weightOf, ItemId item, std::size_t most,
                                              const Budget& budget, const IsPart& isPart) {
    constexpr std::size_t mostExtensions = 3000;
    // A sketch is made only when its turn comes: from this one, by this arc.
    std::vector<Sketch> sketches{{{}, {item}}};
    std::multimap<double, std::pair<std::size_t, ArcId>> waiting;
    const auto offer = [&](const Sketch& sketch) {
        double rest = logWeightOf(sketch.alternative, weightOf);
        for (const ItemId open : std::span(sketch.open).first(sketch.open.size() - 1)) {
            rest = logTimes(rest, weightOf(open));
        }
        for (const ArcId arc : forest.arcsInto(sketch.open.back())) {
            double weight = logTimes(rest, run.graph().logWeight(arc));
            for (const ItemId tail : run.graph().tails(arc)) {
                weight = logTimes(weight, weightOf(tail));
            }
            waiting.emplace(weight, std::pair(sketches.size() - 1, arc));
        }
    };
    offer(sketches.back());
    std::vector<Alternative> alternatives;
    while (!waiting.empty() && alternatives.size() < most && sketches.size() < mostExtensions) {
        budget.tick();
        const auto [from, arc] = waiting.extract(std::prev(waiting.end())).mapped();
        Sketch sketch = sketches[from];
        sketch.extend(run, arc, isPart);
        if (sketch.open.empty()) {
            alternatives.push_back(std::move(sketch.alternative));
        } else {
            offer(sketches.emplace_back(std::move(sketch)));
        }
    }
    return alternatives;
}

double countAlternatives(const Run& run, const Forest& forest, ItemId item, const IsPart& isPart) {
    // An item that is met again while it is being counted lies on a cycle.
    boost::unordered_flat_map<ItemId, double> counts;
    std::vector<std::pair<ItemId, bool>> stack{{item, false}};
    while (!stack.empty()) {
        const auto [head, tailsAreCounted] = takeLast(stack);
        if (!tailsAreCounted && !counts.emplace(head, infinity).second) {
            continue;
        }
        if (!tailsAreCounted) {
            stack.emplace_back(head, true);
        }
        double sum = 0;
        for (const ArcId arc : forest.arcsInto(head)) {
            double product = 1;
            for (const ItemId tail : run.graph().tails(arc)) {
                if (!isTakenOut(run, tail, isPart)) {
                    continue;
                }
                if (tailsAreCounted) {
                    product *= counts.at(tail);
                } else {
                    stack.emplace_back(tail, false);
                }
            }
            sum += product;
        }
        if (tailsAreCounted) {
            counts[head] = sum;
        }
    }
    return counts.at(item);
}

} // namespace chartwright
