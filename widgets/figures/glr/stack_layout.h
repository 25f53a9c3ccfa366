// Places a whole graph-structured stack: a column for each position, and each link in a lane of its own.
#pragma once

#include "engine/parsers/glr/glr_run.h"
#include "widgets/diagram/diagram.h"

#include <map>

namespace chartwright {

/// Where the nodes and links of a stack are drawn.
struct StackPicture {
    struct Route {
        Stack::Link link;
        /// Empty if there is no room for a label.
        Phrase text;
        QRectF label;
        /// From the upper node to the label. Empty if the label is not on the line.
        Curve toLabel;
        /// The rest of the way to the lower node.
        Curve arrow;
        /// From a label beside the line to the line.
        Curve tie;
    };

    std::map<StackNodeId, QRectF> nodes;
    std::vector<Route> routes;
};

/// A link runs left from its upper node, through the label of its item, and bends to its lower node at the
/// last moment. Links with one upper node and one item share a label.
class StackLayout {
public:
    static constexpr double frameMargin = 3;

    /// The sizes are those before the picture is turned.
    struct Style {
        QSizeF node;
        double labelHeight;
        double lane;
        /// The room in which links bend, to the left of the labels and to their right.
        double bendRoom;
        double joinRoom;
        /// The positions run downwards, and the lanes lie side by side.
        bool isTurned = false;
    };

    /// There is a width of labels for each position. The links are placed in their order.
    StackLayout(const Stack& stack, std::span<const Stack::Link> links,
                const std::vector<double>& labelWidths, const Style& style);

    const Style& style() const { return style_; }
    std::size_t laneCount() const { return taken_.size(); }
    /// Turned, if the style says so, and without the labels' texts.
    StackPicture picture() const;

    /// Where a position's nodes are, in lane 0 and before the picture is turned.
    QRectF nodePlace(Vertex vertex) const;
    /// These turn what is given, or turn it back.
    QPointF turned(QPointF point) const { return style_.isTurned ? point.transposed() : point; }
    QRectF turned(const QRectF& box) const { return {turned(box.topLeft()), turned(box.bottomRight())}; }

private:
    struct Column {
        double left;
        double labelWidth;
    };

    void place(StackNodeId node);
    void place(const Stack::Link& link);
    /// Takes the lane nearest to `wanted` that is free in these columns.
    std::size_t takeLane(Vertex from, Vertex to, std::size_t wanted);

    QRectF labelPlace(Vertex vertex) const;
    QRectF boxOf(StackNodeId node) const;
    QRectF labelOf(const Stack::Link& link) const;
    Curve curveToLabel(const Stack::Link& link) const;
    Curve curveFromLabel(const Stack::Link& link) const;

    const Stack* stack_;
    Style style_;
    std::vector<Column> columns_;
    std::vector<std::vector<bool>> taken_; ///< by lane and column
    std::map<StackNodeId, std::size_t> laneOfNode_;
    std::map<std::pair<StackNodeId, ItemId>, std::size_t> laneOfLabel_;
    std::vector<Stack::Link> links_;
};

} // namespace chartwright
