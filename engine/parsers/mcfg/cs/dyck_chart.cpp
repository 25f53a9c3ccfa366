#include "engine/parsers/mcfg/cs/dyck_chart.h"

#include <algorithm>

namespace chartwright {
namespace {

constexpr std::uint32_t noOffer = UINT32_MAX;

std::vector<std::optional<double>> endingsOf(const TupleChart& chart, const Budget& budget) {
    const Lattice& lattice = chart.lattice();
    std::vector<std::optional<double>> endings(lattice.vertexCount());
    const auto improve = [&](Vertex at, double logWeight) {
        const bool isBetter = !endings[at] || logWeight > *endings[at];
        endings[at] = isBetter ? logWeight : endings[at];
        return isBetter;
    };
    for (const Lattice::Final& final : lattice.finals()) {
        improve(final.vertex, chart.latticeWeight(final.logWeight));
    }
    bool changed = true;
    for (Vertex round = 0; std::exchange(changed, false) && round < lattice.vertexCount(); ++round) {
        for (const Lattice::Arc& arc : lattice.arcs() | std::views::reverse) {
            budget.tick();
            if (arc.word == Lattice::noWord && endings[arc.to]) {
                changed = improve(arc.from, *endings[arc.to] + chart.latticeWeight(arc.logWeight)) || changed;
            }
        }
    }
    return endings;
}

} // namespace

DyckChart::DyckChart(const Approximation& approximation, const TupleChart& words,
                     IdVector<RuleId, bool> usefulRules, std::size_t beam, const Budget& budget)
    : approximation_(&approximation), rules_(&approximation.rules()), words_(&words), budget_(&budget),
      useful_(std::move(usefulRules)), beam_(beam), ranks_(words.lattice().leftToRightRanks()),
      endings_(endingsOf(words, budget)), startingAt_(ranks_.size()), endingAt_(ranks_.size()),
      rightEntries_(rules_->nodeCount()), offerPlaces_(rules_->nodeCount(), noOffer),
      lastOffers_(rules_->nodeCount()) {
    for (const RuleId rule : useful_.ids()) {
        usefulParts_.resize(usefulParts_.size() + words.grammar().ordered()[rule].components.size(),
                            useful_[rule] ? 1 : 0);
    }
    for (const ItemId word : words.graph().items()) {
        items_.add({words.symbolOf(word), words.spansOf(word)[0], words.logScore(word)});
        Cell& cell = cellAt(items_[word].span);
        cell.words.push_back(word);
        schedule(cell);
    }
}

DyckChart::Cell& DyckChart::cellAt(Span span) {
    Cell*& cell = cellsBySpan_[pairKey(span.start, span.end)];
    if (cell == nullptr) {
        cell = &cells_.emplace_back(Cell{span});
    }
    return *cell;
}

const DyckChart::Cell* DyckChart::findCell(Span span) const {
    return valueOr(cellsBySpan_, pairKey(span.start, span.end), nullptr);
}

void DyckChart::schedule(Cell& cell) {
    if (!std::exchange(cell.isScheduled, true)) {
        rounds_[{ranks_[cell.span.end], UINT32_MAX - ranks_[cell.span.start]}].push_back(&cell);
    }
}

/// Offers the cell its words, and for each node the best way from two cells of earlier rounds.
void DyckChart::open(Cell& cell) {
    for (const ItemId word : cell.words) {
        offers_.push_back({items_[word].logScore, &cell, items_[word].node, {}, word});
    }
    const std::size_t first = offers_.size();
    for (const Cell* left : startingAt_[cell.span.start]) {
        budget_->tick(size() + cells_.size(), 0);
        const Cell* const right = findCell({left->span.end, cell.span.end});
        if (right == nullptr) {
            continue;
        }
        for (const Entry& entry : right->finished) {
            rightEntries_[entry.node] = &entry;
        }
        for (const Entry& entry : left->finished) {
            for (const FactoredRules::Pair& pair : rules_->pairsFrom(entry.node)) {
                const Entry* const partner = rightEntries_[pair.right];
                if (partner == nullptr) {
                    continue;
                }
                for (const FactoredRules::Head& head : rules_->headsOf(pair)) {
                    const double logScore = entry.logScore + partner->logScore + head.logWeight;
                    std::uint32_t& place = offerPlaces_[head.node];
                    if ((place != noOffer && logScore <= offers_[place].logScore) || !mayApply(head.rule)) {
                        continue;
                    }
                    if (place == noOffer) {
                        place = static_cast<std::uint32_t>(offers_.size());
                        offers_.emplace_back();
                    }
                    offers_[place] = {
                        logScore, &cell, head.node, {entry.item, partner->item, head.rule, head.logWeight}};
                }
            }
        }
        for (const Entry& entry : right->finished) {
            rightEntries_[entry.node] = nullptr;
        }
    }
    for (const Offer& made : std::span(offers_).subspan(first)) {
        offerPlaces_[made.node] = noOffer;
        lastOffers_[made.node] = {&cell, made.logScore};
    }
}

void DyckChart::offer(const Offer& offer) {
    auto& last = lastOffers_[offer.node];
    if ((last.first != offer.cell || offer.logScore > last.second) && mayApply(offer.way.rule)) {
        budget_->tick(size(), offers_.size());
        last = {offer.cell, offer.logScore};
        offers_.push_back(offer);
        std::ranges::push_heap(offers_, {}, &Offer::logScore);
    }
}

/// The span of a whole parse has no beam, so that the start symbol is not lost at the last moment.
bool DyckChart::isBeyondBeam(const Offer& offer) {
    Cell& cell = *offer.cell;
    if (beam_ == 0 || offer.word != none<ItemId> ||
        (cell.span.start == Lattice::start && endings_[cell.span.end])) {
        return false;
    }
    if (cell.components < beam_) {
        cell.components += rules_->isPrefix(offer.node) ? 0 : 1;
        return false;
    }
    spansCut_ += cell.components++ == beam_ ? 1 : 0;
    if (roundIsOneCell_ && cell.words.size() <= 1) {
        offers_.clear();
    }
    return true;
}

std::optional<ItemId> DyckChart::next() {
    while (!offers_.empty() || !rounds_.empty()) {
        if (offers_.empty()) {
            const auto round = rounds_.extract(rounds_.begin());
            roundIsOneCell_ = round.mapped().size() == 1;
            for (Cell* cell : round.mapped()) {
                open(*cell);
            }
            std::ranges::make_heap(offers_, {}, &Offer::logScore);
            continue;
        }
        std::ranges::pop_heap(offers_, {}, &Offer::logScore);
        const Offer best = takeLast(offers_);
        Cell& cell = *best.cell;
        if (cell.byNode.contains(best.node) || isBeyondBeam(best)) {
            continue;
        }
        const ItemId item = best.word != none<ItemId>
                                ? best.word
                                : items_.add({best.node, cell.span, best.logScore, best.way});
        cell.byNode.emplace(best.node, item);
        cell.finished.push_back({best.node, item, best.logScore});
        if (cell.finished.size() == 1) {
            startingAt_[cell.span.start].push_back(&cell);
            endingAt_[cell.span.end].push_back(&cell);
            for (const Cell* before : endingAt_[cell.span.start]) {
                if (ranks_[before->span.start] < ranks_[cell.span.start]) {
                    schedule(cellAt({before->span.start, cell.span.end}));
                }
            }
        }
        combineWithinRound(cell.finished.back(), cell);
        return item;
    }
    return std::nullopt;
}

/// Unary rules stay in the round. So does joining an item whose ends have one rank: ε, or a part of a cycle.
void DyckChart::combineWithinRound(const Entry& entry, Cell& cell) {
    for (const FactoredRules::Head& head : rules_->unaryFrom(entry.node)) {
        offer({entry.logScore + head.logWeight,
               &cell,
               head.node,
               {entry.item, none<ItemId>, head.rule, head.logWeight}});
    }
    const auto join = [&](const Entry& left, const FactoredRules::Pair& pair, ItemId right) {
        Cell& target = cellAt({items_[left.item].span.start, items_[right].span.end});
        roundIsOneCell_ = roundIsOneCell_ && &target == &cell;
        for (const FactoredRules::Head& head : rules_->headsOf(pair)) {
            offer({left.logScore + items_[right].logScore + head.logWeight,
                   &target,
                   head.node,
                   {left.item, right, head.rule, head.logWeight}});
        }
    };
    // Such cells are the first to start or end at a vertex.
    const auto isLoop = [&](const Cell* other) {
        return ranks_[other->span.start] == ranks_[other->span.end];
    };
    for (const Cell* after : startingAt_[cell.span.end] | std::views::take_while(isLoop)) {
        for (const FactoredRules::Pair& pair : rules_->pairsFrom(entry.node)) {
            if (const auto right = after->byNode.find(pair.right); right != after->byNode.end()) {
                join(entry, pair, right->second);
            }
        }
    }
    for (const Cell* before : endingAt_[cell.span.start] | std::views::take_while(isLoop)) {
        for (const Entry& left : before->finished) {
            for (const FactoredRules::Pair& pair : rules_->pairsFrom(left.node)) {
                if (pair.right == entry.node) {
                    join(left, pair, entry.item);
                }
            }
        }
    }
}

std::vector<Goal> DyckChart::goals() const {
    std::vector<Goal> goals;
    for (const Cell* cell : startingAt_[Lattice::start]) {
        for (const SymbolId start : words_->grammar().starts()) {
            const auto found = cell->byNode.find(approximation_->nodeOf(start, 0));
            if (found != cell->byNode.end() && endings_[cell->span.end]) {
                goals.push_back({found->second, *endings_[cell->span.end]});
            }
        }
    }
    return goals;
}

std::vector<DyckChart::Way> DyckChart::waysTo(ItemId item) const {
    const Span span = items_[item].span;
    const auto rules = rules_->waysTo(items_[item].node);
    const auto firstUnary = std::ranges::find(rules, none<SymbolId>, &FactoredRules::Way::right);
    std::vector<Way> ways;
    for (const Cell* left : startingAt_[span.start]) {
        const Cell* const right = findCell({left->span.end, span.end});
        for (auto rule = rules.begin(); right != nullptr && rule != firstUnary; ++rule) {
            budget_->tick();
            const auto first = left->byNode.find(rule->left);
            const auto second =
                first == left->byNode.end() ? right->byNode.end() : right->byNode.find(rule->right);
            if (second != right->byNode.end() && mayApply(rule->rule)) {
                ways.push_back({first->second, second->second, rule->rule, rule->logWeight});
            }
        }
    }
    const Cell& own = *findCell(span);
    for (const FactoredRules::Way& rule : std::ranges::subrange(firstUnary, rules.end())) {
        if (const auto child = own.byNode.find(rule.left); child != own.byNode.end() && mayApply(rule.rule)) {
            ways.push_back({child->second, none<ItemId>, rule.rule, rule.logWeight});
        }
    }
    return ways;
}

} // namespace chartwright
