// A feature structure as an attribute-value matrix, or as a graph.
#pragma once

#include "engine/parsers/unification/structures/writer.h"
#include "widgets/figures/figure.h"

namespace chartwright::unification {

/// Of the path that a style marks.
inline constexpr Look markedPathLook{Tone::warning};

struct MatrixStyle {
    /// Begins the keys of its stubs. Pictures with one key fold together.
    std::string key;
    Tone tone = Tone::plain;
    /// Stands in place of the name or type of the outermost matrix.
    std::optional<Node> head;
    /// Whether the outermost matrix is folded until it is clicked.
    bool isFolded = false;
    /// A path to mark. It is never folded away.
    std::optional<std::vector<Clash::Hop>> path;
    /// The features that a large matrix keeps in sight before others.
    std::set<Feature> preferred;
    /// To stand before the brackets of these matrices.
    std::map<Address, Node> labels;
};

/// Its top left corner is the origin. A click on a bracket folds its matrix. Deep and long ones are folded
/// from the start.
Diagram drawMatrix(Typesetter& type, Writer& writer, Address root, const MatrixStyle& style,
                   const ViewState& viewState);

/// Of a large structure, the part that is nearest to the root.
Diagram drawFeatureGraph(const Figure& figure, Writer& writer, Address root, const MatrixStyle& style);

} // namespace chartwright::unification
