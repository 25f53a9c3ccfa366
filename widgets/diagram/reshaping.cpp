#include "widgets/diagram/reshaping.h"

#include "widgets/diagram/spacing.h"

#include <QLineF>

#include <numbers>
#include <set>

namespace chartwright {
namespace {

constexpr double widestNote = 150;

/// Moves each point by what `shift` gives for its share of the way along the curve.
void warp(Curve& curve, const std::function<QPointF(double)>& shift) {
    std::vector<double> way{0};
    for (std::size_t at = 3; at < curve.size(); at += 3) {
        way.push_back(way.back() + QLineF(curve[at - 3], curve[at]).length() + spacing::hairline);
    }
    for (std::size_t segment = 0; segment + 1 < way.size(); ++segment) {
        const double from = way[segment] / way.back();
        const double to = way[segment + 1] / way.back();
        // With these control points a shift of the second degree is exact.
        const QPointF pull = 2 * shift((from + to) / 2) - (shift(from) + shift(to)) / 2;
        curve[3 * segment] += shift(from);
        curve[3 * segment + 1] += (shift(from) + 2 * pull) / 3;
        curve[3 * segment + 2] += (shift(to) + 2 * pull) / 3;
    }
    curve.back() += shift(1);
}

/// Where a line from the middle of the box to the point leaves the box.
QPointF edgeTowards(const QRectF& box, QPointF point) {
    const QPointF way = point - box.center();
    const double reach =
        std::max({2 * std::abs(way.x()) / box.width(), 2 * std::abs(way.y()) / box.height(), 1.0});
    return box.center() + way / reach;
}

/// What a note must not cover, each with the cost of a pointer that crosses it.
std::vector<std::pair<QRectF, double>> obstaclesIn(const Diagram& diagram, const QRectF& area) {
    std::vector<std::pair<QRectF, double>> obstacles;
    for (const Node& node : diagram.nodes) {
        if (node.shape != Shape::cell && node.box.intersects(area)) {
            obstacles.emplace_back(grown(node.box, 2), 500);
        }
    }
    for (const Link& link : diagram.links) {
        for (const QPointF point : pointsAlong(link.curve, 6)) {
            if (area.contains(point)) {
                obstacles.emplace_back(centredAt(point, {6, 6}), 30);
            }
        }
    }
    return obstacles;
}

} // namespace

void findEnds(Diagram& diagram) {
    const auto nodeAt = [&](QPointF point) {
        const auto found = std::ranges::find_if(diagram.nodes, [&](const Node& node) {
            return node.shape != Shape::cell && grown(node.box, 2).contains(point);
        });
        return found == diagram.nodes.end() ? noNode
                                            : static_cast<std::size_t>(found - diagram.nodes.begin());
    };
    for (Link& link : diagram.links) {
        // A guide only passes by.
        if (diagram.structure == Structure::drawing && link.look.tone != Tone::quiet) {
            link.from = link.from == noNode ? nodeAt(link.curve.front()) : link.from;
            link.to = link.to == noNode ? nodeAt(link.curve.back()) : link.to;
        }
    }
    // In a forest a triangle stays over its words. A line of no length ties it to its node.
    for (std::size_t roof = 0; roof < diagram.nodes.size(); ++roof) {
        if (diagram.nodes[roof].shape == Shape::triangle &&
            std::ranges::count(diagram.links, roof, &Link::to) == 0) {
            const QPointF tip = topOf(diagram.nodes[roof].box);
            diagram.links.push_back(
                {.curve = straight(tip, tip), .from = nodeAt(tip - QPointF(0, 4)), .to = roof});
        }
    }
}

void moveNode(Diagram& diagram, std::size_t node, QPointF offset) {
    std::set<std::size_t> moved{node};
    for (const Link& link : diagram.links) {
        if (link.hidden && moved.contains(link.from)) {
            moved.insert(link.to);
        }
    }
    for (const std::size_t each : moved) {
        diagram.nodes[each].box.translate(offset);
        diagram.reserve(diagram.nodes[each].box);
    }
    for (Link& link : diagram.links) {
        const QPointF first = moved.contains(link.from) ? offset : QPointF();
        const QPointF last = moved.contains(link.to) ? offset : QPointF();
        const auto shift = [&](double share) { return first + (last - first) * share; };
        if (link.label != noNode && !moved.contains(link.label) && (!first.isNull() || !last.isNull())) {
            // A label goes with the part of its line that it stands by.
            QRectF& label = diagram.nodes[link.label].box;
            const auto points = pointsAlong(link.curve, 2);
            const auto nearest = std::ranges::min_element(
                points, {}, [&](QPointF point) { return QLineF(point, label.center()).length(); });
            label.translate(shift(static_cast<double>(nearest - points.begin()) /
                                  static_cast<double>(points.size() - 1)));
            diagram.reserve(label);
        }
        warp(link.curve, shift);
        diagram.reserve(grown(extentOf(link.curve), spacing::hairline));
    }
}

void bendLink(Diagram& diagram, std::size_t link, QPointF offset) {
    Link& bent = diagram.links[link];
    warp(bent.curve, [&](double share) { return 4 * share * (1 - share) * offset; });
    diagram.reserve(grown(extentOf(bent.curve), spacing::hairline));
    if (bent.label != noNode) {
        moveNode(diagram, bent.label, offset);
    }
}

Node noteBeside(const Diagram& diagram, std::size_t subject, const std::string& text, Typesetter& type,
                const Room& room) {
    const QRectF target = diagram.nodes[subject].box;
    const auto obstacles = obstaclesIn(diagram, grown(target, 2 * widestNote));
    const auto costOf = [&](const QRectF& box) {
        const QSizeF whole = diagram.bounds.united(box).size();
        const QSizeF beyond =
            whole - diagram.bounds.size().expandedTo({room.width, room.height}).boundedTo(whole);
        const auto pointer = pointsAlong(
            straight(edgeTowards(box, target.center()), edgeTowards(grown(target, 5), box.center())), 4);
        constexpr double bestLength = 16;
        double cost = 2 * std::abs(QLineF(pointer.front(), pointer.back()).length() - bestLength) +
                      8 * (beyond.width() + beyond.height()) +
                      0.3 * (whole.width() + whole.height() + box.height());
        for (const auto& [obstacle, crossing] : obstacles) {
            const auto isIn = [area = obstacle](QPointF point) { return area.contains(point); };
            cost +=
                (obstacle.intersects(box) ? 1000 : 0) + (std::ranges::any_of(pointer, isIn) ? crossing : 0);
        }
        return cost;
    };
    Node note;
    double least = std::numeric_limits<double>::infinity();
    for (const double width : {widestNote, widestNote / 2}) {
        const auto lines = type.wrapped({text, Face::note}, width);
        const QSizeF size = type.boxFor(lines) - spacing::tightening;
        for (int gap = 16; gap <= 112; gap += 12) {
            for (int turn = 0; turn < 24; ++turn) {
                const double angle = turn * std::numbers::pi / 12;
                const QPointF offset(std::cos(angle) * (gap + (target.width() + size.width()) / 2),
                                     -std::sin(angle) * (gap + (target.height() + size.height()) / 2));
                const QRectF box = centredAt(target.center() + offset, size);
                if (const double cost = costOf(box); cost < least) {
                    least = cost;
                    note = {.box = box, .lines = lines};
                }
            }
        }
    }
    return note;
}

void addPointer(Diagram& diagram, std::size_t note, std::size_t subject) {
    const QRectF& from = diagram.nodes[note].box;
    const QRectF& to = diagram.nodes[subject].box;
    diagram.add({straight(edgeTowards(from, to.center()), edgeTowards(grown(to, 1), from.center())),
                 {},
                 true,
                 note,
                 subject});
}

} // namespace chartwright
