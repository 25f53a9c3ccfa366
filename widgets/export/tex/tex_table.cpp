// A table as a tabular. It has rules round those cells that have them on screen.
#include "widgets/export/tex/tex_context.h"

#include <numeric>

namespace chartwright {
namespace {

class TexTable {
public:
    explicit TexTable(TexContext& context) : context_(context) {
        std::map<int, std::size_t> columns;
        for (const Node& node : context.sheet().diagram().nodes) {
            if (node.row >= 0 && node.column >= 0) {
                columns[node.column] = 0;
            }
        }
        for (auto& column : columns) {
            column.second = width_++;
        }
        for (const Node& node : context.sheet().diagram().nodes) {
            if (node.row >= 0 && node.column >= 0) {
                Cell& cell = rows_.try_emplace(node.row, width_).first->second[columns[node.column]];
                cell.frame = node.shape == Shape::cell ? &node : cell.frame;
                isRuled_ = isRuled_ || cell.frame != nullptr;
                if (!node.lines.empty()) {
                    cell.nodes.push_back(&node);
                }
            }
        }
    }

    std::string write() && {
        std::string tex =
            "\\setlength\\tabcolsep{0.4em}\\renewcommand\\arraystretch{1.25}%\n\\begin{tabular}{" +
            (isRuled_ ? "*{" + std::to_string(width_) + "}{l|}" : "@{}" + std::string(width_, 'l') + "@{}") +
            "}\n";
        const Row none(width_);
        const Row* above = &none;
        for (const auto& [number, row] : rows_) {
            std::vector<std::string> cells;
            for (std::size_t column = 0; column < width_; ++column) {
                const bool hasRule =
                    row[column].frame != nullptr || (column + 1 < width_ && row[column + 1].frame != nullptr);
                const bool opens = column == 0 && row[column].frame != nullptr;
                const std::string content = contentOf(row[column]);
                cells.push_back(isRuled_ && (!hasRule || opens)
                                    ? std::string("\\multicolumn{1}{") + (opens ? "|l|" : "l") + "}{" +
                                          content + "}"
                                    : content);
            }
            tex += ruleBetween(*above, row) + "  " + joined(cells, " & ") + " \\\\\n";
            above = &row;
        }
        return tex + ruleBetween(*above, none) + "\\end{tabular}";
    }

private:
    struct Cell {
        const Node* frame = nullptr;
        std::vector<const Node*> nodes;
    };
    using Row = std::vector<Cell>;

    std::string entryOf(const Node& node) {
        std::string label = context_.labelOf(node);
        label = node.lines.size() > 1 ? stacked(label) : label;
        const Ink ink = context_.sheet().theme->inkOf(node);
        const bool isMarked =
            node.look.tone == Tone::waiting || node.look.accent != Accent::none || node.look.selected;
        if (isMarked && node.shape != Shape::cell) {
            return "\\tikz[baseline]\\node[anchor=base, inner sep=0.15em, " + context_.styleOf(node) + "]{" +
                   label + "};";
        }
        label = node.look.isBold() ? "\\textbf{" + label + "}" : label;
        return ink.text == context_.sheet().theme->ink
                   ? label
                   : "\\textcolor{" + context_.colourOf(ink.text) + "}{" + label + "}";
    }

    static std::string stacked(const std::string& lines) {
        return "\\begin{tabular}[t]{@{}l@{}}" + lines + "\\end{tabular}";
    }

    std::string contentOf(const Cell& cell) {
        std::string content;
        bool isStack = false;
        for (std::size_t i = 0; i < cell.nodes.size(); ++i) {
            const bool isBelow = i > 0 && cell.nodes[i]->box.top() >= cell.nodes[i - 1]->box.bottom() - 1;
            isStack = isStack || isBelow;
            content += isBelow ? "\\\\" : "";
            content += (i > 0 ? " " : "") + entryOf(*cell.nodes[i]);
        }
        content = isStack ? stacked(content) : content;
        if (cell.frame != nullptr &&
            (cell.frame->look.accent != Accent::none || cell.frame->look.shade > 0)) {
            context_.require("colortbl");
            content = "\\cellcolor{" + context_.colourOf(context_.sheet().theme->inkOf(*cell.frame).fill) +
                      "}" + content;
        }
        return content;
    }

    std::string ruleBetween(const Row& above, const Row& below) const {
        std::string tex;
        const auto isRuled = [&](std::size_t column) {
            return column < width_ && (above[column].frame != nullptr || below[column].frame != nullptr);
        };
        for (std::size_t column = 0; column < width_; ++column) {
            if (isRuled(column)) {
                const std::size_t first = column;
                while (isRuled(column + 1)) {
                    ++column;
                }
                tex += "  \\cline{" + std::to_string(first + 1) + "-" + std::to_string(column + 1) + "}\n";
            }
        }
        return tex;
    }

    TexContext& context_;
    std::size_t width_ = 0;
    std::map<int, Row> rows_;
    bool isRuled_ = false;
};

} // namespace

double widthOfTexTable(const Diagram& table) {
    std::map<std::pair<int, int>, QRectF> cells;
    for (const Node& node : table.nodes) {
        if (node.row >= 0 && node.column >= 0 && !node.lines.empty()) {
            cells[{node.column, node.row}] |= node.box;
        }
    }
    std::map<int, double> columns;
    for (const auto& [place, box] : cells) {
        columns[place.first] = std::max(columns[place.first], box.width() + 0.8 * Typesetter::size);
    }
    return std::accumulate(columns.begin(), columns.end(), 0.0,
                           [](double sum, const auto& column) { return sum + column.second; });
}

std::string texTable(TexContext& context) {
    return TexTable(context).write();
}

} // namespace chartwright
