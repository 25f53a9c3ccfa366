// Places a graph-structured stack: a column for each position, and each link in a lane of its own.
#pragma once

#include "engine/parsers/glr/glr_run.h"
#include "widgets/diagram/diagram.h"

#include <map>

namespace chartwright {

/// A link runs left from its upper node, through the label of its item, and bends to its lower node at the
/// last moment. Links with one upper node and one item share a label. What has been placed never moves.
class StackLayout {
public:
    static constexpr double laneHeight = 47;

    /// The columns are those from `first` on, one for each width of labels.
    StackLayout(const Stack& stack, Vertex first, const std::vector<double>& labelWidths, QSizeF nodeSize);

    /// These ignore what has been placed already, and what lies outside the columns.
    void place(StackNodeId node);
    void place(const Stack::Link& link);

    const std::map<StackNodeId, std::size_t>& nodes() const { return laneOfNode_; }
    const std::vector<Stack::Link>& links() const { return links_; }
    std::size_t laneCount() const { return taken_.size(); }

    QRectF boxOf(StackNodeId node) const;
    QRectF labelOf(const Stack::Link& link) const;
    /// In lane 0: where a column's nodes are.
    QRectF nodePlace(Vertex vertex) const;
    /// From the upper node to the label, and from the label to the lower node.
    Curve curveToLabel(const Stack::Link& link) const;
    Curve curveFromLabel(const Stack::Link& link) const;

private:
    struct Column {
        double left;
        double labelWidth;
    };

    bool hasColumn(Vertex vertex) const { return vertex >= first_ && vertex - first_ < columns_.size(); }
    /// In lane 0: where a column's labels are.
    QRectF labelPlace(Vertex vertex) const;
    /// Takes the lane nearest to `wanted` that is free in these columns.
    std::size_t takeLane(Vertex from, Vertex to, std::size_t wanted);

    const Stack* stack_;
    Vertex first_;
    QSizeF nodeSize_;
    std::vector<Column> columns_;
    std::vector<std::vector<bool>> taken_; ///< by lane and column
    std::map<StackNodeId, std::size_t> laneOfNode_;
    std::map<std::pair<StackNodeId, ItemId>, std::size_t> laneOfLabel_;
    std::vector<Stack::Link> links_;
};

} // namespace chartwright
