// Lays out text and boxes from top to bottom in a given width, for the narrow panels.
#pragma once

#include "widgets/diagram/diagram.h"
#include "widgets/diagram/spacing.h"
#include "widgets/diagram/typesetter.h"

namespace chartwright {

/// The node with its one line broken to fit the room, and with the size that it then needs.
Node wrapped(Typesetter& type, Node node, double room);

class Page {
public:
    static constexpr double lineGap = 4;

    Page(Typesetter& type, double width);

    double width() const { return width_; }

    /// The node with its size set. Its one line is broken into several if it is wider than `room` or the
    /// page.
    Node fitted(Node node, double room = 0) const;
    Node text(const Phrase& phrase, Tone tone = Tone::plain) const;

    void paragraph(const Phrase& phrase, Tone tone = Tone::plain, Align align = Align::left);
    /// Fitted nodes side by side, going on in the next line if they must. Returns the area that they take.
    QRectF flow(std::vector<Node> nodes, Align align = Align::left, double gap = spacing::boxGap);
    /// A row of a table: one fitted node at the left and one at the right.
    void row(Node left, Node right);
    /// A horizontal line, or the full width if `width` is 0.
    void rule(Tone tone, double width = 0);
    void skip(double height) { y_ += height; }

    Diagram finish(Structure structure = Structure::drawing) &&;
    /// The same without a focus, so that a panel stays at the top of the page.
    Diagram finishUnfocused(Structure structure = Structure::drawing) && {
        diagram_.focus = {};
        return std::move(*this).finish(structure);
    }

private:
    Typesetter* type_;
    double width_;
    double y_ = 0;
    std::size_t row_ = 0;
    Diagram diagram_;
};

} // namespace chartwright
