#include "widgets/figures/unification/board.h"

#include "widgets/diagram/layout/page.h"
#include "widgets/diagram/spacing.h"

#include <algorithm>

namespace chartwright::unification {

Diagram Board::text(const Phrase& phrase, Tone tone, double room) const {
    return alone({.look = {tone}, .lines = {phrase}}, room);
}

Diagram Board::alone(Node node, double room) const {
    node.lines = {type_->elided(node.lines.front(), 12 * room)};
    node = wrapped(*type_, std::move(node), room);
    node.align = node.lines.size() > 1 ? Align::left : node.align;
    node.name.clear();
    return Diagram(std::move(node));
}

void Board::grid(const std::vector<std::vector<Diagram>>& rows) {
    std::vector<double> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], row[column].bounds.width());
        }
    }
    for (const auto& row : rows) {
        const double height = largestOf(row, 0, [&](const Diagram& cell) { return cell.bounds.height(); });
        double x = 0;
        for (std::size_t column = 0; column < row.size(); x += widths[column++] + spacing::boxGap) {
            const QSizeF size = row[column].bounds.size();
            if (!size.isEmpty()) {
                diagram_.include(row[column],
                                 {x + (widths[column] - size.width()) / 2, y_ + (height - size.height()) / 2},
                                 {});
            }
        }
        y_ += height + spacing::boxGap;
    }
    y_ += spacing::boxGap;
}

void Board::paragraph(const Phrase& phrase, Tone tone) {
    line({text(phrase, tone, std::max(width, diagram_.bounds.width() - margin))});
}

Diagram Board::finish() && {
    diagram_.reserve({0, 0, width + margin, leastHeight});
    diagram_.focus = {};
    diagram_.notice = diagram_.isFolded
                          ? "Large structures are folded. Click a stub to open it, or a bracket to fold it."
                          : "";
    return std::move(diagram_);
}

} // namespace chartwright::unification
