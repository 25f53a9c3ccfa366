#include "widgets/diagram/direction.h"

#include <algorithm>

namespace chartwright {
namespace {

bool isRightToLeftLetter(QChar character) {
    return character.unicode() >= 0x590 &&
           (character.direction() == QChar::DirR || character.direction() == QChar::DirAL);
}

bool partsSymbols(QChar character) {
    return character.isSpace() || QStringView(u",;()[]⟨⟩→•=").contains(character);
}

} // namespace

QStringList leftToRightParts(const QString& text) {
    if (std::ranges::none_of(text, isRightToLeftLetter)) {
        return {text};
    }
    QStringList parts{QString()};
    for (const QChar* at = text.begin(); at != text.end();) {
        const QChar* const end = partsSymbols(*at) ? at + 1 : std::find_if(at, text.end(), partsSymbols);
        if (std::any_of(at, end, isRightToLeftLetter)) {
            parts << QString(at, end - at) << QString();
        } else {
            parts.back().append(at, end - at);
        }
        at = end;
    }
    parts.removeAll(QString());
    return parts;
}

bool readsRightToLeft(const Phrase& phrase) {
    const QString text = QString::fromStdString(phrase.bareText());
    const auto isLeftToRightLetter = [](QChar character) { return character.direction() == QChar::DirL; };
    return !text.contains(u'→') && std::ranges::count_if(text, isRightToLeftLetter) >
                                       2 * std::ranges::count_if(text, isLeftToRightLetter);
}

Phrase withDirectionMarks(const Phrase& phrase) {
    constexpr QChar leftToRightMark(0x200E);
    Phrase marked;
    for (const Piece& piece : phrase.pieces()) {
        const QString text = QString::fromStdString(piece.text);
        QString result;
        for (const QString& part : piece.face == Face::word ? QStringList{text} : leftToRightParts(text)) {
            result += std::ranges::any_of(part, isRightToLeftLetter) ? part + leftToRightMark : part;
        }
        marked += Phrase(result.toStdString(), piece.face);
    }
    return marked;
}

} // namespace chartwright
