// Places a whole graph-structured stack: a column for each position, and each link in a lane of its own.
#pragma once

#include "engine/parsers/glr/glr_run.h"
#include "widgets/diagram/diagram.h"

#include <functional>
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
        /// The shortest links get the first lanes, so the words of a sentence lie in lane 0. Labels keep
        /// their own widths.
        bool isPacked = false;
        /// How far apart the bends of links to different nodes are kept. The columns grow by that.
        double spread = 0;
    };

    /// The links end at the positions of `range`, and those that begin before it run to the edge. `sizeOf`
    /// gives the size of a label, and `least` for each position of the input the room to keep in lane 0.
    StackLayout(const Stack& stack, std::vector<Stack::Link> links, Span range,
                const std::function<QSizeF(ItemId)>& sizeOf, const std::vector<QSizeF>& least,
                const Style& style);

    const Style& style() const { return style_; }
    /// How far the lane 0 reaches to either side.
    double firstLaneReach() const { return lanes_[0].thickness / 2; }
    /// Turned, if the style says so, and without the labels' texts.
    StackPicture picture() const;

    /// Where a position's labels and nodes are, in lane 0 and before the picture is turned.
    QRectF labelPlace(Vertex vertex) const;
    QRectF nodePlace(Vertex vertex) const;
    /// These turn what is given, or turn it back.
    QPointF turned(QPointF point) const { return style_.isTurned ? point.transposed() : point; }
    QRectF turned(const QRectF& box) const { return {turned(box.topLeft()), turned(box.bottomRight())}; }

private:
    struct Column {
        double left;
        double labelWidth;
        /// The nodes of the column before to which links bend, and its own from which they do.
        std::vector<StackNodeId> bendsTo;
        std::vector<StackNodeId> bendsFrom;
    };

    struct Lane {
        double y = 0;
        double thickness = 0;
    };
    struct Label {
        std::size_t lane;
        QSizeF size;
    };

    void place(StackNodeId node, std::size_t wanted);
    void place(const Stack::Link& link, QSizeF size);
    /// Takes the lane nearest to `wanted` that is free in these columns.
    std::size_t takeLane(Vertex from, Vertex to, std::size_t wanted);

    const Column& columnAt(Vertex vertex) const { return columns_[vertex - range_.start]; }
    double bendRoomOf(const Column& column) const;
    QRectF boxOf(StackNodeId node) const;
    QRectF labelOf(const Stack::Link& link) const;
    Curve curveToLabel(const Stack::Link& link) const;
    Curve curveFromLabel(const Stack::Link& link) const;

    const Stack* stack_;
    Span range_;
    Style style_;
    std::vector<Column> columns_;
    std::vector<Lane> lanes_;
    std::vector<std::vector<bool>> taken_; ///< by lane and column
    std::map<StackNodeId, std::size_t> laneOfNode_;
    std::map<std::pair<StackNodeId, ItemId>, Label> labels_;
    std::vector<Stack::Link> links_;
};

} // namespace chartwright
