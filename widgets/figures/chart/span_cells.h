// A run's items and steps, sorted by their spans, so that any step can be counted by binary search.
#pragma once

#include "widgets/figures/snapshot.h"

namespace chartwright {

enum class Shading { items, work, posterior };

/// Turns amounts into shades, and back.
struct ShadeScale {
    double top;
    bool isLogarithmic = false;

    double shadeOf(double amount) const;
    double amountOf(double shade) const;
};

/// An item with gaps is in the cell of all that it encloses. The words of a sentence are in none.
class SpanCells {
public:
    struct Cell {
        Span span; ///< counted in columns
        std::vector<ItemId> items;
        std::vector<StepNo> steps; ///< those that are about one of the items
        ItemId firstConstituent = none<ItemId>;

        bool hasWidth() const { return span.start < span.end; }
    };

    /// A column holds `runLength` words. The figure must outlive it.
    SpanCells(const Figure& figure, Vertex runLength, bool countsSteps);

    Vertex runLength() const { return runLength_; }
    Vertex columns() const { return columns_; }
    /// True if a cell of no width has items.
    bool hasEmptySpans() const { return hasEmptySpans_; }
    std::span<const Cell> all() const { return cells_; }
    const Cell& operator[](std::size_t cell) const { return cells_[cell]; }

    std::size_t cellOf(Span span) const;
    /// noNode for an item without spans.
    std::size_t cellOf(ItemId item) const;
    Span verticesOf(const Cell& cell) const;

    /// For each cell.
    std::vector<double> amountsAt(const Snapshot& snapshot, Shading shading) const;
    ShadeScale scaleFor(Shading shading, bool isCompared) const;

private:
    std::vector<double> posteriors() const;

    const Figure& figure_;
    Vertex runLength_;
    Vertex columns_;
    bool hasEmptySpans_ = false;
    std::vector<Cell> cells_;                ///< by their ends, and then by their starts
    mutable std::vector<double> posteriors_; ///< once they are asked for
};

} // namespace chartwright
