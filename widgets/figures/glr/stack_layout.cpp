#include "widgets/figures/glr/stack_layout.h"

#include "widgets/diagram/spacing.h"

#include <algorithm>

namespace chartwright {
namespace {

/// The room in which links bend, to the left of the labels and to their right.
constexpr double stackBendRoom = 34;
constexpr double stackJoinRoom = 18;

QPointF downBy(std::size_t lanes) {
    return {0, StackLayout::laneHeight * static_cast<double>(lanes)};
}

} // namespace

StackLayout::StackLayout(const Stack& stack, Vertex first, const std::vector<double>& labelWidths,
                         QSizeF nodeSize)
    : stack_(&stack), first_(first), nodeSize_(nodeSize) {
    double left = 0;
    for (const double width : labelWidths) {
        columns_.push_back({left, width});
        left += stackBendRoom + width + stackJoinRoom + nodeSize.width();
    }
}

std::size_t StackLayout::takeLane(Vertex from, Vertex to, std::size_t wanted) {
    const auto take = [&](std::size_t lane) {
        taken_.resize(std::max(taken_.size(), lane + 1), std::vector<bool>(columns_.size()));
        const auto begin = taken_[lane].begin() + (std::max(from, first_) - first_);
        const auto end = taken_[lane].begin() + (to - first_) + 1;
        const bool isFree = std::find(begin, end, true) == end;
        std::fill(begin, isFree ? end : begin, true);
        return isFree;
    };
    for (std::size_t distance = 0;; ++distance) {
        if (take(wanted + distance)) {
            return wanted + distance;
        }
        if (distance <= wanted && take(wanted - distance)) {
            return wanted - distance;
        }
    }
}

void StackLayout::place(StackNodeId node) {
    if (const Vertex at = (*stack_)[node].vertex; hasColumn(at) && !laneOfNode_.contains(node)) {
        laneOfNode_[node] = takeLane(at, at, 0);
    }
}

void StackLayout::place(const Stack::Link& link) {
    const Vertex from = (*stack_)[link.lower].vertex;
    const Vertex to = (*stack_)[link.upper].vertex;
    const auto isSame = [&](const Stack::Link& other) {
        return other.upper == link.upper && other.lower == link.lower && other.item == link.item;
    };
    if (!hasColumn(to) || (from > to && !hasColumn(from)) || std::ranges::any_of(links_, isSame)) {
        return;
    }
    place(link.lower);
    if (const auto [label, isNew] = laneOfLabel_.try_emplace({link.upper, link.item}); isNew) {
        const std::size_t near = valueOr(laneOfNode_, link.upper, valueOr(laneOfNode_, link.lower, 0));
        label->second = takeLane(std::min(from + 1, to), to, near);
        laneOfNode_.try_emplace(link.upper, label->second);
    }
    links_.push_back(link);
}

QRectF StackLayout::labelPlace(Vertex vertex) const {
    const Column& column = columns_[vertex - first_];
    return {column.left + stackBendRoom, -spacing::boxHeight / 2, column.labelWidth, spacing::boxHeight};
}

QRectF StackLayout::nodePlace(Vertex vertex) const {
    return {QPointF(labelPlace(vertex).right() + stackJoinRoom, -nodeSize_.height() / 2), nodeSize_};
}

QRectF StackLayout::boxOf(StackNodeId node) const {
    return nodePlace((*stack_)[node].vertex).translated(downBy(laneOfNode_.at(node)));
}

QRectF StackLayout::labelOf(const Stack::Link& link) const {
    return labelPlace((*stack_)[link.upper].vertex)
        .translated(downBy(laneOfLabel_.at({link.upper, link.item})));
}

Curve StackLayout::curveToLabel(const Stack::Link& link) const {
    return sideways(leftOf(boxOf(link.upper)), rightOf(labelOf(link)));
}

Curve StackLayout::curveFromLabel(const Stack::Link& link) const {
    const QPointF start = leftOf(labelOf(link));
    const Vertex from = (*stack_)[link.lower].vertex;
    if (!hasColumn(from)) {
        return straight(start, {0, start.y()});
    }
    const QRectF lower = boxOf(link.lower);
    if (from >= (*stack_)[link.upper].vertex) {
        // Over an empty item, or round a cycle of the input: back along the gap below the node's lane, and up
        // into the node where no other link arrives.
        constexpr double drop = 6; // also the radius of the turns
        constexpr double stepOut = 9;
        constexpr double offCentre = 5;
        const double gap = lower.bottom() + drop;
        const double turn = start.x() - stepOut;
        const QPointF end = bottomOf(lower) - QPointF(offCentre, 0);
        return rounded({start, {turn, start.y()}, {turn, gap}, {end.x() - (gap - end.y()), gap}, end},
                       {0, drop, drop, drop / 2, 0});
    }
    const QPointF end = rightOf(lower);
    if (end.y() == start.y()) {
        return straight(start, end);
    }
    constexpr double bendStart = stackBendRoom - 6;
    constexpr double bendEnd = 16;
    constexpr double bendRadius = 9;
    return rounded({start, {end.x() + bendStart, start.y()}, {end.x() + bendEnd, end.y()}, end}, bendRadius);
}

} // namespace chartwright
