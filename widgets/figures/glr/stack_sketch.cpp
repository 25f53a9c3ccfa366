#include "widgets/figures/glr/stack_sketch.h"

#include "widgets/diagram/spacing.h"

#include <algorithm>

namespace chartwright {
namespace {

constexpr double sketchArrowRoom = 12; ///< the last straight part of a link
constexpr double sketchStepOut = 5;    ///< the first

/// The straight parts of a line, each as a thin rectangle that stops short of its ends.
std::vector<QRectF> strokesThrough(const std::vector<QPointF>& points) {
    std::vector<QRectF> strokes;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const QRectF span = QRectF(points[i - 1], points[i]).normalized();
        strokes.push_back(span.height() == 0 ? span.adjusted(0.5, -1, -0.5, 1)
                                             : span.adjusted(-1, 0.5, 1, -0.5));
    }
    return strokes;
}

bool touchesAny(const QRectF& box, const std::vector<QRectF>& others) {
    return std::ranges::any_of(others, [&](const QRectF& other) { return other.intersects(box); });
}

} // namespace

QRectF StackSketch::boxIn(StackNodeId node, std::size_t lane) const {
    const Vertex at = (*stack_)[node].vertex;
    const double y = grid_->lane * static_cast<double>(lane);
    if (!grid_->has(at)) {
        return {at < grid_->first ? grid_->area.left() : grid_->area.right(), y, 0, 0};
    }
    const QRectF box = centredAt({grid_->columns[at - grid_->first], y}, grid_->node);
    return valueOr(picture_.nodes, node,
                   before_ == nullptr ? box : valueOr(before_->picture_.nodes, node, box));
}

bool StackSketch::isFree(const QRectF& box) const {
    return !touchesAny(grown(box, 1), boxes_) && std::ranges::none_of(strokes_, [&](const Stroke& stroke) {
        return stroke.extent.intersects(box);
    });
}

bool StackSketch::place(StackNodeId node) {
    for (std::size_t lane = 0; lane < grid_->lanes && !has(node) && grid_->has((*stack_)[node].vertex);
         ++lane) {
        if (const QRectF box = boxIn(node, lane); isFree(box)) {
            picture_.nodes[node] = box;
            boxes_.push_back(box);
        }
    }
    return has(node);
}

std::optional<StackSketch::Way> StackSketch::wayIn(const Stack::Link& link, std::size_t lane,
                                                   std::size_t lowerLane) const {
    const Vertex from = (*stack_)[link.lower].vertex;
    const Vertex to = (*stack_)[link.upper].vertex;
    const double y = grid_->lane * static_cast<double>(lane);
    Way way{boxIn(link.upper, lane), boxIn(link.lower, lowerLane)};
    const bool leavesLeft = from <= to;
    const bool arrivesRight = from < to || link.upper == link.lower;
    const QPointF start = leavesLeft ? leftOf(way.upper) : rightOf(way.upper);
    const QPointF end = arrivesRight ? rightOf(way.lower) : leftOf(way.lower);
    way.points = {start};
    if (start.y() != y) {
        const double x = start.x() + (leavesLeft ? -sketchStepOut : sketchStepOut);
        way.points.insert(way.points.end(), {{x, start.y()}, {x, y}});
    }
    way.run = way.points.size() - 1;
    const double gap =
        from == to ? 2 * sketchArrowRoom : (way.points.back().x() - end.x()) * (leavesLeft ? 1 : -1);
    if (end.y() == y) {
        way.points.push_back(end);
        return from != to && gap >= sketchArrowRoom - 2 ? std::optional(way) : std::nullopt;
    }
    if (gap >= sketchArrowRoom + 3) {
        const double x = end.x() + (arrivesRight ? sketchArrowRoom : -sketchArrowRoom);
        way.points.insert(way.points.end(), {{x, y}, {x, end.y()}, end});
        return way;
    }
    // The columns are too close for a bend between them.
    const QPointF pole = y < end.y() ? topOf(way.lower) : bottomOf(way.lower);
    way.points.insert(way.points.end(), {{pole.x(), y}, pole});
    return gap + way.lower.width() / 2 >= 2 ? std::optional(way) : std::nullopt;
}

