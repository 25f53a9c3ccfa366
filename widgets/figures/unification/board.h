// Rows of structures and text, from top to bottom, for the features view.
#pragma once

#include "widgets/diagram/diagram.h"
#include "widgets/diagram/typesetter.h"

namespace chartwright::unification {

class Board {
public:
    static constexpr double width = 560;

    explicit Board(Typesetter& type) : type_(&type) {}

    /// These make a cell, with its one line broken to fit the room.
    Diagram text(const Phrase& phrase, Tone tone = Tone::plain, double room = width) const;
    Diagram alone(Node node, double room = width) const;

    /// The cells of each row are centred on one line, and those of each column on one axis.
    void grid(const std::vector<std::vector<Diagram>>& rows);
    void line(std::vector<Diagram> cells) { grid({std::move(cells)}); }
    void paragraph(const Phrase& phrase, Tone tone = Tone::plain);

    Diagram finish() &&;

private:
    static constexpr double margin = 12;
    static constexpr double leastHeight = 250;

    Typesetter* type_;
    Diagram diagram_;
    double y_ = 0;
};

} // namespace chartwright::unification
