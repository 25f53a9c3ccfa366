#include "widgets/diagram/diagram.h"

#include "widgets/diagram/spacing.h"

#include <QLineF>

#include <algorithm>

namespace chartwright {
namespace {

void lineTo(Curve& curve, QPointF to) {
    const QPointF from = curve.back();
    curve.insert(curve.end(), {from + (to - from) / 3, to - (to - from) / 3, to});
}

} // namespace

std::size_t Diagram::add(Node node) {
    reserve(node.box);
    const int accentRank = static_cast<int>(node.look.accent) * (node.shape == Shape::cell ? 1 : 2);
    if (const int rank = node.look.selected ? 5 : accentRank; rank > focusRank_) {
        focusRank_ = rank;
        focus = node.box;
    }
    nodes.push_back(std::move(node));
    return nodes.size() - 1;
}

void Diagram::addAt(std::size_t row, std::size_t column, Node node) {
    node.row = static_cast<int>(row);
    node.column = static_cast<int>(column);
    add(std::move(node));
}

void Diagram::add(Link link) {
    reserve(grown(extentOf(link.curve), spacing::hairline));
    links.push_back(std::move(link));
}

void Diagram::include(const Diagram& part, QPointF offset, const std::string& prefix) {
    const std::size_t first = nodes.size();
    reserve(part.bounds.translated(offset));
    isFolded = isFolded || part.isFolded;
    for (Node node : part.nodes) {
        node.box.translate(offset);
        node.name = node.name.empty() ? "" : prefix + node.name;
        add(std::move(node));
    }
    for (Link link : part.links) {
        for (QPointF& point : link.curve) {
            point += offset;
        }
        for (std::size_t* node : {&link.from, &link.to, &link.label}) {
            *node = *node == noNode ? noNode : *node + first;
        }
        add(std::move(link));
    }
}

Diagram atOrigin(const Diagram& diagram) {
    Diagram moved;
    moved.include(diagram, -diagram.bounds.topLeft());
    return moved;
}

Curve straight(QPointF from, QPointF to) {
    Curve curve{from};
    lineTo(curve, to);
    return curve;
}

Curve sideways(QPointF from, QPointF to) {
    const QPointF pull((to.x() - from.x()) / 2, 0);
    return {from, from + pull, to - pull, to};
}

Curve rounded(const std::vector<QPointF>& points, double radius) {
    return rounded(points, std::vector(points.size(), radius));
}

Curve rounded(const std::vector<QPointF>& points, const std::vector<double>& radii) {
    Curve curve{points.front()};
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
        const QPointF corner = points[i];
        const auto towards = [&](std::size_t neighbour) {
            const QLineF side(corner, points[neighbour]);
            const bool isEnd = neighbour == 0 || neighbour + 1 == points.size();
            return side.pointAt(std::min(radii[i] / std::max(side.length(), 1e-6), isEnd ? 1.0 : 0.5));
        };
        const QPointF before = towards(i - 1);
        const QPointF after = towards(i + 1);
        if (QLineF(curve.back(), before).length() > spacing::hairline) {
            lineTo(curve, before);
        }
        curve.insert(curve.end(), {before + (corner - before) * 0.6, after + (corner - after) * 0.6, after});
    }
    if (curve.size() == 1 || QLineF(curve.back(), points.back()).length() > spacing::hairline) {
        lineTo(curve, points.back());
    }
    return curve;
}

bool isStraight(const Curve& curve, std::size_t start) {
    const QPointF chord = curve[start + 3] - curve[start];
    const auto isOnChord = [&](QPointF point) {
        const QPointF offset = point - curve[start];
        return std::abs(chord.x() * offset.y() - chord.y() * offset.x()) < 0.1 * chord.manhattanLength();
    };
    return isOnChord(curve[start + 1]) && isOnChord(curve[start + 2]);
}

std::vector<QPointF> pointsAlong(const Curve& curve, double stride) {
    std::vector<QPointF> points;
    for (std::size_t i = 0; i + 3 < curve.size(); i += 3) {
        double length = 0;
        for (std::size_t j = i; j < i + 3; ++j) {
            length += QLineF(curve[j], curve[j + 1]).length();
        }
        const int count = 1 + static_cast<int>(length / stride);
        for (int k = 0; k <= count; ++k) {
            const double t = static_cast<double>(k) / count;
            const double s = 1 - t;
            points.push_back(s * s * s * curve[i] + 3 * s * s * t * curve[i + 1] +
                             3 * s * t * t * curve[i + 2] + t * t * t * curve[i + 3]);
        }
    }
    return points;
}

QRectF extentOf(const Curve& curve) {
    const auto [left, right] = std::ranges::minmax(curve, {}, &QPointF::x);
    const auto [top, bottom] = std::ranges::minmax(curve, {}, &QPointF::y);
    return {QPointF(left.x(), top.y()), QPointF(right.x(), bottom.y())};
}

} // namespace chartwright
