#include "engine/parsers/mcfg/exact/tuple_search.h"

#include "engine/forest/nbest.h"

namespace chartwright {
namespace {

/// How far the floor first lies under the guide's ceiling, and the least that it sinks by.
constexpr double floorStep = 2;

Vertex vertexAt(std::span<const Span> spans, std::uint32_t boundary) {
    if (boundary == JoinIndex::noBoundary) {
        return 0;
    }
    return boundary % 2 == 0 ? spans[boundary / 2].start : spans[boundary / 2].end;
}

} // namespace

// With a gain the agenda's order proves nothing. Nor does it for a parse that ends in empty arcs.
TupleSearch::TupleSearch(const McfgSetup& setup, TupleChart& chart, std::size_t wanted, const Budget& budget)
    : joins_(&setup.joins), chart_(&chart), budget_(&budget),
      wanted_(chart.hasGain() || chart.lattice().hasEmptyArcs() ? 0 : wanted),
      guide_(setup.guide ? Guide::make(setup.grammar, *setup.guide, chart.lattice(), chart.readings(), budget)
                         : std::nullopt),
      isAnchorUsed_(setup.joins.anchorCount()) {
    if (guide_) {
        chart.expectRepeats();
        floor_ = wanted_ == 0 ? -infinity : guide_->ceiling() - floorStep;
    }
    for (const ItemId item : chart.graph().items()) {
        const SymbolId symbol = chart.symbolOf(item);
        if (indexOf(symbol) >= setup.grammar.symbols().size()) {
            continue;
        }
        double bound = chart.logScore(item);
        if (guide_) {
            bound = guide_->outside(symbol, 0, chart.spansOf(item)[0]) + chart.sharesOf(item)[0];
        }
        if (!guide_ || bound > -infinity) {
            enqueue(item, bound);
        }
    }
}

bool TupleSearch::step() {
    if (!applications_.empty()) {
        apply(applications_.take());
        return true;
    }
    const std::size_t arcs = chart_->graph().arcCount();
    if (wanted_ == 1 || (wanted_ > 1 && arcs > arcsMeasured_ + arcsMeasured_ / 4)) {
        measureParses();
    }
    if (const AgendaEntry* best = agenda_.peek();
        !best || (enough_ && best->logScore <= *enough_) || best->logScore < floor_) {
        return widen();
    }
    finish(agenda_.take());
    return true;
}

void TupleSearch::enqueue(ItemId item, double bound) {
    status_.resize(chart_->graph().itemCount());
    Status& status = status_[item];
    if (guide_) {
        status.context = std::min(status.context, bound - chart_->logScore(item));
    }
    agenda_.push(item, chart_->logScore(item) + status.context);
}

void TupleSearch::finish(ItemId item) {
    const SymbolId symbol = chart_->symbolOf(item);
    const std::span<const Span> spans = chart_->spansOf(item);
    if (!std::exchange(status_[item].isFiled, true)) {
        for (const JoinIndex::Anchor anchor : joins_->anchorsOf(symbol)) {
            filed_[pairKey(anchor.id, vertexAt(spans, anchor.boundary))].push_back(item);
            isAnchorUsed_[anchor.id] = 1;
        }
    }

    for (const JoinIndex::Join& join : joins_->joinsOf(symbol)) {
        if (join.rule->children.size() == 1) {
            consider({join.rule, {item, item}});
            continue;
        }
        const auto partners = isAnchorUsed_[join.partnerAnchor] == 0 || isHopeless(join, item)
                                  ? filed_.end()
                                  : filed_.find(pairKey(join.partnerAnchor, vertexAt(spans, join.boundary)));
        if (partners == filed_.end()) {
            continue;
        }
        for (const ItemId partner : partners->second) {
            // A partner that waits will meet this item again, with its new score.
            if (!agenda_.isWaiting(partner) && (join.child == 0 || partner != item)) {
                consider(
                    {join.rule, join.child == 0 ? std::array{item, partner} : std::array{partner, item}});
            }
        }
    }
    chart_->step(McfgStep::finish, true, item, static_cast<std::uint32_t>(applications_.size()));
    chart_->finish(item);
}

void TupleSearch::consider(const Application& application) {
    budget_->tick(0, applications_.size());
    if (!chart_->compose(*application.rule, application.tails(), spans_)) {
        return;
    }
    if (guide_ && isTurnedAway(boundOf(application))) {
        return;
    }
    if (chart_->isNews(*application.rule, application.tails())) {
        applications_.push(application);
    }
}

/// For the spans that were composed last.
double TupleSearch::boundOf(const Application& application) const {
    const TupleRule& rule = *application.rule;
    double excess = -rule.logWeight; // of the shares over the true weight
    for (const ItemId child : application.tails()) {
        excess -= chart_->logScore(child);
    }
    double bound = 0;
    for (std::uint32_t component = 0; component < spans_.size(); ++component) {
        double share = rule.shares[component];
        for (const TupleSlot slot : rule.components[component]) {
            share += chart_->sharesOf(application.children[slot.child])[slot.component];
        }
        bound = std::min(bound, guide_->outside(rule.lhs, component, spans_[component]) + share);
        excess += share;
    }
    return bound - std::max(excess - 1e-9, 0.0);
}

/// A component that the item fills by itself bounds what the rule can give, whatever the partner.
bool TupleSearch::isHopeless(const JoinIndex::Join& join, ItemId item) {
    if (!guide_ || !join.alone) {
        return false;
    }
    const auto [own, above] = *join.alone;
    const double bound = guide_->outside(join.rule->lhs, above, chart_->spansOf(item)[own]) +
                         join.rule->shares[above] + chart_->sharesOf(item)[own];
    return isTurnedAway(bound);
}

bool TupleSearch::isTurnedAway(double bound) {
    if (bound >= floor_ && bound > -infinity) {
        return false;
    }
    bestBelowFloor_ = std::max(bestBelowFloor_, bound);
    return true;
}

//  B[s₁ … sₖ]   C[t₁ … tₗ]
//  -----------------------  A → f(B, C), and f can join the spans
//     A[f(s₁ …, t₁ …)]
void TupleSearch::apply(const Application& application) {
    chart_->step(McfgStep::apply, false);
    chart_->compose(*application.rule, application.tails(), spans_);
    const double bound = guide_ ? boundOf(application) : 0;
    const auto outcome = chart_->derive(*application.rule, application.tails(), spans_, guide_.has_value());
    chart_->stepIsAbout(outcome.item, indexOf(outcome.arc));
    if (outcome.isScored) {
        enqueue(outcome.item, bound);
    }
}

void TupleSearch::measureParses() {
    const Hypergraph& graph = chart_->graph();
    if (wanted_ == 1) {
        for (const Goal& goal : graph.goals()) {
            enough_ = std::max(enough_.value_or(-infinity), chart_->logScore(goal.item) + goal.logWeight);
        }
    } else if (!graph.goals().empty() && std::exchange(arcsMeasured_, graph.arcCount()) < graph.arcCount()) {
        const Forest forest(graph, *budget_);
        const Best best(forest, *budget_);
        if (const auto last = NBest(forest, best).at(wanted_ - 1, *budget_)) {
            enough_ = last->logScore;
        }
    }
}

/// Every parse that is still missing weighs at most the best bound that was turned away or is left waiting.
bool TupleSearch::widen() {
    if (!guide_ || wanted_ == 0) {
        return false;
    }
    measureParses();
    const double missing = std::max(bestBelowFloor_, agenda_.peek() ? agenda_.peek()->logScore : -infinity);
    if (missing <= enough_.value_or(-infinity)) {
        return false;
    }
    const double depth = guide_->ceiling() - floor_;
    floor_ =
        std::max(enough_.value_or(-infinity), std::min(missing, floor_ - std::max(floorStep, depth / 4)));
    bestBelowFloor_ = -infinity;
    chart_->step(McfgStep::widen, true);
    for (const ItemId item : status_.ids()) {
        if (status_[item].isFiled) {
            enqueue(item, 0);
        }
    }
    return true;
}

} // namespace chartwright
