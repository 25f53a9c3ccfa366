// The input along the edge of a figure, in columns of given widths.
#pragma once

#include "widgets/figures/snapshot.h"

namespace chartwright {

/// A column lies between two neighbouring vertices or, on a long input, holds a run of words. Words that are
/// wider than their columns are staggered in several rows. A lattice has no words here, only its vertices.
class WordLine {
public:
    /// How many words must share a column, for there to be no more columns than this.
    static Vertex runLengthFor(const Lattice& lattice, double mostColumns);
    static std::size_t columnsFor(const Lattice& lattice, Vertex runLength);

    /// `words` is from wordItemsOf. There is a width for each column, and the first begins at 0.
    WordLine(const Figure& figure, std::span<const ItemId> words, Vertex runLength,
             const std::vector<double>& widths, double wordMargin = 0);

    std::size_t columns() const { return xs_.size() - 1; }
    Vertex runLength() const { return runLength_; }
    /// The column that follows the vertex or, for the last one, precedes it.
    Vertex columnAfter(Vertex at) const;
    double leftOfColumn(std::size_t column) const { return xs_[column]; }
    double xOf(Vertex at) const;
    double width() const { return xs_.back(); }
    /// Of the rows of words.
    double height() const;

    /// The first row lies at `y`, and the others below it or, if `upwards`, above it.
    void drawWords(const Snapshot& snapshot, double y, bool upwards, Diagram& diagram) const;
    /// The vertices between the columns, in circles around `y`, as far as there is room for them.
    void drawVertices(double y, const std::map<Vertex, Accent>& accents, Diagram& diagram) const;
    /// How far those circles reach beyond the first and the last vertex.
    static double overhangOf(const Figure& figure);

private:
    struct Word {
        Phrase label;
        ItemId item;
        QRectF box; ///< its top is its distance from the first row
    };

    Phrase labelOfRun(Vertex first, Vertex last, double width) const;

    const Figure* figure_;
    Vertex runLength_;
    Vertex lastVertex_;
    std::vector<double> xs_{0};
    std::vector<Word> words_;
    std::size_t rows_ = 0;
};

} // namespace chartwright