// Links may cross, but only those with a node in common may run together.
bool StackSketch::isClear(const Stack::Link& link, const Way& way) const {
    const auto isBlocked = [&](const QRectF& own) {
        return touchesAny(own, boxes_) || own.intersects(way.upper) || own.intersects(way.lower) ||
               std::ranges::any_of(strokes_, [&](const Stroke& other) {
                   const QRectF shared = other.extent & own;
                   return std::max(shared.width(), shared.height()) > 2.5 && other.link.lower != link.lower &&
                          other.link.upper != link.upper;
               });
    };
    return (has(link.upper) || isFree(way.upper)) && (has(link.lower) || isFree(way.lower)) &&
           (link.upper == link.lower || !way.upper.intersects(way.lower)) &&
           std::ranges::none_of(strokesThrough(way.points), isBlocked);
}

std::optional<QRectF> StackSketch::placeForLabel(const Way& way, QSizeF size, bool mayLeaveLine) const {
    constexpr double slide = 20;
    constexpr int mostSlides = 12;
    const QPointF start = way.points[way.run];
    const double end = way.points[way.run + 1].x();
    const double clearance = way.run + 2 == way.points.size() ? sketchArrowRoom : 3;
    const double slack = start.x() - end - size.width() - sketchStepOut - clearance;
    for (int tries = 0; tries < mostSlides && slide * tries <= slack; ++tries) {
        const double offset = std::min(sketchStepOut + slack / 2, 3 * sketchStepOut) + slide * tries;
        const QRectF box =
            centredAt(start - QPointF(std::min(offset, sketchStepOut + slack) + size.width() / 2, 0), size);
        if (isFree(box)) {
            return box;
        }
    }
    std::vector<QRectF> own = strokesThrough(way.points);
    own.insert(own.end(), {way.upper, way.lower});
    const double rise = (grid_->node.height() + size.height()) / 2 + 1.5;
    const double middle = (start.x() + end) / 2;
    const double reach = std::max(size.width() / 2 - sketchStepOut, 0.0);
    for (const double y : {start.y() - rise, start.y() + rise}) {
        for (const double share : {0.0, -0.35, 0.35, -0.7, 0.7, -1.0, 1.0}) {
            const QRectF box = centredAt({middle + share * reach, y}, size);
            // Later links come up to the upper node at its right.
            const bool isInTheWay = y > start.y() && box.right() > way.upper.right() + sketchArrowRoom - 2;
            if (mayLeaveLine && !isInTheWay && grid_->area.contains(box) && !touchesAny(box, own) &&
                isFree(box)) {
                return box;
            }
        }
    }
    return std::nullopt;
}

void StackSketch::take(const Stack::Link& link, const Way& way, const Phrase& text, const QRectF& label) {

    for (const auto& [node, box] : {std::pair(link.upper, way.upper), {link.lower, way.lower}}) {
        if (!box.isNull() && picture_.nodes.emplace(node, box).second) {
            boxes_.push_back(box);
        }
    }
    for (const QRectF& extent : strokesThrough(way.points)) {
        strokes_.push_back({extent, link});
    }
    picture_.routes.push_back({link});
    ways_.push_back(way);
    setLabel(ways_.size() - 1, text, label);
}

void StackSketch::setLabel(std::size_t at, const Phrase& text, const QRectF& label) {
    constexpr double radius = 6;
    const Way& way = ways_[at];
    StackPicture::Route& route = picture_.routes[at];
    route = {route.link, text, label};
    std::vector<QPointF> rest = way.points;
    if (!text.empty()) {
        boxes_.push_back(label);
        if (label.center().y() == way.points[way.run].y()) {
            std::vector<QPointF> first = way.points;
            first.resize(way.run + 1);
            first.push_back(rightOf(label));
            route.toLabel = rounded(first, radius);
            rest.erase(rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(way.run));
            rest.front() = leftOf(label);
        } else {
            const QPointF foot = (way.points[way.run] + way.points[way.run + 1]) / 2;
            const QPointF head(foot.x(), std::clamp(foot.y(), label.top(), label.bottom()));
            route.tie = straight(head, foot);
            strokes_.push_back({strokesThrough({head, foot}).front(), route.link});
        }
    }
    route.arrow = rounded(rest, radius);
}

