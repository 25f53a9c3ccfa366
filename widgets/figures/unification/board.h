// Rows of structures and text, from top to bottom, for the features view.
#pragma once

#include "widgets/diagram/diagram.h"
#include "widgets/diagram/room.h"
#include "widgets/diagram/typesetter.h"

namespace chartwright::unification {

class Board {
public:
    struct Tracks {
        std::vector<double> widths;
        std::vector<double> heights;
    };

    /// A text that needs more than `mostLines` is cut short.
    Board(Typesetter& type, const Room& room, std::size_t mostLines);

    /// These make a cell, with its one line broken to fit the board.
    Diagram text(const Phrase& phrase, Tone tone = Tone::plain) const;
    Diagram alone(Node node) const;

    /// The cells of each row are centred on one line, and those of each column on one axis. `least` has the
    /// least width of each column and height of each row, and grows to what they get.
    void grid(const std::vector<std::vector<Diagram>>& rows, Tracks& least);
    void grid(const std::vector<std::vector<Diagram>>& rows);
    /// Goes on in a further row if the room is too narrow.
    void line(std::vector<Diagram> cells);
    void paragraph(const Phrase& phrase, Tone tone = Tone::plain);

    Diagram finish() &&;

private:
    static constexpr double margin = 12;
    /// It is never smaller, so that most steps are shown at one scale.
    static constexpr QSizeF usualSize{572, 250};

    Diagram brokenAt(Node node, double width) const;

    Typesetter* type_;
    Room room_;
    std::size_t mostLines_;
    /// That of its text.
    double width_;
    Diagram diagram_;
    double y_ = 0;
};

} // namespace chartwright::unification
