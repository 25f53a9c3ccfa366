#include "widgets/diagram/painter.h"

#include <QPainter>
#include <QPainterPath>

#include <algorithm>

namespace chartwright {
namespace {

constexpr double cornerRadius = 4;

QPen penOf(const Ink& ink, bool isSketch) {
    if (ink.stroke.alpha() == 0) {
        return Qt::NoPen;
    }
    if (isSketch) {
        return {ink.stroke, 0};
    }
    QPen pen(ink.stroke, ink.width, Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin);
    if (ink.dash == Dash::dashed) {
        pen.setDashPattern({4.5 / ink.width, 3 / ink.width});
    } else if (ink.dash == Dash::dotted) {
        pen.setDashPattern({1.2 / ink.width, 2.4 / ink.width});
    }
    return pen;
}

void paintOutline(QPainter& painter, Shape shape, const QRectF& box, bool isSketch) {
    switch (shape) {
    case Shape::doubleCircle:
        painter.drawEllipse(box);
        painter.drawEllipse(grown(box, -3));
        break;
    case Shape::circle:
    case Shape::dot:
        painter.drawEllipse(box);
        break;
    case Shape::triangle:
        painter.drawPolygon(QPolygonF({topOf(box), box.bottomRight(), box.bottomLeft()}));
        break;
    case Shape::cell:
        painter.drawRect(box);
        break;
    case Shape::text:
    case Shape::box:
        painter.drawRoundedRect(box, isSketch ? 0 : cornerRadius, isSketch ? 0 : cornerRadius);
        break;
    }
}

void paintNode(QPainter& painter, const Node& node, const Theme& theme, Typesetter& type, bool isSketch) {
    const Ink ink = theme.inkOf(node);
    if (node.look.selected) {
        painter.setPen(QPen(theme.selection, 2));
        painter.setBrush(theme.selectionFill);
        paintOutline(painter, node.shape, grown(node.box, node.shape == Shape::cell ? 0 : 2.5), isSketch);
    }
    if (ink.stroke.alpha() != 0) {
        painter.setPen(penOf(ink, isSketch));
        painter.setBrush(ink.fill.alpha() == 0 ? QBrush() : QBrush(ink.fill));
        paintOutline(painter, node.shape, node.box, isSketch);
    } else if (isSketch && !node.lines.empty()) {
        painter.fillRect(grown(node.box, -5), theme.faint);
    }
    if (isSketch) {
        return;
    }
    painter.setPen(ink.text);
    double y =
        node.box.center().y() - Typesetter::lineHeight * (static_cast<double>(node.lines.size()) - 1) / 2;
    for (const Phrase& line : node.lines) {
        const double padding = Typesetter::padding.width();
        const double slack = node.box.width() - 2 * padding - type.width(line, node.look.isBold());
        const double offCentre = node.align == Align::left ? 0 : slack;
        const double x = node.box.left() + padding + (node.align == Align::centre ? slack / 2 : offCentre);
        type.draw(painter, {x, y}, line, node.look.isBold(), ink.note);
        y += Typesetter::lineHeight;
    }
}

void paintLink(QPainter& painter, const Link& link, const Theme& theme, bool isSketch) {
    const Ink ink = theme.inkOf(link);
    Curve curve = link.curve;
    if (link.arrow && !isSketch) {
        const QPointF tip = curve.back();
        const auto behind = std::ranges::find_if(
            curve | std::views::reverse, [&](QPointF point) { return QLineF(point, tip).length() > 2; });
        const QLineF shaft =
            QLineF(tip, behind.base() == curve.begin() ? tip - QPointF(1, 0) : *behind).unitVector();
        const QPointF back = (shaft.p2() - tip) * (6 + ink.width);
        const QPointF side(-back.y() * 0.38, back.x() * 0.38);
        painter.setPen(Qt::NoPen);
        painter.setBrush(ink.stroke);
        painter.drawPolygon(QPolygonF({tip, tip + back + side, tip + back - side}));
        curve.back() += back * 0.6;
        curve[curve.size() - 2] += back * 0.6;
    }
    QPainterPath path(curve.front());
    for (std::size_t i = 1; i + 2 < curve.size(); i += 3) {
        path.cubicTo(curve[i], curve[i + 1], curve[i + 2]);
    }
    painter.setPen(penOf(ink, isSketch));
    painter.setBrush(Qt::NoBrush);
    painter.drawPath(path);
}

} // namespace

std::vector<const Link*> linksBackToFront(const Diagram& diagram) {
    std::vector<const Link*> links;
    links.reserve(diagram.links.size());
    for (const Link& link : diagram.links) {
        links.push_back(&link);
    }
    std::ranges::stable_sort(links, {}, [](const Link* link) {
        const Look& look = link->look;
        return std::tuple(look.accent, look.selected, look.best, !look.faded, look.tone);
    });
    return links;
}

void paintDiagram(QPainter& painter, const Diagram& diagram, const Theme& theme, Typesetter& type,
                  const QRectF& visible, double zoom) {
    const bool isSketch = zoom < 0.28;
    const QRectF area = grown(visible, 10);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, !isSketch);
    painter.setLayoutDirection(Qt::LeftToRight);
    const auto paintNodes = [&](auto belongs) {
        for (const Node& node : diagram.nodes) {
            if (belongs(node) && node.box.intersects(area)) {
                paintNode(painter, node, theme, type, isSketch);
            }
        }
    };
    paintNodes(
        [](const Node& node) { return node.shape == Shape::cell && node.look.accent == Accent::none; });
    paintNodes(
        [](const Node& node) { return node.shape == Shape::cell && node.look.accent != Accent::none; });
    for (const Link* link : linksBackToFront(diagram)) {
        if (grown(extentOf(link->curve), 1).intersects(area)) {
            paintLink(painter, *link, theme, isSketch);
        }
    }
    paintNodes([](const Node& node) { return node.shape != Shape::cell; });
    painter.restore();
}

} // namespace chartwright
