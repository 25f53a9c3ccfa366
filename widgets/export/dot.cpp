#include "engine/core/errors.h"
#include "widgets/export/export.h"

namespace chartwright {
namespace {

std::string dotString(const std::vector<Phrase>& lines) {
    QStringList texts;
    for (const Phrase& line : lines) {
        const std::string text = joined(line.pieces(), "", [](const Piece& piece) {
            return piece.face == Face::index ? "[" + piece.text + "]" : piece.text;
        });
        texts += Typesetter::printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    }
    return "\"" + texts.join("\\n").toStdString() + "\"";
}

std::string dotColour(const QColor& colour) {
    return colour.alpha() == 0 ? "transparent" : "\"" + colour.name().toStdString() + "\"";
}

std::string dotStroke(const Ink& ink, std::vector<std::string> styles) {
    if (ink.dash != Dash::solid) {
        styles.emplace_back(ink.dash == Dash::dashed ? "dashed" : "dotted");
    }
    return "color=" + dotColour(ink.stroke) + (ink.width == 1 ? "" : ", penwidth=" + decimal(ink.width)) +
           (styles.empty() ? "" : ", style=\"" + joined(styles, ",") + "\"");
}

std::string dotNode(const Node& node, const Theme& theme) {
    constexpr std::array shapes{"box", "box",     "ellipse", "ellipse, peripheries=2", "point, width=0.08",
                                "box", "triangle"};
    const Ink ink = theme.inkOf(node);
    const std::string label = "label=" + dotString(node.lines) + (node.look.marked ? ", xlabel=\"◆\"" : "") +
                              ", fontcolor=" + dotColour(ink.text);
    if (ink.stroke.alpha() == 0) {
        return label + ", shape=plaintext";
    }
    return label + ", shape=" + shapes.at(static_cast<std::size_t>(node.shape)) +
           ", fillcolor=" + dotColour(ink.fill) + ", " + dotStroke(ink, {"rounded", "filled"});
}

/// The way in which most links run.
const char* directionOf(const Diagram& diagram) {
    QPointF sum;
    for (const Link& link : diagram.links) {
        sum += link.curve.back() - link.curve.front();
    }
    if (std::abs(sum.x()) > std::abs(sum.y())) {
        return sum.x() > 0 ? "LR" : "RL";
    }
    return sum.y() < 0 ? "BT" : "TB";
}

} // namespace

std::string writeDot(const Sheet& sheet) {
    const Diagram& diagram = sheet.diagram();
    if (diagram.structure != Structure::graph && diagram.structure != Structure::tree) {
        throw Error("this view is not a graph, so it has no DOT form; write .svg, .pdf, .png or .tex");
    }
    const std::string font = dotString({Sheet::familyOf(sheet.options, false).toStdString()});
    const std::string lettering =
        "fontname=" + font + ", fontsize=" + decimal(Sheet::fontSizeOf(sheet.options));
    const std::string direction = directionOf(diagram);
    std::string dot = "digraph " + dotString({sheet.title}) + " {\n  graph [rankdir=" + direction +
                      (direction == "BT" ? ", ordering=in" : ", ordering=out") +
                      ", nodesep=0.15, ranksep=0.25];\n  node [" + lettering +
                      ", width=0.2, height=0.2, margin=\"0.06,0.03\"];\n  edge [" + lettering +
                      ", arrowsize=0.6];\n";
    std::vector<bool> isLabel(diagram.nodes.size());
    std::string edges;
    for (const Link& link : diagram.links) {
        if (link.from == noNode || link.to == noNode) {
            continue;
        }
        edges += "  n" + std::to_string(link.from) + " -> n" + std::to_string(link.to) + " [" +
                 dotStroke(sheet.theme->inkOf(link), {});
        if (link.label != noNode) {
            isLabel[link.label] = true;
            edges += ", label=" + dotString(diagram.nodes[link.label].lines);
        }
        edges += link.arrow ? "];\n" : ", dir=none];\n";
    }
    for (std::size_t i = 0; i < diagram.nodes.size(); ++i) {
        if (!isLabel[i] && diagram.nodes[i].shape != Shape::cell) {
            dot += "  n" + std::to_string(i) + " [" + dotNode(diagram.nodes[i], *sheet.theme) + "];\n";
        }
    }
    return dot + edges + "}\n";
}

} // namespace chartwright
