#include "engine/parsers/chart/textbook/chart.h"

#include "engine/deduction/parts/agenda.h"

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
        Junction& junction = vertices_[at].junctions[keyOf(symbolOf(edge.label), onLeft)];
        junction.offering.push_back(item);
        for (const ItemId wanting : junction.wanting) {
            combine(wanting, item, onLeft);
        }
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
    Junction& junction = junctions[key];
    junction.wanting.push_back(item);
    for (const ItemId offering : junction.offering) {
        combine(item, offering, dotted.growsLeft);
    }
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
    queue_.push_back({isWord ? ChartStep::scan : ChartStep::complete,
                      false,
                      {active(dotted), run_->edge(left).start, run_->edge(right).end},
                      left,
                      right,
                      none<ItemId>,
                      0});
}

void Chart::seed(ChartStep kind, RuleId rule, Vertex at, ItemId reason) {
    const Deduction* const last = peek() ? &queue_.back() : nullptr;
    const bool inBulk = kind == ChartStep::seed || kind == ChartStep::filteredSeed || kind == ChartStep::pred;
    const bool joins =
        inBulk && last != nullptr && last->kind == kind && last->result.start == at && last->reason == reason;
    queue_.push_back({kind,
                      joins,
                      {active(rules().begin(rule)), at, at},
                      none<ItemId>,
                      none<ItemId>,
                      reason,
                      run_->task().ruleWeight(rule)});
}

void Chart::seedFrom(ChartStep kind, RuleId rule, ItemId anchor, ItemId reason) {
    const Edge& found = run_->edge(anchor);
    queue_.push_back({kind,
                      false,
                      {active(DottedRules::advanced(rules().begin(rule))), found.start, found.end},
                      anchor,
                      none<ItemId>,
                      reason,
                      run_->task().ruleWeight(rule)});
}

void Chart::heed(const Move& move) {
    bringForward(std::span(queue_).subspan(next_),
                 [&](const Deduction& each) { return move.joins(each.left, each.right); });
}

void Chart::pop() {
    if (++next_ == queue_.size()) {
        queue_.clear();
        next_ = 0;
    }
}

void Chart::clear() {
    vertices_ = std::vector<VertexIndex>();
    queue_ = std::vector<Deduction>();
}

} // namespace chartwright
