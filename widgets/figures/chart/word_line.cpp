#include "widgets/figures/chart/word_line.h"

#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/paging.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

Node vertexCircle(const Figure& figure, Vertex at) {
    constexpr double longestName = 60;
    const Phrase name =
        cutToWidth(figure.type(), {figure.run().lattice().nameOf(at), Face::note}, longestName);
    const double width = std::max(tightBoxHeight, figure.type().width(name) + spacing::boxGap);
    return {"v" + std::to_string(at), {0, 0, width, tightBoxHeight}, Shape::circle, {}, {name}};
}

} // namespace

Vertex WordLine::runLengthFor(const Lattice& lattice, double mostColumns) {
    const Vertex words = lattice.vertexCount() - 1;
    return words <= mostUnfoldedWords ? 1
                                      : static_cast<Vertex>(std::max(
                                            1.0, std::ceil(words / std::max(std::floor(mostColumns), 4.0))));
}

std::size_t WordLine::columnsFor(const Lattice& lattice, Vertex runLength) {
    return std::max<std::size_t>((lattice.vertexCount() - 1 + runLength - 1) / runLength, 1);
}

WordLine::WordLine(const Figure& figure, std::span<const ItemId> words, Vertex runLength,
                   const std::vector<double>& widths, double wordMargin)
    : figure_(&figure), runLength_(runLength), lastVertex_(figure.run().lattice().vertexCount() - 1) {
    for (const double width : widths) {
        xs_.push_back(xs_.back() + width);
    }
    constexpr double gap = 3;
    constexpr double padding = 4;
    const double widest = std::min(width(), std::max(4 * width() / static_cast<double>(columns()), 200.0));
    std::vector<double> reached; // in each row
    for (Vertex first = 0; first < words.size(); first += runLength) {
        const Vertex last = std::min<Vertex>(first + runLength, lastVertex_) - 1;
        const std::size_t column = first / runLength;
        const ItemId item = first == last ? words[first] : none<ItemId>;
        const bool bold = item != none<ItemId> && figure.becomesBold(item);
        const double own = widths[column] - wordMargin;
        const double room = wordMargin > 0 ? own : std::max(widest, own);
        const Phrase label = first == last
                                 ? cutToWidth(figure.type(), figure.wordAt(first), room - padding, bold)
                                 : labelOfRun(first, last, 2 * widths[column] - gap - padding);
        QRectF box(0, 0, figure.type().width(label, bold) + padding, tightBoxHeight);
        box.moveLeft(std::max(
            0.0, std::min((xs_[column] + xs_[column + 1] - box.width()) / 2, width() - box.width())));
        // A word may move aside a little, to stay in a row.
        const double latest = std::min(box.left() + widths[column] / 5, width() - box.width());
        auto row = std::ranges::find_if(reached, [&](double right) { return right <= latest; });
        row = row == reached.end() ? reached.insert(row, 0) : row;
        box.moveTo(std::max(box.left(), *row), tightBoxHeight * static_cast<double>(row - reached.begin()));
        *row = box.right() + gap;
        words_.push_back({label, item, box});
    }
    rows_ = reached.size();
}

Phrase WordLine::labelOfRun(Vertex first, Vertex last, double width) const {
    Typesetter& type = figure_->type();
    const Phrase both = figure_->wordAt(first) + (last == first + 1 ? " " : " … ") + figure_->wordAt(last);
    return type.width(both) <= width ? both : cutToWidth(type, figure_->wordAt(first) + "…", width);
}

Vertex WordLine::columnAfter(Vertex at) const {
    return std::min(at / runLength_, static_cast<Vertex>(columns() - 1));
}

double WordLine::xOf(Vertex at) const {
    const Vertex column = columnAfter(at);
    const Vertex first = column * runLength_;
    const Vertex count = std::clamp<Vertex>(lastVertex_ - first, 1, runLength_);
    return std::lerp(xs_[column], xs_[column + 1], static_cast<double>(at - first) / count);
}

double WordLine::height() const {
    return tightBoxHeight * static_cast<double>(rows_);
}

void WordLine::drawWords(const Snapshot& snapshot, double y, bool upwards, Diagram& diagram) const {
    for (Vertex column = 0; column < words_.size(); ++column) {
        const auto& [label, item, box] = words_[column];
        Node word = snapshot.isKnown(item)
                        ? snapshot.node(item, label)
                        : Node{.look = {runLength_ == 1 ? Tone::quiet : Tone::plain}, .lines = {label}};
        word.name = "w" + std::to_string(column * runLength_);
        word.box = box;
        word.box.moveTop(upwards ? y - box.bottom() : y + box.top());
        word.isPinned = true;
        if (runLength_ > 1) {
            constexpr Vertex mostHinted = 40;
            const Vertex first = column * runLength_;
            const Vertex end = std::min(first + std::min(runLength_, mostHinted), lastVertex_);
            word.hint = joined(std::views::iota(first, end), " ",
                               [&](Vertex at) { return figure_->wordAt(at).bareText(); });
        }
        diagram.add(std::move(word));
    }
}

void WordLine::drawVertices(double y, const std::map<Vertex, Accent>& accents, Diagram& diagram) const {
    double reached = -std::numeric_limits<double>::infinity();
    for (Vertex column = 0; column <= (lastVertex_ == 0 ? 0 : columns()); ++column) {
        const Vertex at = std::min(column * runLength_, lastVertex_);
        Node circle = vertexCircle(*figure_, at);
        circle.box.moveCenter({xs_[column], y});
        circle.look.accent = valueOr(accents, at, Accent::none);
        circle.isPinned = words_.empty();
        const double overhang = overhangOf(*figure_) + spacing::hairline;
        if (circle.box.left() >= std::max(reached, -overhang) && circle.box.right() <= width() + overhang) {
            reached = circle.box.right() + 1;
            diagram.add(std::move(circle));
        }
    }
}

double WordLine::overhangOf(const Figure& figure) {
    return std::max(vertexCircle(figure, 0).box.width(),
                    vertexCircle(figure, figure.run().lattice().vertexCount() - 1).box.width()) /
           2;
}

} // namespace chartwright
