#include "engine/parsers/mcfg/cs/candidates.h"

#include "engine/forest/derivation.h"

#include <algorithm>

namespace chartwright {

Candidates::Candidates(const DyckChart& chart, const Budget& budget)
    : chart_(&chart), budget_(&budget), rankings_(chart.size() + 1) {
    Ranking& top = store_.emplace_back(Ranking{.isExpanded = true});
    for (const Goal& goal : chart.goals()) {
        top.rivals.push_back(
            {chart[goal.item].logScore + goal.logWeight, {.left = goal.item, .logWeight = goal.logWeight}});
    }
    std::ranges::make_heap(top.rivals, {}, &Choice::logScore);
    rankings_[root()] = &top;
}

Candidates::Choice Candidates::choiceOf(ItemId item, std::uint32_t rank) const {
    return rank == 0 && item != root() ? Choice{(*chart_)[item].logScore, (*chart_)[item].best}
                                       : rankings_[item]->found[rank];
}

Candidates::Ranking& Candidates::rankingOf(ItemId item) {
    Ranking*& ranking = rankings_[item];
    if (ranking == nullptr) {
        ranking = &store_.emplace_back(Ranking{{choiceOf(item, 0)}});
        const DyckChart::Way best = (*chart_)[item].best;
        for (const DyckChart::Way& way : chart_->waysTo(item)) {
            if (way.left != best.left || way.right != best.right || way.rule != best.rule) {
                const double right = way.right == none<ItemId> ? 0 : (*chart_)[way.right].logScore;
                ranking->rivals.push_back({(*chart_)[way.left].logScore + right + way.logWeight, way});
            }
        }
        std::ranges::make_heap(ranking->rivals, {}, &Choice::logScore);
        choices_ += ranking->rivals.size();
    }
    return *ranking;
}

/// True if it is known whether the item has a derivation of this rank.
bool Candidates::isSettled(ItemId item, std::size_t rank) {
    if (item == none<ItemId>) {
        return true;
    }
    const Ranking& ranking = rankingOf(item);
    return rank < ranking.found.size() || (ranking.isExpanded && ranking.rivals.empty());
}

/// The left rank only grows while the right one is 0, so each pair of ranks is reached once.
void Candidates::addSuccessors(Ranking& ranking) {
    const Choice last = ranking.found.back();
    const auto add = [&](std::uint32_t leftRank, std::uint32_t rightRank) {
        const double right =
            last.way.right == none<ItemId> ? 0 : choiceOf(last.way.right, rightRank).logScore;
        ranking.rivals.push_back({choiceOf(last.way.left, leftRank).logScore + right + last.way.logWeight,
                                  last.way, leftRank, rightRank});
        std::ranges::push_heap(ranking.rivals, {}, &Choice::logScore);
        ++choices_;
    };
    const auto has = [&](ItemId item, std::size_t rank) {
        return item != none<ItemId> && rank < rankings_[item]->found.size();
    };
    if (last.rightRank == 0 && has(last.way.left, last.leftRank + 1)) {
        add(last.leftRank + 1, 0);
    }
    if (has(last.way.right, last.rightRank + 1)) {
        add(last.leftRank, last.rightRank + 1);
    }
    ranking.isExpanded = true;
}

void Candidates::settle(ItemId item, std::size_t rank) {
    for (std::vector<std::pair<ItemId, std::size_t>> stack{{item, rank}}; !stack.empty();) {
        budget_->tick(0, choices_);
        if (isSettled(stack.back().first, stack.back().second)) {
            stack.pop_back();
            continue;
        }
        Ranking& ranking = rankingOf(stack.back().first);
        if (ranking.isExpanded) {
            std::ranges::pop_heap(ranking.rivals, {}, &Choice::logScore);
            ranking.found.push_back(takeLast(ranking.rivals));
            ranking.isExpanded = false;
            continue;
        }
        const Choice last = ranking.found.back();
        if (last.rightRank == 0 && !isSettled(last.way.left, last.leftRank + 1)) {
            stack.emplace_back(last.way.left, last.leftRank + 1);
        } else if (!isSettled(last.way.right, last.rightRank + 1)) {
            stack.emplace_back(last.way.right, last.rightRank + 1);
        } else {
            addSuccessors(ranking);
        }
    }
}

bool Candidates::hasMore() {
    settle(root(), given_);
    return given_ < rankings_[root()]->found.size();
}

bool Candidates::next(Cow& cow) {
    if (!hasMore()) {
        return false;
    }
    const Choice top = choiceOf(root(), given_++);
    cow.logScore = top.logScore;
    cow.finalLogWeight = top.way.logWeight;
    cow.nodes.assign(1, {top.way.left});
    ranks_.assign(1, top.leftRank);
    const Approximation& approximation = chart_->approximation();
    for (std::size_t index = 0; index < cow.nodes.size(); ++index) {
        Choice choice = choiceOf(cow.nodes[index].item, ranks_[index]);
        if (choice.way.left == none<ItemId>) {
            continue;
        }
        if (cow.nodes.size() > Derivation::maxNodes) {
            throw LimitReached("a candidate has more than " + counted(Derivation::maxNodes, "node"));
        }
        const auto [rule, component] = approximation.meaningOf(choice.way.rule);
        const auto first = static_cast<std::uint32_t>(cow.nodes.size());
        cow.nodes[index] = {cow.nodes[index].item, rule, component, first};
        // The children come off the chain of prefixes from right to left.
        for (; choice.way.right != none<ItemId>; choice = choiceOf(choice.way.left, choice.leftRank)) {
            cow.nodes.push_back({choice.way.right});
            ranks_.push_back(choice.rightRank);
            if (!approximation.rules().isPrefix((*chart_)[choice.way.left].node)) {
                break;
            }
        }
        cow.nodes.push_back({choice.way.left});
        ranks_.push_back(choice.leftRank);
        std::reverse(cow.nodes.begin() + first, cow.nodes.end());
        std::reverse(ranks_.begin() + first, ranks_.end());
    }
    return true;
}

} // namespace chartwright
