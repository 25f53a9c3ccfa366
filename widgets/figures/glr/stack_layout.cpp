#include "widgets/figures/glr/stack_layout.h"

#include <algorithm>

namespace chartwright {

StackLayout::StackLayout(const Stack& stack, std::vector<Stack::Link> links, Span range,
                         const std::function<QSizeF(ItemId)>& sizeOf, const std::vector<QSizeF>& least,
                         const Style& style)
    : stack_(&stack), range_(range), style_(style), columns_(range.end - range.start + 1), links_(links) {
    if (stack.nodeCount() > 0) {
        place(StackNodeId{0}, 0);
    }
    if (style.isPacked) {
        std::ranges::stable_sort(links, {}, [&](const Stack::Link& link) {
            return std::max<std::int64_t>(std::int64_t{stack[link.upper].vertex} - stack[link.lower].vertex,
                                          1);
        });
    }
    for (const Stack::Link& link : links) {
        place(link, sizeOf(link.item));
    }
    for (const Stack::Link& link : links) {
        const std::size_t lane = labels_.at({link.upper, link.item}).lane;
        place(link.lower, lane);
        const auto note = [&](StackNodeId node, std::vector<StackNodeId>& nodes) {
            if (laneOfNode_.at(node) != lane && std::ranges::count(nodes, node) == 0) {
                nodes.push_back(node);
            }
        };
        note(link.upper, columns_[stack[link.upper].vertex - range.start].bendsFrom);
        if (const Vertex from = stack[link.lower].vertex;
            from >= range.start && from < stack[link.upper].vertex) {
            note(link.lower, columns_[from + 1 - range.start].bendsTo);
        }
    }

    lanes_.assign(std::max<std::size_t>(taken_.size(), 1), {0, style.node.height()});
    const auto makeRoom = [&](Vertex at, const Label& label) {
        double& width = columns_[at - range.start].labelWidth;
        width = std::max(width, label.size.width());
        lanes_[label.lane].thickness = std::max(lanes_[label.lane].thickness, label.size.height());
    };
    for (const auto& [key, label] : labels_) {
        makeRoom(stack[key.first].vertex, label);
    }
    for (Vertex at = range.start + 1; at <= range.end; ++at) {
        makeRoom(at, {0, least[at]});
        columns_[at - range.start].left = nodePlace(at - 1).right();
    }
    for (std::size_t lane = 1; lane < lanes_.size(); ++lane) {
        const Lane& before = lanes_[lane - 1];
        lanes_[lane].y = before.y + std::max(style.lane, (before.thickness + lanes_[lane].thickness) / 2 + 2);
    }
}

std::size_t StackLayout::takeLane(Vertex from, Vertex to, std::size_t wanted) {
    const auto take = [&](std::size_t lane) {
        taken_.resize(std::max(taken_.size(), lane + 1), std::vector<bool>(columns_.size()));
        const auto begin = taken_[lane].begin() + (std::max(from, range_.start) - range_.start);
        const auto end = taken_[lane].begin() + (to - range_.start) + 1;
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

void StackLayout::place(StackNodeId node, std::size_t wanted) {
    if (const Vertex at = (*stack_)[node].vertex; at >= range_.start && !laneOfNode_.contains(node)) {
        laneOfNode_[node] = takeLane(at, at, wanted);
    }
}

void StackLayout::place(const Stack::Link& link, QSizeF size) {
    const Vertex from = (*stack_)[link.lower].vertex;
    const Vertex to = (*stack_)[link.upper].vertex;
    if (!labels_.contains({link.upper, link.item})) {
        const std::size_t near = valueOr(laneOfNode_, link.upper, valueOr(laneOfNode_, link.lower, 0));
        const std::size_t lane = takeLane(std::min(from + 1, to), to, style_.isPacked ? 0 : near);
        labels_[{link.upper, link.item}] = {lane, size};
        laneOfNode_.try_emplace(link.upper, lane);
    }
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

double StackLayout::bendRoomOf(const Column& column) const {
    return style_.bendRoom +
           2 * style_.spread * (std::clamp(static_cast<double>(column.bendsTo.size()), 1.0, 4.0) - 1);
}

QRectF StackLayout::labelPlace(Vertex vertex) const {
    const Column& column = columnAt(vertex);
    return {column.left + bendRoomOf(column), -style_.labelHeight / 2, column.labelWidth, style_.labelHeight};
}

QRectF StackLayout::nodePlace(Vertex vertex) const {
    const double joinRoom =
        style_.joinRoom + style_.spread * static_cast<double>(columnAt(vertex).bendsFrom.size());
    return {QPointF(labelPlace(vertex).right() + joinRoom, -style_.node.height() / 2), style_.node};
}

QRectF StackLayout::boxOf(StackNodeId node) const {
    return nodePlace((*stack_)[node].vertex).translated(0, lanes_[laneOfNode_.at(node)].y);
}

QRectF StackLayout::labelOf(const Stack::Link& link) const {
    const Label& label = labels_.at({link.upper, link.item});
    const QRectF place = labelPlace((*stack_)[link.upper].vertex).translated(0, lanes_[label.lane].y);
    return style_.isPacked ? centredAt(place.center(), label.size) : place;
}

// It changes lanes clear of the notes over the nodes.
Curve StackLayout::curveToLabel(const Stack::Link& link) const {
    const QPointF start = leftOf(boxOf(link.upper));
    const QPointF end = rightOf(labelOf(link));
    const auto& others = columnAt((*stack_)[link.upper].vertex).bendsFrom;
    const double turn =
        start.x() - 0.65 * style_.joinRoom -
        style_.spread * (0.5 + static_cast<double>(std::ranges::find(others, link.upper) - others.begin()));
    return start.y() == end.y() ? straight(start, end)
                                : rounded({start, {turn, start.y()}, {turn, end.y()}, end}, 6);
}

Curve StackLayout::curveFromLabel(const Stack::Link& link) const {
    const QPointF start = leftOf(labelOf(link));
    if ((*stack_)[link.lower].vertex < range_.start) {
        return straight(start, {nodePlace(range_.start).left() - frameMargin, start.y()});
    }
    const QRectF lower = boxOf(link.lower);
    if ((*stack_)[link.lower].vertex >= (*stack_)[link.upper].vertex) {
        // Over an empty item, or round a cycle of the input: back along the gap below the node's lane, and up
        // into the node where no other link arrives.
        const std::size_t lane = laneOfNode_.at(link.lower);
        const double reach = lanes_[lane].thickness / 2;
        const double drop =
            std::clamp(style_.lane / 2 - lower.height() / 2, 3.0, style_.isTurned ? 3.0 : 6.0);
        constexpr double offCentre = 5;
        const double gap = lower.center().y() + std::max(reach + 1, lower.height() / 2 + drop);
        const double turn = labelPlace((*stack_)[link.upper].vertex).left() - style_.bendRoom / 4;
        const QPointF end = bottomOf(lower) - QPointF(offCentre, 0);
        return rounded({start, {turn, start.y()}, {turn, gap}, {end.x() - drop, gap}, end},
                       {0, drop, drop, drop / 2, 0});
    }
    const QPointF end = rightOf(lower);
    if (end.y() == start.y()) {
        return straight(start, end);
    }
    const double bendStart = bendRoomOf(columnAt((*stack_)[link.lower].vertex + 1)) - 0.18 * style_.bendRoom;
    const double bendEnd = std::max(style_.bendRoom * 0.47, 10.0);
    constexpr double bendRadius = 9;
    return rounded({start, {end.x() + bendStart, start.y()}, {end.x() + bendEnd, end.y()}, end}, bendRadius);
}

} // namespace chartwright
