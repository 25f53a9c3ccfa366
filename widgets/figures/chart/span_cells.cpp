#include "widgets/figures/chart/span_cells.h"

#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/chart/word_line.h"

#include <algorithm>
#include <cmath>

namespace chartwright {

double ShadeScale::shadeOf(double amount) const {
    return std::min(1.0, isLogarithmic ? std::log1p(amount) / std::log1p(top) : std::sqrt(amount / top));
}

double ShadeScale::amountOf(double shade) const {
    return isLogarithmic ? std::expm1(shade * std::log1p(top)) : shade * shade * top;
}

SpanCells::SpanCells(const Figure& figure, Vertex runLength, bool countsSteps)
    : figure_(figure), runLength_(runLength),
      columns_(static_cast<Vertex>(WordLine::columnsFor(figure.run().lattice(), runLength))) {
    const bool isSentence = figure.run().lattice().isSentence();
    for (Vertex end = 0; end <= columns_; ++end) {
        for (Vertex start = 0; start <= end; ++start) {
            cells_.push_back({{start, end}});
        }
    }
    IdVector<ItemId, Cell*> homes(figure_.graph().itemCount());
    for (const ItemId item : figure_.graph().items()) {
        figure_.budget().tick();
        const ItemKind kind = figure_.run().kindOf(item);
        if (const std::size_t at = cellOf(item); at != noNode && (kind != ItemKind::word || !isSentence)) {
            Cell& cell = cells_[at];
            homes[item] = &cell;
            cell.items.push_back(item);
            cell.firstConstituent =
                std::min(cell.firstConstituent, kind == ItemKind::constituent ? item : none<ItemId>);
            hasEmptySpans_ = hasEmptySpans_ || !cell.hasWidth();
        }
    }
    for (StepNo step = 1; countsSteps && step <= figure_.trace().length(); ++step) {
        figure_.budget().tick();
        if (const ItemId item = figure_.trace().step(step).item;
            indexOf(item) < homes.size() && homes[item] != nullptr) {
            homes[item]->steps.push_back(step);
        }
    }
}

std::size_t SpanCells::cellOf(Span span) const {
    Vertex start = std::min(span.start, span.end) / runLength_;
    Vertex end = (std::max(span.start, span.end) + runLength_ - 1) / runLength_;
    if (runLength_ > 1) {
        start = std::min(start, columns_ - 1);
        end = std::max(end, start + 1);
    }
    return std::size_t{end} * (end + 1) / 2 + start;
}

std::size_t SpanCells::cellOf(ItemId item) const {
    const auto reach = reachOf(figure_.run(), item);
    return reach ? cellOf(*reach) : noNode;
}

Span SpanCells::verticesOf(const Cell& cell) const {
    const Vertex last = figure_.run().lattice().vertexCount() - 1;
    return {std::min(cell.span.start * runLength_, last), std::min(cell.span.end * runLength_, last)};
}

/// Compared runs share their grammar and input, so a scale that depends on nothing else is the same for both.
ShadeScale SpanCells::scaleFor(Shading shading, bool isCompared) const {
    if (shading == Shading::posterior) {
        return {1};
    }
    if (isCompared) {
        const double items =
            static_cast<double>(figure_.run().grammar().ruleCount() + 1) * runLength_ * runLength_;
        return {shading == Shading::items ? items : items * figure_.run().lattice().vertexCount(), true};
    }
    return {largestOf(cells_, 1, [&](const Cell& cell) {
        return static_cast<double>(shading == Shading::items ? cell.items.size() : cell.steps.size());
    })};
}

/// That of each cell's likeliest constituent. A sum would count a unary chain several times.
std::vector<double> SpanCells::posteriors() const {
    if (posteriors_.empty()) {
        const Recording& recording = figure_.recording();
        const Posteriors& ofItems = recording.posteriors(figure_.budget());
        posteriors_ = vectorOf(cells_, [&](const Cell& cell) {
            double most = 0;
            for (const ItemId item : cell.items) {
                if (recording.forest().isUseful(item) && ofItems.of(item) > most &&
                    figure_.run().kindOf(item) != ItemKind::partial && !figure_.isHelper(item)) {
                    most = ofItems.of(item);
                }
            }
            constexpr double negligible = 0.005;
            return most < negligible ? 0 : std::min(most, 1.0);
        });
    }
    return posteriors_;
}

std::vector<double> SpanCells::amountsAt(const Snapshot& snapshot, Shading shading) const {
    if (shading == Shading::posterior) {
        return posteriors();
    }
    return vectorOf(cells_, [&](const Cell& cell) {
        return shading == Shading::items
                   ? static_cast<double>(snapshot.knownOf(cell.items).size())
                   : static_cast<double>(std::ranges::upper_bound(cell.steps, snapshot.step()) -
                                         cell.steps.begin());
    });
}

} // namespace chartwright
