// Places some links of a stack in columns that may be narrower than their labels.
#pragma once

#include "widgets/diagram/typesetter.h"
#include "widgets/figures/glr/stack_layout.h"

#include <optional>

namespace chartwright {

/// Each link takes the nearest lane in which it touches no node and no label, so the first get the best
/// places. A label stands on its line if that is long enough, and else over or under it, with a tie.
class StackSketch {
public:
    struct Grid {
        /// The middles of the columns, for the positions from `first` on.
        std::vector<double> columns;
        Vertex first = 0;
        QSizeF node;
        /// Nothing leaves it. Lane 0 is at y = 0.
        QRectF area;
        double lane = 0;
        std::size_t lanes = 0;

        bool has(Vertex vertex) const { return vertex >= first && vertex - first < columns.size(); }
    };

    /// What a link does where its label finds no room.
    enum class Label {
        needed,   ///< it is left out
        wanted,   ///< it goes without
        optional, ///< the same, and it seeks no room but on its line
    };

    /// All must outlive it. What `before` has, on the same grid, gets the same place here or none.
    StackSketch(const Stack& stack, const Grid& grid, Typesetter& type, const StackSketch* before = nullptr)
        : stack_(&stack), grid_(&grid), type_(&type), before_(before) {}

    /// Of these links and their nodes, places those that were there before, ahead of any new one.
    void keep(std::span<const Stack::Link> links);
    /// These return false if there is no room. A link to a node outside the columns runs to the edge.
    bool place(StackNodeId node);
    bool place(const Stack::Link& link, const Phrase& text, Label need);

    /// The labels that stand beside their lines make way for it, and then seek other places.
    bool placePastLabels(const Stack::Link& link, const Phrase& text);
    bool has(StackNodeId node) const { return picture_.nodes.contains(node); }
    bool has(const Stack::Link& link) const { return routeOf(link) < ways_.size(); }
    const StackPicture& picture() const { return picture_; }

private:
    /// A straight part of a link.
    struct Stroke {
        QRectF extent;
        Stack::Link link;
    };

    /// A way for a link, with the places of its nodes.
    struct Way {
        QRectF upper;
        QRectF lower;
        std::vector<QPointF> points;
        /// The index of the point at which it begins to run along its lane.
        std::size_t run = 0;
    };

    /// The number of routes if it has none.
    std::size_t routeOf(const Stack::Link& link) const;
    /// True if it is placed, or was before.
    bool hasLane(StackNodeId node) const { return has(node) || (before_ != nullptr && before_->has(node)); }
    bool placeAsBefore(const Stack::Link& link);
    QRectF boxIn(StackNodeId node, std::size_t lane) const;
    bool isFree(const QRectF& box) const;
    /// `lowerLane` is for a lower node that has no place yet.
    std::optional<Way> wayIn(const Stack::Link& link, std::size_t lane, std::size_t lowerLane) const;
    bool isClear(const Stack::Link& link, const Way& way) const;
    std::optional<QRectF> placeForLabel(const Way& way, QSizeF size, bool mayLeaveLine) const;
    void take(const Stack::Link& link, const Way& way, const Phrase& text, const QRectF& label);
    void setLabel(std::size_t at, const Phrase& text, const QRectF& label);

    const Stack* stack_;
    const Grid* grid_;
    Typesetter* type_;
    const StackSketch* before_;
    StackPicture picture_;
    std::vector<Way> ways_; ///< by route
    std::vector<QRectF> boxes_;
    std::vector<Stroke> strokes_;
};

} // namespace chartwright
