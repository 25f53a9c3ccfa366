#include "widgets/figures/glr/stack_layout.h"

#include <algorithm>

namespace chartwright {

StackLayout::StackLayout(const Stack& stack, std::span<const Stack::Link> links,
                         const std::vector<double>& labelWidths, const Style& style)
    : stack_(&stack), style_(style) {
    double left = 0;
    for (const double width : labelWidths) {
        columns_.push_back({left, width});
        left += style.bendRoom + width + style.joinRoom + style.node.width();
    }
    if (stack.nodeCount() > 0) {
        place(StackNodeId{0});
    }
    for (const Stack::Link& link : links) {
        place(link);
    }
}

std::size_t StackLayout::takeLane(Vertex from, Vertex to, std::size_t wanted) {
    const auto take = [&](std::size_t lane) {
        taken_.resize(std::max(taken_.size(), lane + 1), std::vector<bool>(columns_.size()));
        const auto begin = taken_[lane].begin() + from;
        const auto end = taken_[lane].begin() + to + 1;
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
    if (const Vertex at = (*stack_)[node].vertex; !laneOfNode_.contains(node)) {
        laneOfNode_[node] = takeLane(at, at, 0);
    }
}

void StackLayout::place(const Stack::Link& link) {
    const Vertex from = (*stack_)[link.lower].vertex;
    const Vertex to = (*stack_)[link.upper].vertex;
    place(link.lower);
    if (const auto [label, isNew] = laneOfLabel_.try_emplace({link.upper, link.item}); isNew) {
        const std::size_t near = valueOr(laneOfNode_, link.upper, laneOfNode_.at(link.lower));
        label->second = takeLane(std::min(from + 1, to), to, near);
        laneOfNode_.try_emplace(link.upper, label->second);
    }
    links_.push_back(link);
}

StackPicture StackLayout::picture() const {
    const auto turnedCurve = [&](const Curve& curve) {
        return vectorOf(curve, [&](QPointF point) { return turned(point); });
    };
    StackPicture picture;
    for (const StackNodeId node : laneOfNode_ | std::views::keys) {
        picture.nodes[node] = turned(boxOf(node));
    }
    for (const Stack::Link& link : links_) {
        picture.routes.push_back({.link = link,
                                  .label = turned(labelOf(link)),
                                  .toLabel = turnedCurve(curveToLabel(link)),
                                  .arrow = turnedCurve(curveFromLabel(link))});
    }
    return picture;
}

QRectF StackLayout::labelPlace(Vertex vertex) const {
    const Column& column = columns_[vertex];
    return {column.left + style_.bendRoom, -style_.labelHeight / 2, column.labelWidth, style_.labelHeight};
}

QRectF StackLayout::nodePlace(Vertex vertex) const {
    return {QPointF(labelPlace(vertex).right() + style_.joinRoom, -style_.node.height() / 2), style_.node};
}

QRectF StackLayout::boxOf(StackNodeId node) const {
    return nodePlace((*stack_)[node].vertex)
        .translated(0, style_.lane * static_cast<double>(laneOfNode_.at(node)));
}

QRectF StackLayout::labelOf(const Stack::Link& link) const {
    return labelPlace((*stack_)[link.upper].vertex)
        .translated(0, style_.lane * static_cast<double>(laneOfLabel_.at({link.upper, link.item})));
}

// It changes lanes clear of the notes over the nodes.
Curve StackLayout::curveToLabel(const Stack::Link& link) const {
    const QPointF start = leftOf(boxOf(link.upper));
    const QPointF end = rightOf(labelOf(link));
    const double turn = start.x() - 0.65 * style_.joinRoom;
    return start.y() == end.y() ? straight(start, end)
                                : rounded({start, {turn, start.y()}, {turn, end.y()}, end}, 6);
}

Curve StackLayout::curveFromLabel(const Stack::Link& link) const {
    const QPointF start = leftOf(labelOf(link));
    const QRectF lower = boxOf(link.lower);
    if ((*stack_)[link.lower].vertex >= (*stack_)[link.upper].vertex) {
        // Over an empty item, or round a cycle of the input: back along the gap below the node's lane, and up
        // into the node where no other link arrives.
        const double drop = std::min(6.0, (style_.lane - std::max(lower.height(), style_.labelHeight)) / 2);
        constexpr double offCentre = 5;
        const double gap = lower.center().y() + std::max(lower.height(), style_.labelHeight) / 2 + drop;
        const double turn = start.x() - style_.bendRoom / 4;
        const QPointF end = bottomOf(lower) - QPointF(offCentre, 0);
        return rounded({start, {turn, start.y()}, {turn, gap}, {end.x() - drop, gap}, end},
                       {0, drop, drop, drop / 2, 0});
    }
    const QPointF end = rightOf(lower);
    if (end.y() == start.y()) {
        return straight(start, end);
    }
    const double bendStart = style_.bendRoom * 0.82;
    const double bendEnd = std::max(style_.bendRoom * 0.47, 10.0);
    constexpr double bendRadius = 9;
    return rounded({start, {end.x() + bendStart, start.y()}, {end.x() + bendEnd, end.y()}, end}, bendRadius);
}

} // namespace chartwright
