#include "widgets/diagram/typesetter.h"

#include "engine/core/ids.h"
#include "engine/core/text/unicode.h"
#include "widgets/diagram/direction.h"

#include <QFontMetricsF>
#include <QPainter>
#include <QTextLayout>

namespace chartwright {
namespace {

/// The parts between which a line may break; an index stays with what it follows.
std::vector<Phrase> unbreakableParts(const Phrase& phrase) {
    std::vector<Phrase> parts(1);
    for (const Piece& piece : phrase.pieces()) {
        if (piece.face == Face::word || piece.face == Face::index) {
            parts.back() += Phrase(piece.text, piece.face);
            continue;
        }
        const auto words = splitAt(piece.text, ' ');
        for (const std::string& word : words) {
            if (&word != words.data()) {
                parts.emplace_back(" ", piece.face);
            }
            parts.back() += Phrase(word, piece.face);
        }
    }
    return parts;
}

Phrase withoutLeadingSpace(const Phrase& phrase) {
    Phrase rest;
    for (const Piece& piece : phrase.pieces()) {
        const bool drops =
            &piece == phrase.pieces().data() && piece.face != Face::word && piece.text.starts_with(' ');
        rest += Phrase(piece.text.substr(drops ? 1 : 0), piece.face);
    }
    return rest;
}

template <class Visit>
void forEachPart(const Piece& piece, Visit visit) {
    const QString text = Typesetter::printable(piece.text);
    if (piece.face == Face::word || std::cmp_equal(text.size(), piece.text.size())) {
        visit(text);
    } else {
        std::ranges::for_each(leftToRightParts(text), visit);
    }
}

/// TeX takes the signs from its fonts for mathematics. The letters have the font's own widths, or those of
/// Computer Modern.
double widthInTex(const QString& text, const QFont& font, bool isComputerModern) {
    // Hundredths of an em, from the space to the tilde, in the 10 pt roman.
    constexpr std::array<std::uint8_t, 95> ascii{
        33, 28, 37, 83, 50, 83, 78, 28,  39, 39, 50, 78, 28, 33, 28, 50, 50, 50, 50, 50, 50, 50, 50, 50,
        50, 50, 28, 28, 78, 78, 78, 47,  78, 75, 71, 72, 76, 68, 65, 78, 75, 36, 51, 78, 62, 92, 75, 78,
        68, 78, 74, 56, 72, 75, 75, 103, 75, 75, 61, 28, 50, 28, 56, 75, 28, 50, 56, 44, 56, 44, 31, 50,
        56, 28, 31, 53, 28, 83, 56, 50,  56, 53, 39, 39, 39, 56, 53, 72, 53, 53, 44, 50, 28, 50, 56};
    double hundredths = 0;
    QString letters;
    for (const char32_t character : text.toStdU32String()) {
        if (character >= 0x2000) {
            hundredths += character == U'•' ? 50 : 100;
        } else if (isComputerModern) {
            hundredths += character >= ' ' && character <= '~' ? ascii.at(character - ' ') : 62;
        } else {
            letters += QChar(character);
        }
    }
    // The smaller sizes of Computer Modern are wider, and so is its bold.
    const double stretch = (font.pixelSize() < Typesetter::size ? 1.15 : 1.06) * (font.bold() ? 1.15 : 1);
    return hundredths / 100 * font.pixelSize() * (isComputerModern ? stretch : 1) +
           QFontMetricsF(font).horizontalAdvance(letters);
}

} // namespace

Typesetter Typesetter::forTex(const QString& family) {
    Typesetter type(family.isEmpty() ? printFamily() : family);
    type.widths_ = family.isEmpty() ? Widths::computerModern : Widths::texSigns;
    return type;
}

QString Typesetter::printFamily() {
    return QStringLiteral("Liberation Serif");
}

QString Typesetter::defaultFamily() {
    return QStringLiteral("DejaVu Sans");
}

Typesetter::Typesetter(const QString& family) {
    for (const Face face : {Face::plain, Face::word, Face::index, Face::note}) {
        for (const bool bold : {false, true}) {
            QFont& font = styleOf(face, bold).font;
            font.setFamilies({family, defaultFamily()});
            font.setHintingPreference(QFont::PreferNoHinting);
            font.setStyleStrategy(QFont::NoSubpixelAntialias);
            const int smallSize = face == Face::index ? indexSize : noteSize;
            font.setPixelSize(face == Face::plain || face == Face::word ? size : smallSize);
            font.setItalic(face == Face::word);
            font.setBold(bold && (face == Face::plain || face == Face::word));
        }
    }
}

QString Typesetter::printable(const std::string& text) {
    QString result = QString::fromStdString(text);
    for (QChar& character : result) {
        if (character.unicode() < 0x20) {
            character = QChar(0x2400 + character.unicode());
        } else if (character.category() == QChar::Other_Control || character.isNonCharacter()) {
            character = QChar::ReplacementCharacter;
        }
    }
    return result;
}

Typesetter::Shaped& Typesetter::shape(Style& style, const QString& text) const {
    auto found = style.known.find(text);
    if (found == style.known.end()) {
        if (style.known.size() > 20'000) {
            style.known.clear();
        }
        const double width = widths_ != Widths::own
                                 ? widthInTex(text, style.font, widths_ == Widths::computerModern)
                                 : QFontMetricsF(style.font).horizontalAdvance(text);
        found = style.known.insert(text, {width, {}});
    }
    return *found;
}

double Typesetter::width(const Phrase& phrase, bool bold) {
    double sum = 0;
    for (const Piece& piece : phrase.pieces()) {
        sum += piece.face == Face::index ? 1 : 0;
        forEachPart(piece, [&](const QString& text) { sum += shape(styleOf(piece.face, bold), text).width; });
    }
    return sum;
}

QSizeF Typesetter::boxFor(std::span<const Phrase> lines, bool bold) {
    const double widest = largestOf(lines, 4, [&](const Phrase& line) { return width(line, bold); });
    return QSizeF(std::ceil(widest), lineHeight * static_cast<double>(lines.size())) + 2 * padding;
}

std::vector<Phrase> Typesetter::wrapped(const Phrase& phrase, double room, bool bold) {
    std::vector<Phrase> lines(1);
    double used = 0;
    for (Phrase& part : unbreakableParts(phrase)) {
        if (used > 0 && used + width(part, bold) > room) {
            lines.emplace_back();
            used = 0;
            part = withoutLeadingSpace(part);
        }
        if (width(part, bold) <= room) {
            used += width(part, bold);
            lines.back() += part;
            continue;
        }
        for (const Piece& piece : part.pieces()) {
            std::string chunk;
            for (std::string_view rest = piece.text; !rest.empty();) {
                const std::string letter(rest.substr(0, firstCodePoint(rest).bytes));
                rest.remove_prefix(letter.size());
                const double more = width({letter, piece.face}, bold);
                if (used > 0 && used + more > room) {
                    lines.back() += Phrase(std::exchange(chunk, {}), piece.face);
                    lines.emplace_back();
                    used = 0;
                }
                chunk += letter;
                used += more;
            }
            lines.back() += Phrase(chunk, piece.face);
        }
    }
    return lines;
}

Phrase Typesetter::elided(const Phrase& phrase, double room) {
    return width(phrase) <= room ? phrase : wrapped(phrase, room - width(" …")).front() + " …";
}

void Typesetter::set(QPointF left, const Phrase& phrase, bool bold,
                     const std::function<void(const Piece&, const QString&, QPointF)>& place) {
    constexpr double baselineDrop = 4.5; // from the middle of the line
    constexpr double indexDrop = 7.5;
    for (const Piece& piece : phrase.pieces()) {
        left.rx() += piece.face == Face::index ? 1 : 0;
        forEachPart(piece, [&](const QString& text) {
            place(piece, text, left + QPointF(0, piece.face == Face::index ? indexDrop : baselineDrop));
            left.rx() += shape(styleOf(piece.face, bold), text).width;
        });
    }
}

void Typesetter::draw(QPainter& painter, QPointF start, const QString& text, Face face, bool bold) {
    Style& style = styleOf(face, bold);
    Shaped& shaped = shape(style, text);
    if (shaped.glyphs.isEmpty()) {
        QTextLayout layout(text, style.font);
        layout.beginLayout();
        const QTextLine line = layout.createLine();
        layout.endLayout();
        shaped.glyphs = layout.glyphRuns();
        shaped.ascent = line.ascent();
    }
    for (const QGlyphRun& glyphs : std::as_const(shaped.glyphs)) {
        painter.drawGlyphRun(start - QPointF(0, shaped.ascent), glyphs);
    }
}

} // namespace chartwright
