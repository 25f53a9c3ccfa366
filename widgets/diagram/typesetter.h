// Measures and draws phrases.
#pragma once

#include "engine/core/text/phrase.h"

#include <QFont>
#include <QGlyphRun>
#include <QHash>
#include <QSizeF>

#include <array>
#include <functional>
#include <span>

class QPainter;

namespace chartwright {

/// Remembers what it has measured, so each thread needs its own. Sizes are in pixels and without hinting, and
/// so are the same on screen and in every file format.
class Typesetter {
public:
    static constexpr int size = 14;
    static constexpr int indexSize = 11;
    static constexpr int noteSize = 12;
    static constexpr double lineHeight = 18;
    /// Between a label and its outline, on either side.
    static constexpr QSizeF padding{5, 2};

    /// For the screen and for slides.
    static QString defaultFamily();
    /// It has the widths of Times.
    static QString printFamily();
    explicit Typesetter(const QString& family = defaultFamily());
    /// Measures as TeX will set the text: its letters in a font with the widths of this family, or else in
    /// Computer Modern, which is as wide as any common text font.
    static Typesetter forTex(const QString& family = {});

    const QFont& fontOf(Face face, bool bold) { return styleOf(face, bold).font; }

    double width(const Phrase& phrase, bool bold = false);
    /// With the padding.
    QSizeF boxFor(std::span<const Phrase> lines, bool bold = false);
    QSizeF boxFor(const Phrase& line, bool bold = false) { return boxFor(std::span(&line, 1), bold); }
    /// Breaks at spaces, and within a word only if it has to. Gives at least one line.
    std::vector<Phrase> wrapped(const Phrase& phrase, double room, bool bold = false);
    /// The start of the phrase, with "…" if that is not all.
    Phrase elided(const Phrase& phrase, double room);

    /// Calls `place(piece, text, start)` for each piece, with the start of its baseline. `left` is the left
    /// end of the line's middle.
    void set(QPointF left, const Phrase& phrase, bool bold,
             const std::function<void(const Piece&, const QString&, QPointF)>& place);
    /// In the painter's pen, through glyphs that are kept for the next time.
    void draw(QPainter& painter, QPointF start, const QString& text, Face face, bool bold);

    /// A piece's text with a visible sign for each control character, which no file format takes.
    static QString printable(const std::string& text);

private:
    struct Shaped {
        double width;
        QList<QGlyphRun> glyphs; ///< made when first drawn
        double ascent = 0;
    };

    struct Style {
        QFont font;
        QHash<QString, Shaped> known;
    };

    Style& styleOf(Face face, bool bold) {
        return styles_.at(static_cast<std::size_t>(face) * 2 + (bold ? 1 : 0));
    }
    Shaped& shape(Style& style, const QString& text) const;

    std::array<Style, 8> styles_;
    enum class Widths { own, texSigns, computerModern } widths_ = Widths::own;
};

} // namespace chartwright
