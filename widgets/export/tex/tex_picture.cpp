// Any diagram as plain TikZ. Lines end at named nodes where they can, so moving a node takes them along.
#include "widgets/diagram/painting/surface.h"
#include "widgets/diagram/spacing.h"
#include "widgets/export/tex/tex_context.h"

#include <QRegularExpression>

namespace chartwright {
namespace {

class TikzPicture {
public:
    explicit TikzPicture(TexContext& context) : context_(context), sheet_(context.sheet()) {}

    std::string write() && {
        for (std::size_t frame = 1; frame <= sheet_.frames.size(); ++frame) {
            addFrame(frame, sheet_.frames[frame - 1].diagram);
        }
        const std::string unit = context_.length(Typesetter::size);
        std::string tex = "\\begin{tikzpicture}[x=" + unit + ", y=" + unit +
                          ", line join=round,\n"
                          "    every node/.style={inner sep=0pt, outer sep=0pt, minimum height=" +
                          context_.length(spacing::boxHeight) +
                          ", text height=0.75em, text depth=0.25em}]\n  \\useasboundingbox " +
                          pointOf(sheet_.area.bottomLeft()) + " rectangle " +
                          pointOf(sheet_.area.topRight()) + ";\n";
        for (const Overlays::Part& part : overlays_.parts()) {
            const bool isAlways = part.frames.size() == sheet_.frames.size();
            tex += isAlways ? "  " + part.code + "\n"
                            : "  \\only<" + Overlays::rangesOf(part) + ">{" + part.code + "}\n";
        }
        return tex + "\\end{tikzpicture}";
    }

private:
    std::string pointOf(QPointF point) const {
        return "(" + TexContext::em(point.x() - sheet_.area.left()) + "," +
               TexContext::em(sheet_.area.bottom() - point.y()) + ")";
    }

    /// From its label, as in NP-0-2. It is the same in every frame.
    std::string nameOf(const Node& node, std::size_t index) {
        const auto [entry, isNew] =
            names_.try_emplace(node.name.empty() ? "#" + std::to_string(index) : node.name);
        if (isNew) {
            QString text;
            for (const Piece& piece :
                 node.lines.empty() ? std::vector<Piece>() : node.lines.front().pieces()) {
                text += piece.face == Face::note ? "" : " " + QString::fromStdString(piece.text);
            }
            std::string stem = text.split(notInNames_, Qt::SkipEmptyParts).join('-').left(30).toStdString();
            stem = !stem.empty() ? stem : node.name;
            stem = !stem.empty() ? stem : "node";
            entry->second = stem;
            for (int copy = 2; !taken_.insert(entry->second).second; ++copy) {
                entry->second = stem + "--" + std::to_string(copy);
            }
        }
        return entry->second;
    }

    std::string nodeCode(const Node& node, const std::string& name) {
        const QRectF& box = node.box;
        std::string options = context_.styleOf(node);
        if (node.shape == Shape::triangle) {
            return "\\path[" + options + "] " + pointOf(topOf(box)) + " -- " + pointOf(box.bottomRight()) +
                   " -- " + pointOf(box.bottomLeft()) + " -- cycle;";
        }
        if (node.shape == Shape::cell && node.lines.empty()) {
            const auto rectangleOf = [&](const QRectF& area) {
                return pointOf(area.topLeft()) + " rectangle " + pointOf(area.bottomRight()) + ";";
            };
            const QRectF blot = sheet_.theme->blotOf(node);
            return "\\path[" + options + "] " + rectangleOf(box) +
                   (blot.isNull() ? "" : " \\fill " + rectangleOf(blot));
        }
        if (node.shape == Shape::dot) {
            options += ", minimum size=" + context_.length(box.width());
        } else {
            options += ", minimum width=" + context_.length(box.width());
            options += std::abs(box.height() - spacing::boxHeight) < 0.1
                           ? ""
                           : ", minimum height=" + context_.length(box.height());
        }
        if (node.shape == Shape::circle || node.shape == Shape::doubleCircle) {
            options += ", rounded corners=" + context_.length(std::min(box.width(), box.height()) / 2 - 0.1);
        }
        std::string label = context_.labelOf(node);
        const std::string side = std::array{"c", "l", "r"}.at(static_cast<std::size_t>(node.align));
        if (node.lines.size() > 1) {
            label = "\\begin{tabular}{@{}" + side + "@{}}" + label + "\\end{tabular}";
        }
        if (node.align != Align::centre) {
            // The em of a bold font is wider.
            const bool isBold = node.look.isBold();
            label = (isBold ? "\\mdseries\\makebox[" : "\\makebox[") +
                    context_.length(box.width() - spacing::padding.width()) + "][" + side +
                    (isBold ? "]{\\bfseries " : "]{") + label + "}";
        }
        return "\\node[" + options + "] (" + name + ") at " + pointOf(box.center()) + " {" + label + "};";
    }

    std::string endOf(QPointF point, const Diagram& diagram, std::size_t index,
                      const std::vector<std::string>& names) const {
        if (index != noNode && diagram.nodes[index].shape != Shape::triangle &&
            diagram.nodes[index].shape != Shape::cell) {
            const QRectF& box = diagram.nodes[index].box;
            for (const auto& [place, anchor] : {std::pair{box.center(), ".center"},
                                                {topOf(box), ".north"},
                                                {bottomOf(box), ".south"},
                                                {leftOf(box), ".west"},
                                                {rightOf(box), ".east"}}) {
                if ((place - point).manhattanLength() < 0.6) {
                    return "(" + names[index] + anchor + ")";
                }
            }
        }
        return pointOf(point);
    }

    void addFrame(std::size_t frame, const Diagram& diagram) {
        std::vector<std::string> names;
        for (const Node& node : diagram.nodes) {
            names.push_back(nameOf(node, names.size()));
            // Nodes come before the links that name them.
            overlays_.add(frame, node.shape == Shape::cell ? layerOf(node) : 5, nodeCode(node, names.back()));
        }
        for (const Link& link : diagram.links) {
            if (link.hidden) {
                continue;
            }
            const Curve& curve = link.curve;
            std::string code =
                "\\path[" + context_.styleOf(link) + "] " + endOf(curve.front(), diagram, link.from, names);
            for (std::size_t i = 0; i + 3 < curve.size(); i += 3) {
                code += isStraight(curve, i) ? " -- "
                                             : " .. controls " + pointOf(curve[i + 1]) + " and " +
                                                   pointOf(curve[i + 2]) + " .. ";
                code += i + 4 == curve.size() ? endOf(curve.back(), diagram, link.to, names)
                                              : pointOf(curve[i + 3]);
            }
            overlays_.add(frame, layerOf(link), code + ";");
        }
    }

    TexContext& context_;
    const Sheet& sheet_;
    QRegularExpression notInNames_{"[^A-Za-z0-9]+"};
    Overlays overlays_;
    std::map<std::string, std::string> names_;
    std::set<std::string> taken_;
};

} // namespace

std::string texPicture(TexContext& context) {
    return TikzPicture(context).write();
}

} // namespace chartwright
