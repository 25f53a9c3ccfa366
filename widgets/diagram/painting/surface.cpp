#include "widgets/diagram/painting/surface.h"

#include "widgets/diagram/spacing.h"

#include <algorithm>

namespace chartwright {
namespace {

constexpr double cornerRadius = 4;
constexpr double haloWidth = 2.5; ///< around a selected node
constexpr double badgeRadius = 5.5;
constexpr double arrowheadLength = 6; ///< and the width of its line

QPainterPath outlineOf(Shape shape, const QRectF& box) {
    QPainterPath path;
    switch (shape) {
    case Shape::doubleCircle:
    case Shape::circle:
    case Shape::dot:
        path.addEllipse(box);
        break;
    case Shape::triangle:
        path.addPolygon(QPolygonF({topOf(box), box.bottomRight(), box.bottomLeft(), topOf(box)}));
        break;
    case Shape::cell:
        path.addRect(box);
        break;
    case Shape::text:
    case Shape::box:
        path.addRoundedRect(box, cornerRadius, cornerRadius);
        break;
    }
    return path;
}

void drawNode(Surface& surface, const Node& node, const Theme& theme, Typesetter& type) {
    const Ink ink = theme.inkOf(node);
    if (node.look.selected && node.shape != Shape::cell) {
        surface.drawPath(outlineOf(node.shape, grown(node.box, haloWidth)),
                         {theme.selection, theme.selectionFill, {}, {}, 2, Dash::solid});
    }
    if (ink.stroke.alpha() != 0) {
        surface.drawPath(outlineOf(node.shape, node.box), ink);
    }
    if (const QRectF blot = theme.blotOf(node); !blot.isNull()) {
        surface.drawPath(outlineOf(Shape::cell, blot), {Qt::transparent, theme.ink});
    }
    if (node.look.selected && node.shape == Shape::cell) {
        surface.drawPath(outlineOf(node.shape, node.box),
                         {theme.selection, Qt::transparent, {}, {}, 3, Dash::solid});
    }
    if (node.shape == Shape::doubleCircle) {
        surface.drawPath(outlineOf(node.shape, grown(node.box, -spacing::ringGap)), ink);
    }
    if (node.look.marked && !node.lines.empty()) {
        // Without an outline there is no corner, and it would seem to belong to the line above.
        const QPointF corner =
            ink.stroke.alpha() == 0 ? rightOf(node.box) : node.box.topRight() + QPointF(-1, 1);
        QPainterPath badge;
        badge.addPolygon(QPolygonF({corner + QPointF(0, -badgeRadius), corner + QPointF(badgeRadius, 0),
                                    corner + QPointF(0, badgeRadius), corner + QPointF(-badgeRadius, 0),
                                    corner + QPointF(0, -badgeRadius)}));
        surface.drawPath(badge, {theme.paper, theme.rivals[1], {}, {}, 1, Dash::solid});
    }
    double y =
        node.box.center().y() - Typesetter::lineHeight * (static_cast<double>(node.lines.size()) - 1) / 2;
    for (const Phrase& line : node.lines) {
        const double padding = Typesetter::padding.width();
        const double width = type.width(line, node.look.isBold());
        const double slack = node.align == Align::left ? 0 : node.box.width() - 2 * padding - width;
        const double x = node.box.left() + padding + (node.align == Align::centre ? slack / 2 : slack);
        surface.drawText({line, {x, y}, width, node.align, node.look.isBold()}, ink);
        y += Typesetter::lineHeight;
    }
}

void drawLink(Surface& surface, const Link& link, const Theme& theme) {
    Ink ink = theme.inkOf(link);
    Curve curve = link.curve;
    if (link.arrow) {
        const QPointF tip = curve.back();
        const auto backwards = curve | std::views::reverse;
        const auto behind =
            std::ranges::find_if(backwards, [&](QPointF point) { return QLineF(point, tip).length() > 2; });
        const QLineF shaft =
            QLineF(tip, behind == backwards.end() ? tip - QPointF(1, 0) : *behind).unitVector();
        const QPointF back = (shaft.p2() - tip) * (arrowheadLength + ink.width);
        const QPointF side(-back.y() * 0.38, back.x() * 0.38);
        QPainterPath head;
        head.addPolygon(QPolygonF({tip, tip + back + side, tip + back - side, tip}));
        surface.drawPath(head, {Qt::transparent, ink.stroke});
        curve.back() += back * 0.6;
        curve[curve.size() - 2] += back * 0.6;
    }
    QPainterPath path(curve.front());
    for (std::size_t i = 1; i + 2 < curve.size(); i += 3) {
        if (isStraight(curve, i - 1)) {
            path.lineTo(curve[i + 2]);
        } else {
            path.cubicTo(curve[i], curve[i + 1], curve[i + 2]);
        }
    }
    ink.fill = Qt::transparent;
    surface.drawPath(path, ink);
}

} // namespace

int layerOf(const Node& node) {
    return node.shape == Shape::cell ? static_cast<int>(node.look.accent) : 1000;
}

int layerOf(const Link& link) {
    const Look& look = link.look;
    return 10 + 100 * static_cast<int>(look.accent) + (look.selected ? 40 : 0) + (look.best ? 20 : 0) +
           (look.faded ? 0 : 10) + static_cast<int>(look.tone);
}

std::vector<double> dashesOf(const Ink& ink) {
    if (ink.dash == Dash::solid) {
        return {};
    }
    return ink.dash == Dash::dashed ? std::vector{4.5, 3.0} : std::vector{1.2, 2.4};
}

void drawOn(Surface& surface, const Diagram& diagram, const Theme& theme, Typesetter& type,
            const QRectF& visible) {
    struct Part {
        int layer;
        const Node* node;
        const Link* link;
    };
    constexpr double overhang = 10; // of halos, badges and arrowheads
    const QRectF area = grown(visible, overhang);
    std::vector<Part> parts;
    for (const Node& node : diagram.nodes) {
        if (node.box.intersects(area)) {
            parts.push_back({layerOf(node), &node, nullptr});
        }
    }
    for (const Link& link : diagram.links) {
        if (!link.hidden && grown(extentOf(link.curve), 1).intersects(area)) {
            parts.push_back({layerOf(link), nullptr, &link});
        }
    }
    std::ranges::stable_sort(parts, {}, &Part::layer);
    for (const Part& part : parts) {
        surface.beginPart(part.layer);
        part.node ? drawNode(surface, *part.node, theme, type) : drawLink(surface, *part.link, theme);
    }
}

} // namespace chartwright
