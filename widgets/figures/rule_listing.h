// Listings of rules whose symbols are indexed by span.
#pragma once

#include "widgets/figures/figure.h"

namespace chartwright {

/// "VP[1,4] → 'saw' NP[2,4]"
Phrase indexedRule(const Figure& figure, ItemId head, std::span<const ItemId> children);

/// Sets lines in columns of one height, from top to bottom and then from left to right.
class LineColumns {
public:
    static constexpr double rowHeight = 23;
    static constexpr double columnGap = 18;

    explicit LineColumns(std::size_t rows) : rows_(rows) {}

    /// The place is taken whether or not the node is shown yet.
    void add(Node node, bool isShown = true);
    /// Begins a new column unless so many lines still fit.
    void keepTogether(std::size_t lines);

    Diagram finish() && { return std::move(diagram_); }

private:
    void breakColumn();

    std::size_t rows_;
    std::size_t row_ = 0;
    std::size_t column_ = 0;
    double left_ = 0;
    Diagram diagram_{Structure::table};
};

} // namespace chartwright
