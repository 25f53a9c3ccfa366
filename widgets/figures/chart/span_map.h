// The triangle of all spans over the words, with each cell shaded by what the parser has in it.
#pragma once

#include "widgets/figures/chart/word_line.h"

namespace chartwright {

enum class Shading { items, work, posterior };

/// It fits any room and any run. The key and a list of items stand in the corners that the triangle leaves.
class SpanMap {
public:
    enum class Form {
        pyramid, ///< the words below, and each span over the middle of its words
        table,   ///< the words above, a row for each start and a column for each end
    };

    /// The figure must outlive it.
    SpanMap(const Figure& figure, Form form, Shading shading);

    Diagram draw(const Snapshot& snapshot) const;

private:
    /// A cell's span is counted in columns.
    struct Cell {
        Span span;
        std::vector<ItemId> items;
        std::vector<StepNo> steps; ///< only for Shading::work
        ItemId firstConstituent = none<ItemId>;
    };

    /// A cell of the best parse, with the topmost of its items.
    struct Mark {
        std::size_t cell;
        ItemId item;
        std::size_t parent; ///< a mark, or noNode
        QRectF label;       ///< null if there is no room for it
    };

    /// Turns amounts into shades.
    struct Scale {
        double top;
        bool isLogarithmic = false;

        double shadeOf(double amount) const;
        double amountOf(double shade) const;
    };

    std::size_t cellOf(Span span) const;
    /// noNode for an item without spans.
    std::size_t cellOf(ItemId item) const;
    Span verticesOf(const Cell& cell) const;
    QRectF boxOf(Span span) const;
    QRectF boxOf(const Mark& mark) const { return boxOf(cells_[mark.cell].span); }

    void index();
    void layOut(std::span<const ItemId> words);
    void placeKeyAndList();
    void markSkeleton();
    void labelMarks();

    Scale scaleFor(Shading shading, bool isCompared) const;
    std::vector<double> posteriors() const;
    std::vector<double> amountsAt(const Snapshot& snapshot, Shading shading) const;
    void drawCells(const Snapshot& snapshot, Shading shading, const Scale& scale, bool showsMarks,
                   Diagram& diagram) const;
    void drawMarks(const Snapshot& snapshot, Diagram& diagram) const;
    void drawKey(Shading shading, const Scale& scale, Diagram& diagram) const;
    void listCell(const Snapshot& snapshot, const Cell& cell, Diagram& diagram) const;
    std::string drawBreaks(Diagram& diagram) const;

    const Figure& figure_;
    Form form_;
    Shading shading_;
    bool isSentence_;
    Vertex runLength_;
    Vertex columns_;
    bool hasEmptySpans_ = false;
    std::vector<Cell> cells_; ///< by their ends, and then by their starts
    std::vector<Mark> marks_;
    mutable std::vector<double> posteriors_; ///< of the cells, once they are asked for

    QSizeF cellSize_;
    double emptyRowHeight_ = 0;
    std::optional<WordLine> words_;
    QRectF triangle_;
    QRectF key_;
    std::vector<QRectF> listRows_;
    QRectF bounds_;
};

} // namespace chartwright
