// How much of something long a view lays out, and which part.
#pragma once

#include "engine/core/ids.h"
#include "widgets/diagram/diagram.h"
#include "widgets/diagram/room.h"

#include <algorithm>
#include <cmath>

namespace chartwright {

/// A view has all the words of a sentence up to this length.
inline constexpr Vertex mostUnfoldedWords = 25;

/// The first of `size` positions that include `at`, out of `count`. It changes only once in half a page.
inline Vertex pageStart(Vertex at, Vertex count, Vertex size) {
    const Vertex stride = size / 2;
    return count <= size ? 0 : std::min(at - std::min(at, stride / 2), count - stride) / stride * stride;
}

/// What a folded figure may fill: the room, up to a few times its usual size, which an infinite side gets.
inline QSizeF frameIn(const Room& room, QSizeF usual) {
    const auto side = [](double given, double own) {
        return std::isinf(given) ? own : std::min(given - 1, 4 * own);
    };
    return {side(room.width, usual.width()), side(room.height, usual.height())};
}

/// A column of a paper has a width only. This gives it a height that fits a page at any lettering.
/// A figure that is `usedWidth` wide may be so wide that its lettering is smaller, and then more of it fits.
inline Room onPage(const Room& room, double usedWidth = 0) {
    constexpr double pageHeight = 880;
    if (std::isinf(room.width) || std::isfinite(room.height)) {
        return room;
    }
    return {room.width, pageHeight * std::clamp(usedWidth / (0.76 * room.width), 1.0, 1.3)};
}

/// The size or, if it is too tall for a page of paper, one that the room does not hold. A narrow figure is
/// set in larger lettering, and so gets there sooner.
inline QSizeF sizeOnPage(const Room& room, QSizeF size) {
    constexpr double pageHeight = 1210; // 230 mm at the least lettering
    const bool isTooTall = std::isinf(room.height) && std::isfinite(room.width) &&
                           size.height() * std::min(4.0 / 3, room.width / size.width()) > pageHeight;
    return isTooTall ? QSizeF(room.width + 1, size.height()) : size;
}

/// How many rows or columns of one size a finite length holds.
inline std::size_t countIn(double length, double each, std::size_t least = 1) {
    return std::max(least, static_cast<std::size_t>(std::max(length, 0.0) / each));
}

} // namespace chartwright
