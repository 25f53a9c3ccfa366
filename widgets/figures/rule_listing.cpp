#include "widgets/figures/rule_listing.h"

namespace chartwright {

Phrase indexedRule(const Figure& figure, ItemId head, std::span<const ItemId> children) {
    const Run& run = figure.run();
    Phrase rule = figure.nameWithSpans(head) + " →";
    for (const ItemId child : children) {
        const bool isBare = run.kindOf(child) == ItemKind::empty ||
                            (run.kindOf(child) == ItemKind::word && run.lattice().isSentence());
        rule += " " + (isBare ? run.labelOf(child) : figure.nameWithSpans(child));
    }
    return children.empty() ? rule + " ε" : rule;
}

void LineColumns::add(Node node, bool isShown) {
    if (row_ == rows_) {
        breakColumn();
    }
    node.box.moveTo(left_, rowHeight * static_cast<double>(row_));
    node.align = Align::left;
    diagram_.reserve(node.box);
    if (isShown) {
        diagram_.addAt(row_, column_, std::move(node));
    }
    ++row_;
}

void LineColumns::keepTogether(std::size_t lines) {
    if (row_ > 0 && row_ + lines > rows_) {
        breakColumn();
    }
}

void LineColumns::breakColumn() {
    left_ = diagram_.bounds.right() + columnGap;
    row_ = 0;
    ++column_;
}

} // namespace chartwright
