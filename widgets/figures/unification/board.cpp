#include "widgets/figures/unification/board.h"

#include "widgets/diagram/layout/page.h"
#include "widgets/diagram/spacing.h"

#include <algorithm>

namespace chartwright::unification {

Board::Board(Typesetter& type, const Room& room, std::size_t mostLines)
    : type_(&type), room_(room), mostLines_(mostLines),
      width_(std::max(std::min(room.width, usualSize.width()) - margin, 60.0)) {}

Diagram Board::text(const Phrase& phrase, Tone tone) const {
    return alone({.look = {tone}, .lines = {phrase}});
}

Diagram Board::alone(Node node) const {
    return brokenAt(std::move(node), width_);
}

Diagram Board::brokenAt(Node node, double width) const {
    node.lines = {type_->elided(node.lines.front(), 0.95 * static_cast<double>(mostLines_) * width)};
    node = wrapped(*type_, std::move(node), width);
    node.align = node.lines.size() > 1 ? Align::left : node.align;
    node.name.clear();
    return Diagram(std::move(node));
}

void Board::grid(const std::vector<std::vector<Diagram>>& rows) {
    Tracks free;
    grid(rows, free);
}

void Board::grid(const std::vector<std::vector<Diagram>>& rows, Tracks& least) {
    std::vector<double>& widths = least.widths;
    least.heights.resize(rows.size());
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], row[column].bounds.width());
        }
    }
    for (const auto& row : rows) {
        double& height = least.heights[static_cast<std::size_t>(&row - rows.data())];
        height = largestOf(row, height, [&](const Diagram& cell) { return cell.bounds.height(); });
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

void Board::line(std::vector<Diagram> cells) {
    std::vector<Diagram> row;
    double width = 0;
    for (Diagram& cell : cells) {
        if (!row.empty() && width + cell.bounds.width() > room_.width) {
            grid({std::exchange(row, {})});
            width = 0;
        }
        width += cell.bounds.width() + spacing::boxGap;
        row.push_back(std::move(cell));
    }
    grid({std::move(row)});
}

void Board::paragraph(const Phrase& phrase, Tone tone) {
    line({brokenAt({.look = {tone}, .lines = {phrase}}, std::max(width_, diagram_.bounds.width() - margin))});
}

Diagram Board::finish() && {
    diagram_.reserve(
        {0, 0, std::min(room_.width, usualSize.width()), std::min(room_.height, usualSize.height())});
    diagram_.focus = {};
    diagram_.notice = diagram_.isFolded
                          ? "Large structures are folded. Click a stub to open it, or a bracket to fold it."
                          : "";
    return std::move(diagram_);
}

} // namespace chartwright::unification
