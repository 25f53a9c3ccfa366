// The distances that several figures share, in pixels at a zoom of 1. What only one figure needs is named
// there.
#pragma once

#include "widgets/diagram/typesetter.h"

#include <QSizeF>

namespace chartwright::spacing {

/// What a box adds to the size of its text, both sides together.
inline constexpr QSizeF padding = 2 * Typesetter::padding;
/// How much less that is from Rung::tight on.
inline constexpr QSizeF tightening{5, 4};
/// The box of one line of text. The rows of a dense table are this high.
inline constexpr double boxHeight = Typesetter::lineHeight + padding.height();
/// A row whose box may get an outline, which must stay clear of the next row's.
inline constexpr double rowHeight = 24;
/// From the top of a heading to what stands under it.
inline constexpr double headingHeight = 24;

/// Between boxes that stand side by side, and between a box and the frame around it.
inline constexpr double boxGap = 4;
/// Between the columns of a figure that has several parts.
inline constexpr double columnGap = 24;
/// Between the premises of an inference, and how much longer than they its line is.
inline constexpr double termGap = 10;
inline constexpr double inferenceOverhang = 12;

/// Longer texts are cut short.
inline constexpr double widestRule = 420;
inline constexpr double widestState = 330;

/// The arrow into an automaton's start state, and the gap between the two rings of a final state.
inline constexpr double startArrowLength = 18;
inline constexpr double ringGap = 3;
/// How far a triangle's base, or an underline, stays within the box of its words.
inline constexpr double roofInset = 3;
/// A node of a feature structure that has no label.
inline constexpr QSizeF blankNodeSize{12, 12};
/// The dot in which the rival derivations of a forest part.
inline constexpr QSizeF rivalDotSize{8, 8};
/// Too little to see. A rectangle without width or height would be left out of a union.
inline constexpr double hairline = 0.01;

} // namespace chartwright::spacing
