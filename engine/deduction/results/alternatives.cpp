#include "engine/deduction/results/alternatives.h"

#include "engine/core/semiring.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace chartwright {

namespace {

bool isTakenOut(const Run& run, ItemId item, const IsPart& isPart) {
    return run.kindOf(item) == ItemKind::partial || (isPart && isPart(item));
}

} // namespace

std::vector<Alternative> alternativesOf(const Run& run, const Forest& forest, const Best& best, ItemId item,
                                        std::size_t most, const Budget& budget, const IsPart& isPart) {
    /// The items of `open` still have to be looked at, the last one first. The next is to be derived by its
    /// arc of rank `choice`.
    struct Draft {
        Alternative alternative;
        std::vector<ItemId> open;
        std::size_t choice;
    };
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

    const Hypergraph& graph = run.graph();
    std::vector<Alternative> alternatives;
    std::vector<Draft> drafts(forest.arcsInto(item).empty() ? 0 : 1, {{}, {item}, 0});
    while (!drafts.empty() && alternatives.size() < most) {
        budget.tick();
        Draft draft = takeLast(drafts);
        const ItemId head = draft.open.back();
        if (draft.choice + 1 < forest.arcsInto(head).size()) {
            drafts.push_back({draft.alternative, draft.open, draft.choice + 1});
        }
        const ArcId arc = arcOfRank(head, draft.choice);
        Alternative& alternative = draft.alternative;
        alternative.arcs.push_back(arc);
        alternative.logWeight = logTimes(alternative.logWeight, graph.logWeight(arc));
        draft.open.pop_back();
        draft.open.insert(draft.open.end(), graph.tails(arc).rbegin(), graph.tails(arc).rend());
        while (!draft.open.empty() && !isTakenOut(run, draft.open.back(), isPart)) {
            alternative.children.push_back(draft.open.back());
            draft.open.pop_back();
        }
        if (draft.open.empty()) {
            alternatives.push_back(std::move(alternative));
        } else {
            drafts.push_back({std::move(alternative), std::move(draft.open), 0});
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
