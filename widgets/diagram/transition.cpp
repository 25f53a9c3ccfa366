#include "widgets/diagram/transition.h"

#include <map>
#include <set>

namespace chartwright {
namespace {

QPointF partWay(QPointF from, QPointF to, double share) {
    return from + (to - from) * share;
}

/// De Casteljau's subdivision.
Curve beginningOf(Curve curve, double share) {
    const std::size_t segments = curve.size() / 3;
    const double reach = share * static_cast<double>(segments);
    const auto whole = static_cast<std::size_t>(reach);
    if (whole >= segments) {
        return curve;
    }
    curve.resize(3 * whole + 4);
    for (std::size_t round = 1; round <= 3; ++round) {
        for (std::size_t i = curve.size() - 1; i >= 3 * whole + round; --i) {
            curve[i] = partWay(curve[i - 1], curve[i], reach - static_cast<double>(whole));
        }
    }
    return curve;
}

std::array<double, 4> endsOf(const Link& link) {
    return {link.curve.front().x(), link.curve.front().y(), link.curve.back().x(), link.curve.back().y()};
}

} // namespace

Diagram between(const Diagram& from, const Diagram& to, double share) {
    std::map<std::string, QPointF> places;
    for (const Node& node : from.nodes) {
        places.emplace(node.name, node.box.center());
    }
    QRectF premises;
    for (const Node& node : to.nodes) {
        premises |= node.look.accent == Accent::premise && node.shape != Shape::cell ? node.box : QRectF();
    }
    Diagram result = to;
    for (Node& node : result.nodes) {
        if (const auto old = places.find(node.name); old != places.end() && !node.name.empty()) {
            node.box.moveCenter(partWay(old->second, node.box.center(), share));
        } else if (node.look.accent == Accent::current && node.item != none<ItemId> && !premises.isNull()) {
            node.box.moveCenter(partWay(premises.center(), node.box.center(), share));
        }
    }
    std::set<std::array<double, 4>> drawn;
    std::ranges::transform(from.links, std::inserter(drawn, drawn.end()), endsOf);
    for (Link& link : result.links) {
        if (!drawn.contains(endsOf(link))) {
            link.curve = beginningOf(std::move(link.curve), share);
        }
    }
    return result;
}

} // namespace chartwright
