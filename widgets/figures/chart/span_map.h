// The triangle of all spans over the words, with each cell shaded by what the parser has in it.
#pragma once

#include "widgets/figures/chart/span_cells.h"
#include "widgets/figures/chart/word_line.h"

namespace chartwright {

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
    using Cell = SpanCells::Cell;

    /// A cell of the best parse, with the topmost of its items.
    struct Mark {
        std::size_t cell;
        ItemId item;
        std::size_t parent; ///< a mark, or noNode
        QRectF label;       ///< null if there is no room for it
    };

    QRectF boxOf(Span span) const;
    QRectF boxOf(const Mark& mark) const { return boxOf(cells_[mark.cell].span); }

    void layOut(std::span<const ItemId> words);
    void placeKeyAndList();
    void markSkeleton();
    void labelMarks();

    void drawCells(const Snapshot& snapshot, Shading shading, const ShadeScale& scale, bool showsMarks,
                   Diagram& diagram) const;
    void drawMarks(const Snapshot& snapshot, Diagram& diagram) const;
    void drawKey(Shading shading, const ShadeScale& scale, Diagram& diagram) const;
    void listCell(const Snapshot& snapshot, const Cell& cell, Diagram& diagram) const;
    void drawPathWords(const Snapshot& snapshot, double y, Diagram& diagram) const;
    std::string drawBreaks(Diagram& diagram) const;

    const Figure& figure_;
    Form form_;
    Shading shading_;
    bool isSentence_;
    SpanCells cells_;
    std::vector<Mark> marks_;
    std::vector<ItemId> pathWords_;

    QSizeF cellSize_;
    double emptyRowHeight_ = 0;
    std::optional<WordLine> words_;
    QRectF triangle_;
    QRectF key_;
    std::vector<QRectF> listRows_;
    QRectF bounds_;
};

} // namespace chartwright
