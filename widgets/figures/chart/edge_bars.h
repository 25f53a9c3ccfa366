// A chart whose edges are bars over their words. Bars need no legs, so they suit items with gaps, and
// columns that are too narrow for arcs.
#pragma once

#include "widgets/figures/chart/word_line.h"

namespace chartwright {

/// From one edge to the next above it.
double laneHeightOn(Rung rung);

/// The label of an edge, whose place tells its spans.
Phrase edgeLabelOf(const Figure& figure, ItemId item, const Phrase& score);

class EdgeBars {
public:
    /// `edges` are all that there are, in rising order. On Rung::folded it shows those that matter most and
    /// fit the figure's room; on any other, all. The figure and the edges must outlive it.
    EdgeBars(const Figure& figure, std::span<const ItemId> words, std::span<const ItemId> edges);

    QSizeF size() const { return bounds_.size(); }
    Diagram draw(const Snapshot& snapshot) const;

private:
    /// Its boxes lie around y = 0.
    struct Bar {
        ItemId item;
        std::vector<QRectF> pieces; ///< one for each span
        QRectF label;               ///< one of the pieces, or else between or beside them
        double left;
        double right;
        bool isBelow;
        std::size_t lane = 0; ///< counted from the words, from 1
    };

    /// The edges that start in some neighbouring columns, and have no bar.
    struct Fold {
        double left;
        double right;
        std::vector<ItemId> items;
    };

    void placeWords(std::span<const ItemId> words, std::span<const ItemId> labelled);
    double labelWidthOf(ItemId item) const;
    /// A label that is too wide for its bar is cut short if `mayCut` and enough of it remains.
    Bar barOf(ItemId item, bool mayCut) const;
    /// Returns the numbers of lanes above and below the words.
    std::array<std::size_t, 2> assignLanes(std::vector<Bar>& bars) const;
    std::vector<ItemId> runnersUp(std::span<const ItemId> skeleton) const;
    void choose(std::span<const ItemId> skeleton);
    void fold();

    void drawBar(const Snapshot& snapshot, const Bar& bar, double y, Diagram& diagram) const;
    void drawFolds(const Snapshot& snapshot, Diagram& diagram) const;

    const Figure& figure_;
    std::span<const ItemId> edges_;
    double laneHeight_;
    double overhang_;
    std::optional<WordLine> words_;
    double wordsTop_ = 0; ///< the vertices lie around 0
    double bandBottom_ = 0;
    std::vector<Bar> bars_;
    std::set<ItemId> shown_;
    std::vector<Fold> folds_;
    double foldsTop_ = 0;
    QRectF bounds_;
};

} // namespace chartwright
