// A picture as plain data. Views make diagrams; the screen and every exporter draw them.
#pragma once

#include "engine/core/text/phrase.h"
#include "engine/deduction/trace.h"

#include <QRectF>

namespace chartwright {

/// The role of a part. The theme turns it into colours and strokes.
enum class Tone {
    plain,    ///< has no state of its own
    quiet,    ///< a guide or a remark
    heading,  ///< a title
    ghost,    ///< not found yet
    waiting,  ///< on the agenda: dashed
    finished, ///< solid
    action,   ///< can be clicked: a stub that opens, or a link
    warning,  ///< a conflict or a failure
};

enum class Accent { none, premise, current };

struct Look {
    Tone tone = Tone::plain;
    Accent accent = Accent::none;
    bool faded = false; ///< not part of any parse
    bool best = false;  ///< part of the best parse: bold
    bool selected = false;
    /// Which of an item's rival derivations a line belongs to, counted from 0. Each gets a hue of its own.
    std::size_t rival = 0;
    /// Set apart by a badge: the other of two compared runs lacks it.
    bool marked = false;
    /// Of a cell: how much of something it has, from 0 to 1.
    double shade = 0;

    bool isBold() const { return best || tone == Tone::heading; }
    auto operator<=>(const Look&) const = default;
};

enum class Shape {
    text,   ///< has an outline only while it waits or has an accent
    box,    ///< with rounded corners
    circle, ///< or ellipse
    doubleCircle,
    dot,      ///< filled; where the tails of an arc join
    cell,     ///< a square-cornered background for other nodes, drawn under the links
    triangle, ///< with its tip at the top; a collapsed constituent
};

enum class Align { centre, left, right };

/// Units are pixels at a zoom of 1, at which ordinary lettering is Typesetter::size high.
struct Node {
    /// The same at every step, and unique in the diagram, where it is given. Letters, digits and hyphens.
    std::string name;
    QRectF box;
    Shape shape = Shape::text;
    Look look;
    std::vector<Phrase> lines;
    Align align = Align::centre;

    /// A click selects the item, opens the stub (see ViewState::opened) or moves to the step.
    ItemId item = none<ItemId>;
    std::string opens;
    StepNo jumpsTo = never;

    /// Its place in a Structure::table. Several nodes may share one.
    int row = -1;
    int column = -1;

    /// What the label leaves out, for a tooltip.
    std::string hint;
    /// A word of the input, which stays at the edge of a pane when it is scrolled out of sight.
    bool isPinned = false;
    /// The figure is drawn anew while the pointer is over it; see ViewState::hovered.
    bool isHoverable = false;

    bool isClickable() const { return item != none<ItemId> || !opens.empty() || jumpsTo != never; }
};

/// A start point, then three points for each cubic Bézier segment.
using Curve = std::vector<QPointF>;

inline constexpr std::size_t noNode = SIZE_MAX;

struct Link {
    Curve curve;
    Look look;
    bool arrow = false;
    /// The indices of the nodes that it joins, and of a node that is only its label.
    std::size_t from = noNode;
    std::size_t to = noNode;
    std::size_t label = noNode;
    /// Not drawn: it only tells the structure, as above and below a triangle.
    bool hidden = false;
};

/// What exporters may make of a diagram besides a drawing.
enum class Structure {
    drawing,
    graph, ///< links have their nodes
    tree,  ///< a graph whose links lead from parents to children, in order
    table, ///< nodes have their row and column
};

struct Diagram {
    Diagram() = default;
    explicit Diagram(Structure kind) : structure(kind) {}
    explicit Diagram(Node only) { add(std::move(only)); }

    Structure structure = Structure::drawing;
    std::vector<Node> nodes;
    std::vector<Link> links;
    /// Holds everything that any step of the run shows, so the picture does not move.
    QRectF bounds;
    /// What to keep in sight; may be null.
    QRectF focus;
    /// Said beside the picture: what is left out, or why it is empty.
    std::string notice;
    /// True if the notice is about parts that are left out.
    bool isFolded = false;

    /// Adds the node, and grows the bounds to hold it. The focus moves to a selected or current node.
    std::size_t add(Node node);
    /// The same, with its place in a table.
    void addAt(std::size_t row, std::size_t column, Node node);
    void add(Link link);
    void reserve(const QRectF& area) { bounds = bounds.isNull() ? area : bounds.united(area); }
    /// Adds all of another diagram, moved by `offset`, with `prefix` before its names. If that is folded, so
    /// is this.
    void include(const Diagram& part, QPointF offset, const std::string& prefix = {});

private:
    int focusRank_ = 0;
};

/// Its nodes and links, with the top left corner of their bounds at the origin.
Diagram atOrigin(const Diagram& diagram);

Curve straight(QPointF from, QPointF to);
/// Leaves and arrives horizontally.
Curve sideways(QPointF from, QPointF to);
/// Through the points, with each corner rounded over up to `radius` on either side.
Curve rounded(const std::vector<QPointF>& points, double radius);
/// The same, with a radius for each point.
Curve rounded(const std::vector<QPointF>& points, const std::vector<double>& radii);
/// Whether the segment that starts at this point of the curve is a straight line.
bool isStraight(const Curve& curve, std::size_t start);
/// Points along the curve, about `stride` apart.
std::vector<QPointF> pointsAlong(const Curve& curve, double stride);
/// Holds the control points, and so the curve.
QRectF extentOf(const Curve& curve);

inline QPointF topOf(const QRectF& box) {
    return {box.center().x(), box.top()};
}
inline QPointF bottomOf(const QRectF& box) {
    return {box.center().x(), box.bottom()};
}
inline QPointF leftOf(const QRectF& box) {
    return {box.left(), box.center().y()};
}
inline QPointF rightOf(const QRectF& box) {
    return {box.right(), box.center().y()};
}
inline QRectF centredAt(QPointF centre, QSizeF size) {
    return {centre - QPointF(size.width() / 2, size.height() / 2), size};
}
inline QRectF grown(const QRectF& box, double margin) {
    return box.adjusted(-margin, -margin, margin, margin);
}

} // namespace chartwright
