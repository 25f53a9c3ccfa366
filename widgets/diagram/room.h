// The place that a figure is laid out for: a pane, or a column of a paper.
#pragma once

#include <QSizeF>

#include <limits>

namespace chartwright {

/// In a diagram's units, when it is shown at the least lettering that is allowed. Either side may be
/// infinite.
struct Room {
    double width = std::numeric_limits<double>::infinity();
    double height = std::numeric_limits<double>::infinity();

    bool holds(QSizeF size) const { return size.width() <= width && size.height() <= height; }
    /// True if it also holds the size at lettering that is a fifth larger than the least.
    bool isAmpleFor(QSizeF size) const { return holds(1.2 * size); }
    bool isLimited() const { return *this != Room(); }
    /// What remains beside or under something of this size.
    Room less(double usedWidth, double usedHeight) const { return {width - usedWidth, height - usedHeight}; }
    bool operator==(const Room&) const = default;
};

/// The ladder that a figure goes down until it fits its room. Each rung also does what those above it do.
enum class Rung {
    natural,
    tight,       ///< packed closely, with little padding
    rearranged,  ///< turned, wrapped or stacked
    abbreviated, ///< without spans and scores, and with shorter labels
    folded,      ///< with triangles and stubs, but still with the root and the words
};

} // namespace chartwright
