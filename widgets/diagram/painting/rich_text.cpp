#include "widgets/diagram/painting/rich_text.h"

#include "widgets/diagram/typesetter.h"

namespace chartwright {

std::string xmlEscaped(const std::string& text) {
    return Typesetter::printable(text).toHtmlEscaped().toStdString();
}

std::string asHtml(const Phrase& phrase) {
    constexpr std::array tags{"span", "i", "sub", "small"};
    return joined(phrase.pieces(), "", [&](const Piece& piece) {
        const std::string tag = tags.at(static_cast<std::size_t>(piece.face));
        return "<" + tag + " dir=\"auto\">" + xmlEscaped(piece.text) + "</" + tag + ">";
    });
}

} // namespace chartwright
