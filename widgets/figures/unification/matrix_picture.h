// A feature structure as an attribute-value matrix, or as a graph.
#pragma once

#include "engine/parsers/unification/structures/writer.h"
#include "widgets/figures/figure.h"

namespace chartwright::unification {

/// Of the path that a style marks.
inline constexpr Look markedPathLook{Tone::warning};

/// How much of a structure is shown until its stubs are clicked.
struct MatrixSize {
    /// Of one matrix. Past `allRows` in all, further matrices are folded.
    std::size_t rows = 12;
    std::size_t allRows = 40;
    /// A longer text is broken, and cut short after so many lines.
    double valueRoom = 300;
    std::size_t valueLines = 4;
};

/// The sizes that are tried in a room, from the largest down.
std::span<const MatrixSize> matrixSizesFor(const Room& room);

/// What `draw` makes at the largest size that the room holds, or else at the least. It skips the first
/// `skipped` sizes. The user's clicks on stubs have no say in the size, so that a click always shows more.
Diagram drawnToFit(const Room& room, const ViewState& viewState,
                   const std::function<Diagram(const MatrixSize&, const ViewState&)>& draw,
                   std::size_t skipped = 0);

struct MatrixStyle {
    /// Begins the keys of its stubs. Pictures with one key fold together.
    std::string key;
    Tone tone = Tone::plain;
    /// Stands in place of the name or type of the outermost matrix.
    std::optional<Node> head;
    /// That stands over the brackets, and not before them.
    bool isHeadAbove = false;
    /// Whether the outermost matrix is folded until it is clicked.
    bool isFolded = false;
    /// A path to mark. It is never folded away.
    std::optional<std::vector<Clash::Hop>> path;
    /// The features that a large matrix keeps in sight before others.
    std::set<Feature> preferred;
    /// To stand before the brackets of these matrices.
    std::map<Address, Node> labels;
    MatrixSize size;
};

/// True if a category has nothing to show but its name.
bool isBare(const Cells& cells, Address root);

/// Its top left corner is the origin. A click on a bracket folds its matrix. Deep and long ones are folded
/// from the start.
Diagram drawMatrix(Typesetter& type, Writer& writer, Address root, const MatrixStyle& style,
                   const ViewState& viewState);

/// Of a large structure, the part that is nearest to the root.
Diagram drawFeatureGraph(const Figure& figure, Writer& writer, Address root, const MatrixStyle& style);

} // namespace chartwright::unification