std::size_t StackSketch::routeOf(const Stack::Link& link) const {
    const auto found = std::ranges::find_if(picture_.routes, [&](const StackPicture::Route& other) {
        return other.link.upper == link.upper && other.link.lower == link.lower &&
               other.link.item == link.item;
    });
    return static_cast<std::size_t>(found - picture_.routes.begin());
}

bool StackSketch::placeAsBefore(const Stack::Link& link) {
    const std::size_t at = before_->routeOf(link);
    const StackPicture::Route& route = before_->picture_.routes[at];
    const bool fits = isClear(link, before_->ways_[at]) && (route.text.empty() || isFree(route.label)) &&
                      (route.tie.empty() || !touchesAny(grown(extentOf(route.tie), 0.4), boxes_));
    if (fits) {
        take(link, before_->ways_[at], route.text, route.label);
    }
    return fits;
}

void StackSketch::keep(std::span<const Stack::Link> links) {
    for (const Stack::Link& link : links) {
        if (before_ != nullptr && before_->has(link) && !has(link)) {
            placeAsBefore(link);
        }
        for (const StackNodeId node : {link.upper, link.lower}) {
            if (hasLane(node)) {
                place(node);
            }
        }
    }
}

bool StackSketch::placePastLabels(const Stack::Link& link, const Phrase& text) {
    StackSketch bare(*stack_, *grid_, *type_, before_);
    bare.picture_.nodes = picture_.nodes;
    std::ranges::copy(picture_.nodes | std::views::values, std::back_inserter(bare.boxes_));
    for (std::size_t at = 0; at < ways_.size(); ++at) {
        const StackPicture::Route& route = picture_.routes[at];
        bare.take(route.link, ways_[at], route.tie.empty() ? route.text : Phrase(),
                  route.tie.empty() ? route.label : QRectF());
    }
    if (!bare.place(link, text, Label::wanted)) {
        return false;
    }
    for (std::size_t at = 0; at < ways_.size(); ++at) {
        if (const StackPicture::Route& route = picture_.routes[at]; !route.tie.empty()) {
            if (const auto box = bare.isFree(route.label)
                                     ? route.label
                                     : bare.placeForLabel(ways_[at], route.label.size(), true)) {
                bare.setLabel(at, route.text, *box);
            }
        }
    }
    *this = std::move(bare);
    return true;
}

bool StackSketch::place(const Stack::Link& link, const Phrase& text, Label need) {
    if (has(link)) {
        return true;
    }
    if (before_ != nullptr && before_->has(link)) {
        return placeAsBefore(link);
    }
    const Vertex to = (*stack_)[link.upper].vertex;
    if (!grid_->has(to) || ((*stack_)[link.lower].vertex == to && !place(link.lower))) {
        return false;
    }
    std::vector<Way> ways;
    for (std::size_t lane = 0; lane < grid_->lanes; ++lane) {
        // Where the columns are too close for a straight link, the stack goes in stairs.
        const bool isStraight = hasLane(link.lower) || wayIn(link, lane, lane);
        for (const std::size_t lower : isStraight ? std::vector{lane} : std::vector{lane - 1, lane + 1}) {
            if (auto way = lower < grid_->lanes ? wayIn(link, lane, lower) : std::nullopt;
                way && isClear(link, *way)) {
                ways.push_back(std::move(*way));
            }
        }
    }
    // Straight if it can be, and rather downwards than upwards.
    const double near = boxIn(hasLane(link.upper) ? link.upper : link.lower, 0).center().y();
    std::ranges::stable_sort(ways, {},
                             [&](const Way& way) { return std::abs(way.points[way.run].y() - near - 1); });
    for (const double widest : {spacing::widestState, 84.0, 56.0}) {
        const Phrase shown = need == Label::optional ? text : type_->elided(text, widest);
        const QSizeF size = type_->boxFor(shown) - spacing::tightening;
        for (const Way& way : ways | std::views::take(need == Label::optional ? 1 : ways.size())) {
            if (const auto label = placeForLabel(way, size, need != Label::optional)) {
                take(link, way, shown, *label);
                return true;
            }
        }
    }
    if (ways.empty() || need == Label::needed) {
        return false;
    }
    take(link, ways.front(), {}, {});
    return true;
}

} // namespace chartwright
