#include "widgets/diagram/rich_text.h"

#include "widgets/diagram/typesetter.h"

namespace chartwright {

std::string xmlEscaped(const std::string& text) {
    return Typesetter::printable(text).toHtmlEscaped().toStdString();
}

std::string asHtml(const Phrase& phrase) {
    constexpr std::array tags{"span", "i", "sub", "small"};
    std::string html;
    for (const Piece& piece : phrase.pieces()) {
        const std::string tag = tags.at(static_cast<std::size_t>(piece.face));
        html.append("<")
            .append(tag)
            .append(" dir=\"auto\">")
            .append(xmlEscaped(piece.text))
            .append("</")
            .append(tag)
            .append(">");
    }
    return html;
}

} // namespace chartwright
