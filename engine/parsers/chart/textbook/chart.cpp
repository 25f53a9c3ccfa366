#include "engine/parsers/chart/textbook/chart.h"

namespace chartwright {

void Chart::announceWord(ItemId word) {
    const Edge& edge = run_->edge(word);
    vertices_[edge.start].junctions.try_emplace(keyOf(symbolOf(edge.label), false));
    if (rules().hasTwoDots()) {
        vertices_[edge.end].junctions.try_emplace(keyOf(symbolOf(edge.label), true));
    }
}

void Chart::addPassive(ItemId item) {
    const Edge& edge = run_->edge(item);
    const auto offer = [&](Vertex at, bool onLeft) {
        vertices_[at].junctions[keyOf(symbolOf(edge.label), onLeft)].offer(
            item, [&](ItemId wanting, ItemId offering) { combine(wanting, offering, onLeft); });
    };
    vertices_[edge.start].found.push_back(item);
    offer(edge.start, false);
    if (rules().hasTwoDots()) {
        offer(edge.end, true);
    }
}

void Chart::addActive(ItemId item) {
    const Edge& edge = run_->edge(item);
    const DottedRules::Dotted& dotted = rules()[stateOf<DottedId>(edge.label)];
    auto& junctions = vertices_[dotted.growsLeft ? edge.start : edge.end].junctions;
    const std::uint64_t key = keyOf(dotted.next, dotted.growsLeft);
    if (run_->cfg().isWord(dotted.next) && !junctions.contains(key)) {
        return;
    }
    junctions[key].want(
        item, [&](ItemId wanting, ItemId offering) { combine(wanting, offering, dotted.growsLeft); });
}

//  A → α • a β[i,j]   a[j,k]            A → α • B β[i,j]   B[j,k]
//  -------------------------  Scan      -------------------------  Complete
//      A → α a • β[i,k]                     A → α B • β[i,k]
//
// With two dots, the left one moves likewise.
void Chart::combine(ItemId wanting, ItemId offering, bool onLeft) {
    const ItemId left = onLeft ? offering : wanting;
    const ItemId right = onLeft ? wanting : offering;
    const bool isWord = run_->cfg().isWord(symbolOf(run_->edge(offering).label));
    const DottedId dotted = DottedRules::advanced(stateOf<DottedId>(run_->edge(wanting).label));
    due_.push({isWord ? ChartStep::scan : ChartStep::complete,
               false,
               {active(dotted), run_->edge(left).start, run_->edge(right).end},
               left,
               right,
               none<ItemId>,
               0});
}

void Chart::seed(const Introduction& how, RuleId rule, Vertex at, ItemId reason) {
    const ChartStep kind = run_->stepKindOf(how);
    const bool joins = how.kind == Introduction::Kind::bulk && !due_.empty() && due_.back().kind == kind &&
                       due_.back().result.start == at && due_.back().reason == reason;
    due_.push({kind,
               joins,
               {active(rules().begin(rule)), at, at},
               none<ItemId>,
               none<ItemId>,
               reason,
               run_->task().ruleWeight(rule)});
}

void Chart::seedFrom(const Introduction& how, RuleId rule, ItemId anchor, ItemId reason) {
    const Edge& found = run_->edge(anchor);
    due_.push({run_->stepKindOf(how),
               false,
               {active(DottedRules::advanced(rules().begin(rule))), found.start, found.end},
               anchor,
               none<ItemId>,
               reason,
               run_->task().ruleWeight(rule)});
}

void Chart::clear() {
    vertices_ = std::vector<VertexIndex>();
    due_ = {};
}

} // namespace chartwright
