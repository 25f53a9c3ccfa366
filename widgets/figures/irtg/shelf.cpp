#include "widgets/figures/irtg/shelf.h"

#include <algorithm>
#include <cmath>

namespace chartwright {

QRectF Shelf::bounds() const {
    QRectF all;
    for (const QRectF& area : taken_) {
        all |= area;
    }
    return all;
}

std::vector<QPointF> Shelf::corners() const {
    std::vector<QPointF> all{{0, taken_.empty() ? 0 : bounds().bottom() + gap.height()}};
    for (const QRectF& area : taken_) {
        all.emplace_back(area.left(), area.bottom() + gap.height());
        all.emplace_back(area.right() + gap.width(), area.top());
        all.emplace_back(area.right() + gap.width(), 0);
    }
    return all;
}

Room Shelf::roomAt(QPointF corner) const {
    Room free = room_.less(corner.x(), corner.y());
    for (const QRectF& area : taken_) {
        if (area.bottom() + gap.height() > corner.y() + 1 && area.right() + gap.width() > corner.x() + 1) {
            free.width = std::min(free.width, area.left() - gap.width() - corner.x());
        }
    }
    return free;
}

std::optional<QPointF> Shelf::placeFor(QSizeF size) const {
    const bool isBounded = !std::isinf(room_.width) && !std::isinf(room_.height);
    const double aspect = isBounded ? room_.width / room_.height : 3;
    std::vector<QPointF> free = corners();
    std::erase_if(free, [&](QPointF corner) { return !roomAt(corner).holds(size); });
    const auto best = std::ranges::min_element(free, {}, [&](QPointF corner) {
        const QRectF all = bounds() | QRectF(corner, size);
        return std::tuple(std::max(all.width(), aspect * all.height()), corner.x(), corner.y());
    });
    return best == free.end() ? std::nullopt : std::optional(*best);
}

std::pair<QPointF, Room> Shelf::largestGap() const {
    constexpr double longSide = 2000;
    const QPointF corner = std::ranges::max(corners(), {}, [&](QPointF each) {
        return std::clamp(roomAt(each).width, 0.0, longSide) * std::clamp(roomAt(each).height, 0.0, longSide);
    });
    return {corner, roomAt(corner)};
}

} // namespace chartwright
