// What the views of a chart share: where an item lies, which items matter most, and how they are listed.
#pragma once

#include "widgets/figures/snapshot.h"

namespace chartwright {

/// The box of one line from Rung::tight on, and a row of such boxes.
inline constexpr double tightBoxHeight = spacing::boxHeight - spacing::tightening.height();
inline constexpr double tightRowHeight = tightBoxHeight + 2;

/// From the item's first vertex to its last, gaps included. Nothing if it has no spans.
std::optional<Span> reachOf(const Run& run, ItemId item);

/// The item of each word of a sentence, or none if the parser has made none. Empty for a lattice.
std::vector<ItemId> wordItemsOf(const Figure& figure);

struct SkeletonNode {
    ItemId item;
    std::size_t parent; ///< noNode for a root
};
/// The constituents and words of the best parse or, with no parse, of the fewest fragments. Each has spans,
/// and parents come before their children.
std::vector<SkeletonNode> skeletonOf(const Figure& figure);

/// The `count` items that matter most, in that order: the root, constituents before helpers and partial
/// items, those of the best parse from the top down, those of any parse, and then the earliest.
std::vector<ItemId> foremostOf(const Figure& figure, std::span<const ItemId> items, std::size_t count);

/// Cuts the largest sizes down to a common limit, until their sum is at most `total`.
void capToSum(std::vector<double>& sizes, double total);

/// The start of the label, with "…" if that is not all. A dotted rule keeps its dot if it can.
Phrase cutToWidth(Typesetter& type, const Phrase& label, double width, bool bold = false);

/// The same, but the spans or the score at its end stay.
Phrase cutBeforeIndex(Typesetter& type, const Phrase& name, double width, bool bold = false);

/// The item in a tight box of at most this width, with no place yet.
Node listedItem(const Figure& figure, const Snapshot& snapshot, ItemId item, const Phrase& label,
                double width);

/// Fills the rows from left to right with the nodes, and drops those that are left over.
void flowIntoRows(std::vector<Node>& nodes, std::span<const QRectF> rows);

/// Adds the items of this step by their names, as far as the rows hold them.
void listStepItems(const Figure& figure, const Snapshot& snapshot, std::span<const QRectF> rows,
                   Diagram& diagram);

/// "Scores and steps are left out. ", or nothing.
std::string noticeOfOmissions(const std::vector<std::string>& omissions);

} // namespace chartwright
