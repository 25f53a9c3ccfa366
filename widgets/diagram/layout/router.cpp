#include "widgets/diagram/layout/router.h"

#include "engine/core/semiring.h"

#include <QLineF>

#include <algorithm>

namespace chartwright {
namespace {

constexpr double clearance = 3;
constexpr double turnDistance = 7;
constexpr double laneWidth = 4.5;
constexpr double tallestDot = 12;
constexpr double widestCurve = 128;
constexpr double turnToll = 2; ///< what a turn adds to the length of a way
constexpr double farSideToll = 18;
constexpr std::size_t mostObstacles = 40;

/// Liang and Barsky's clipping test.
bool crosses(QPointF from, QPointF to, const QRectF& box) {
    double enter = 0;
    double leave = 1;
    const auto clip = [&](double start, double run, double low, double high) {
        if (run == 0) {
            return start > low && start < high;
        }
        const double first = (low - start) / run;
        const double second = (high - start) / run;
        enter = std::max(enter, std::min(first, second));
        leave = std::min(leave, std::max(first, second));
        return enter < leave;
    };
    return clip(from.x(), to.x() - from.x(), box.left(), box.right()) &&
           clip(from.y(), to.y() - from.y(), box.top(), box.bottom());
}

} // namespace

Router::Router(std::vector<QRectF> boxes) : boxes_(std::move(boxes)), turnsAt_(boxes_.size()) {}

QRectF Router::barrier(std::size_t box) const {
    // A route starts in the middle of a dot, but at the edge of a label.
    if (box == from_ || box == to_) {
        return boxes_[box].height() < tallestDot ? QRectF() : grown(boxes_[box], -0.5);
    }
    return grown(boxes_[box], clearance);
}

// Dijkstra's algorithm on the visibility graph of the obstacles' corners.
std::vector<Router::Turn> Router::shortestWay(QPointF from, QPointF to,
                                              const std::vector<std::size_t>& obstacles) const {
    std::vector<Turn> turns{{from}, {to}};
    std::vector<QRectF> barriers;
    for (const std::size_t box : obstacles) {
        barriers.push_back(barrier(box));
        for (std::size_t corner = 0; corner < 4; ++corner) {
            const int lane = turnsAt_[box].at(corner) % 4;
            const QRectF around = grown(boxes_[box], turnDistance + laneWidth * lane);
            const std::array corners{around.topLeft(), around.topRight(), around.bottomLeft(),
                                     around.bottomRight()};
            // Passing a box on the side away from the goal would cross the box's own lines further down.
            const double goalSide = to.x() - boxes_[box].center().x();
            const bool isAway = std::abs(goalSide) > 4 && (goalSide > 0) == (corner % 2 == 0);
            turns.push_back({corners.at(corner), box, corner, isAway ? farSideToll : turnToll});
        }
    }
    std::vector<double> distance(turns.size(), infinity);
    std::vector<std::size_t> previous(turns.size(), 0);
    std::vector<bool> done(turns.size());
    distance[0] = 0;
    for (std::size_t at = 0; at != 1;) {
        done[at] = true;
        std::size_t nearest = 1;
        for (std::size_t next = 1; next < turns.size(); ++next) {
            const double through =
                distance[at] + QLineF(turns[at].point, turns[next].point).length() + turns[next].toll;
            if (through < distance[next] &&
                std::ranges::none_of(
                    barriers,
                    [&](const QRectF& box) { return crosses(turns[at].point, turns[next].point, box); })) {
                distance[next] = through;
                previous[next] = at;
            }
            nearest = !done[next] && distance[next] < distance[nearest] ? next : nearest;
        }
        at = nearest;
    }
    std::vector<Turn> way{turns[1]};
    for (std::size_t at = 1; at != 0; at = previous[at]) {
        way.push_back(turns[previous[at]]);
    }
    std::ranges::reverse(way);
    return way;
}

// Only the boxes that some attempt runs into become obstacles, which keeps the visibility graph small.
std::vector<Router::Turn> Router::clearWay(QPointF from, QPointF to) const {
    std::vector<Turn> way{{from}, {to}};
    for (std::vector<std::size_t> obstacles; obstacles.size() < mostObstacles;) {
        const std::size_t known = obstacles.size();
        for (std::size_t box = 0; box < boxes_.size(); ++box) {
            const auto hit = std::ranges::adjacent_find(
                way, [&](const Turn& a, const Turn& b) { return crosses(a.point, b.point, barrier(box)); });
            if (hit != way.end() && std::ranges::find(obstacles, box) == obstacles.end()) {
                obstacles.push_back(box);
            }
        }
        if (obstacles.size() == known) {
            break;
        }
        way = shortestWay(from, to, obstacles);
    }
    return way;
}

bool Router::touchesBox(const Curve& curve) const {
    const QRectF extent = grown(extentOf(curve), 2);
    const auto points = pointsAlong(curve, clearance);
    for (std::size_t box = 0; box < boxes_.size(); ++box) {
        const QRectF area = box == from_ || box == to_ ? barrier(box) : grown(boxes_[box], clearance / 2);
        if (area.intersects(extent) &&
            std::ranges::any_of(points, [&](QPointF p) { return area.contains(p); })) {
            return true;
        }
    }
    return false;
}

Curve Router::route(const std::vector<QPointF>& stops, std::size_t from, std::size_t to) {
    from_ = from;
    to_ = to;
    std::vector<QPointF> points{stops.front()};
    for (std::size_t i = 1; i < stops.size(); ++i) {
        const auto way = clearWay(stops[i - 1], stops[i]);
        for (const Turn& turn : way | std::views::drop(1)) {
            points.push_back(turn.point);
            if (turn.box != noNode) {
                ++turnsAt_[turn.box].at(turn.corner);
            }
        }
    }
    std::vector<double> radii(points.size(), 0);
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
        radii[i] = widestCurve;
        while (radii[i] > 2 && touchesBox(rounded(points, radii))) {
            radii[i] /= 2;
        }
    }
    return rounded(points, radii);
}

} // namespace chartwright
