// Finds places for the parts of a figure, each beside or under one that is there.
#pragma once

#include "widgets/diagram/room.h"

#include <QRectF>

#include <optional>
#include <vector>

namespace chartwright {

class Shelf {
public:
    static constexpr QSizeF gap{22, 12};

    explicit Shelf(Room room) : room_(room) {}

    void take(const QRectF& area) { taken_.push_back(area); }
    QRectF bounds() const;

    /// The free corner at which this size makes the whole grow least, if the room holds it anywhere.
    std::optional<QPointF> placeFor(QSizeF size) const;
    /// The free corner with the most room, and that room. An infinite side counts as long.
    std::pair<QPointF, Room> largestGap() const;

private:
    std::vector<QPointF> corners() const;
    /// Down to the bottom of the room.
    Room roomAt(QPointF corner) const;

    Room room_;
    std::vector<QRectF> taken_;
};

} // namespace chartwright
