// One text element for each line of a label, so that it can be edited and stays centred in any font.
#include "widgets/export/svg.h"

#include "widgets/diagram/painting/rich_text.h"
#include "widgets/diagram/painting/surface.h"
#include "widgets/export/export.h"

namespace chartwright {
namespace {

std::string attribute(const char* name, const std::string& value) {
    return std::string(" ") + name + "=\"" + value + "\"";
}

std::string paintOf(const QColor& colour) {
    return colour.alpha() == 0 ? "none" : colour.name().toStdString();
}

bool runsRightToLeft(const Phrase& phrase) {
    return std::ranges::any_of(QString::fromStdString(phrase.bareText()).toUcs4(), [](uint character) {
        const QChar::Direction direction = QChar::direction(character);
        return direction == QChar::DirR || direction == QChar::DirAL;
    });
}

class SvgSurface final : public Surface {
public:
    SvgSurface(Overlays& overlays, std::size_t frame, Typesetter& type)
        : overlays_(overlays), frame_(frame), type_(type) {}

    void beginPart(int layer) override {
        if (!code_.empty()) {
            overlays_.add(frame_, layer_, std::exchange(code_, {}));
        }
        layer_ = layer;
    }

    void drawPath(const QPainterPath& path, const Ink& ink) override {
        std::string data;
        for (int i = 0; i < path.elementCount(); ++i) {
            const QPainterPath::Element at = path.elementAt(i);
            data += std::array{'M', 'L', 'C', ' '}.at(at.type) + decimal(at.x) + " " + decimal(at.y);
        }
        data += path.elementCount() > 2 && path.currentPosition() == QPointF(path.elementAt(0)) ? "Z" : "";
        code_ += "<path" + attribute("d", data) + attribute("fill", paintOf(ink.fill));
        if (ink.stroke.alpha() != 0) {
            code_ += attribute("stroke", paintOf(ink.stroke)) + attribute("stroke-width", decimal(ink.width));
        }
        if (const auto dashes = dashesOf(ink); !dashes.empty()) {
            code_ += attribute("stroke-dasharray", decimal(dashes[0]) + " " + decimal(dashes[1]));
        }
        code_ += "/>";
    }

    void drawText(const Lettering& line, const Ink& ink) override {
        // Left to flow, the pieces after a right-to-left word would change places with it.
        const bool pinsPieces = runsRightToLeft(line.phrase);
        const Align align = pinsPieces ? Align::left : line.align;
        const double share = std::array{0.5, 0.0, 1.0}.at(static_cast<std::size_t>(align));
        const std::string anchor = std::array{"middle", "start", "end"}.at(static_cast<std::size_t>(align));
        bool isOpen = false;
        double y = 0;
        type_.set(line.left, line.phrase, line.bold,
                  [&](const Piece& piece, const QString& text, QPointF start) {
                      if (!isOpen) {
                          y = start.y();
                          code_ += "<text" + attribute("x", decimal(start.x() + share * line.width)) +
                                   attribute("y", decimal(y)) + attribute("text-anchor", anchor) +
                                   attribute("fill", paintOf(ink.text)) + ">";
                      }
                      const QFont& font = type_.fontOf(piece.face, line.bold);
                      std::string style = start.y() == y ? "" : attribute("dy", decimal(start.y() - y));
                      style += font.pixelSize() == Typesetter::size
                                   ? ""
                                   : attribute("font-size", decimal(font.pixelSize()));
                      style += font.italic() ? attribute("font-style", "italic") : "";
                      style += font.bold() ? attribute("font-weight", "bold") : "";
                      style += piece.face == Face::note ? attribute("fill", paintOf(ink.note)) : "";
                      const std::string content = text.toHtmlEscaped().toStdString();
                      code_ += style.empty() ? content : "<tspan" + style + ">" + content + "</tspan>";
                      y = start.y();
                      isOpen = !pinsPieces;
                      code_ += pinsPieces ? "</text>" : "";
                  });
        code_ += isOpen ? "</text>" : "";
    }

private:
    Overlays& overlays_;
    std::size_t frame_;
    Typesetter& type_;
    int layer_ = 0;
    std::string code_;
};

} // namespace

std::string svgElement(const Sheet& sheet, Typesetter& type) {
    Overlays overlays;
    for (std::size_t frame = 1; frame <= sheet.frames.size(); ++frame) {
        SvgSurface surface(overlays, frame, type);
        drawOn(surface, sheet.frames[frame - 1].diagram, *sheet.theme, type, sheet.area);
        surface.beginPart(0);
    }
    QStringList families = type.fontOf(Face::plain, false).families();
    const bool isSerif = families.front() == Typesetter::printFamily();
    if (isSerif) {
        families = QStringList{families.front(), "Times New Roman", "Times"};
    }
    families.removeDuplicates();
    families.replaceInStrings("'", "").replaceInStrings("\\", "");
    const QRectF& area = sheet.area;
    std::string svg = "<svg" + attribute("xmlns", "http://www.w3.org/2000/svg") +
                      attribute("width", decimal(sheet.size().width()) + "pt") +
                      attribute("height", decimal(sheet.size().height()) + "pt") +
                      attribute("viewBox", joined(std::array{decimal(area.x()), decimal(area.y()),
                                                             decimal(area.width()), decimal(area.height())},
                                                  " ")) +
                      attribute("font-family", "'" + xmlEscaped(families.join("', '").toStdString()) +
                                                   (isSerif ? "', serif" : "', sans-serif")) +
                      attribute("role", "img") + attribute("font-size", decimal(Typesetter::size)) +
                      attribute("stroke-linejoin", "round") + attribute("xml:space", "preserve") +
                      ">\n<title>" + xmlEscaped(sheet.title) + "</title>\n<desc>" +
                      xmlEscaped(sheet.description) + "</desc>\n";
    for (const Overlays::Part& part : overlays.parts()) {
        const bool isAlways = part.frames.size() == sheet.frames.size();
        svg += "<g" + (isAlways ? "" : attribute("data-frames", Overlays::rangesOf(part))) + ">" + part.code +
               "</g>\n";
    }
    return svg + "</svg>\n";
}

std::string writeSvg(const Sheet& sheet, Typesetter& type) {
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + svgElement(sheet, type);
}

} // namespace chartwright
