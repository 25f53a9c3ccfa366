// Lines that go round labels.
#pragma once

#include "widgets/diagram/diagram.h"

#include <array>

namespace chartwright {

/// A route is straight where it can be, and else the shortest way round the boxes, with its corners rounded.
class Router {
public:
    /// The boxes must be at least 12 apart.
    explicit Router(std::vector<QRectF> boxes);

    /// Through the stops in turn. The first and the last lie on the edges of the boxes `from` and `to`.
    /// Each route that turns at a box makes the next one keep further off, so they stay apart.
    Curve route(const std::vector<QPointF>& stops, std::size_t from, std::size_t to);

private:
    struct Turn {
        QPointF point;
        std::size_t box = noNode;
        std::size_t corner = 0;
        double toll = 0;
    };

    QRectF barrier(std::size_t box) const;
    std::vector<Turn> shortestWay(QPointF from, QPointF to, const std::vector<std::size_t>& obstacles) const;
    std::vector<Turn> clearWay(QPointF from, QPointF to) const;
    bool touchesBox(const Curve& curve) const;

    std::vector<QRectF> boxes_;
    std::vector<std::array<int, 4>> turnsAt_;
    std::size_t from_ = noNode;
    std::size_t to_ = noNode;
};

} // namespace chartwright
