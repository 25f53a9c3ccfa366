#include "engine/forest/nbest.h"

#include "engine/core/errors.h"
#include "engine/core/scoring.h"
#include "engine/core/semiring.h"

#include <tuple>

namespace chartwright {
namespace {

/// Successors raise one rank, at or after the last one that was raised. So each is made exactly once.
std::size_t firstRaisable(const std::vector<std::uint32_t>& ranks) {
    std::size_t position = ranks.empty() ? 0 : ranks.size() - 1;
    while (position > 0 && ranks[position] == 0) {
        --position;
    }
    return position;
}

} // namespace

NBest::NBest(const Forest& forest, const Best& best) : forest_(&forest), best_(&best) {}

bool NBest::worse(const Choice& a, const Choice& b) {
    return std::tie(a.logScore, b.arc, b.ranks) < std::tie(b.logScore, a.arc, a.ranks);
}

std::span<const ItemId> NBest::tailsOf(ItemId item, std::uint32_t arc) const {
    return item == root ? std::span(&forest_->goals()[arc].item, 1) : forest_->graph().tails(ArcId{arc});
}

NBest::Choice NBest::choose(ItemId item, std::uint32_t arc, std::vector<std::uint32_t> ranks) const {
    double score = item == root ? forest_->goals()[arc].logWeight : forest_->graph().logWeight(ArcId{arc});
    const auto tails = tailsOf(item, arc);
    ranks.resize(tails.size());
    for (std::size_t i = 0; i < tails.size(); ++i) {
        score = logTimes(score, ranks[i] == 0 ? best_->logScore(tails[i])
                                              : rankings_.at(tails[i]).found[ranks[i]].logScore);
    }
    return {score, arc, std::move(ranks)};
}

NBest::Ranking& NBest::rankingOf(ItemId item) {
    const auto [entry, isNew] = rankings_.try_emplace(item);
    Ranking& ranking = entry->second;
    if (!isNew) {
        return ranking;
    }
    if (item == root) {
        for (std::uint32_t goal = 0; goal < forest_->goals().size(); ++goal) {
            ranking.candidates.push_back(choose(root, goal, {}));
        }
    } else {
        for (const ArcId arc : forest_->arcsInto(item)) {
            (arc == best_->arc(item) ? ranking.found : ranking.candidates)
                .push_back(choose(item, indexOf(arc), {}));
        }
    }
    std::ranges::make_heap(ranking.candidates, worse);
    return ranking;
}

void NBest::findNext(ItemId item, const Budget& budget) {
    std::vector<ItemId> stack{item};
    while (!stack.empty()) {
        budget.tick();
        const ItemId current = stack.back();
        Ranking& ranking = rankingOf(current);
        if (ranking.expanded < ranking.found.size()) {
            const Choice& last = ranking.found.back();
            const auto tails = tailsOf(current, last.arc);
            const auto hasNext = [&](std::size_t i) {
                return rankingOf(tails[i]).found.size() > std::size_t{last.ranks[i]} + 1;
            };
            std::size_t unsettled = firstRaisable(last.ranks);
            while (unsettled < tails.size() &&
                   (hasNext(unsettled) || rankingOf(tails[unsettled]).isExhausted())) {
                ++unsettled;
            }
            if (unsettled < tails.size()) {
                stack.push_back(tails[unsettled]);
                continue;
            }
            for (std::size_t i = firstRaisable(last.ranks); i < tails.size(); ++i) {
                if (hasNext(i)) {
                    auto ranks = last.ranks;
                    ++ranks[i];
                    ranking.candidates.push_back(choose(current, last.arc, std::move(ranks)));
                    std::ranges::push_heap(ranking.candidates, worse);
                }
            }
            ++ranking.expanded;
        }
        if (!ranking.candidates.empty()) {
            std::ranges::pop_heap(ranking.candidates, worse);
            ranking.found.push_back(takeLast(ranking.candidates));
        }
        stack.pop_back();
    }
}

Derivation NBest::spellOut(ItemId item, std::uint32_t rank, const Budget& budget) const {
    struct Task {
        ItemId item;
        std::uint32_t rank;
        std::uint32_t parent;
    };
    Derivation derivation;
    std::vector<Task> tasks{{item, rank, Derivation::noParent}};
    while (!tasks.empty()) {
        budget.tick();
        const Task task = takeLast(tasks);
        const Choice* choice = task.rank == 0 ? nullptr : &rankings_.at(task.item).found[task.rank];
        const ArcId arc = choice ? ArcId{choice->arc} : best_->arc(task.item);
        const auto node = static_cast<std::uint32_t>(derivation.nodes.size());
        if (node == Derivation::maxNodes) {
            throw LimitReached("the tree has more than " + counted(Derivation::maxNodes, "node"));
        }
        derivation.nodes.push_back({task.item, arc, task.parent});
        const auto tails = forest_->graph().tails(arc);
        for (std::size_t i = tails.size(); i-- > 0;) {
            tasks.push_back({tails[i], choice ? choice->ranks[i] : 0, node});
        }
    }
    return derivation;
}

std::optional<Derivation> NBest::at(std::size_t rank, const Budget& budget) {
    const Ranking& top = rankingOf(root);
    while (top.found.size() <= rank && !top.isExhausted()) {
        findNext(root, budget);
    }
    if (top.found.size() <= rank) {
        return std::nullopt;
    }
    const Choice& choice = top.found[rank];
    Derivation derivation = spellOut(forest_->goals()[choice.arc].item, choice.ranks[0], budget);
    derivation.logScore = choice.logScore;
    return derivation;
}

} // namespace chartwright
