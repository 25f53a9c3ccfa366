#include "widgets/diagram/layout/page.h"

#include <algorithm>

namespace chartwright {
namespace {

constexpr double narrowestPage = 120;
constexpr double narrowestText = 40;

} // namespace

Node wrapped(Typesetter& type, Node node, double room) {
    node.lines = type.wrapped(node.lines.front(), room, node.look.isBold());
    node.box.setSize(type.boxFor(node.lines, node.look.isBold()));
    return node;
}

Page::Page(Typesetter& type, double width) : type_(&type), width_(std::max(width, narrowestPage)) {}

Node Page::fitted(Node node, double room) const {
    const double textRoom = (room > 0 ? room : width_) - spacing::padding.width() - 1;
    node = wrapped(*type_, std::move(node), std::max(textRoom, narrowestText));
    node.align = node.lines.size() > 1 ? Align::left : node.align;
    return node;
}

Node Page::text(const Phrase& phrase, Tone tone) const {
    return fitted({.look = {tone}, .lines = {phrase}});
}

void Page::paragraph(const Phrase& phrase, Tone tone, Align align) {
    Node node = text(phrase, tone);
    node.align = align;
    flow({std::move(node)}, align);
}

QRectF Page::flow(std::vector<Node> nodes, Align align, double gap) {
    QRectF area;
    for (auto first = nodes.begin(); first != nodes.end();) {
        auto last = first;
        QSizeF size(-gap, 0);
        while (last != nodes.end() && (last == first || size.width() + gap + last->box.width() <= width_)) {
            size = {size.width() + gap + last->box.width(), std::max(size.height(), last->box.height())};
            ++last;
        }
        double x = align == Align::left ? 0 : width_ - size.width();
        x /= align == Align::centre ? 2 : 1;
        for (; first != last; ++first) {
            first->box.moveTo(x, y_ + (size.height() - first->box.height()) / 2);
            x += first->box.width() + gap;
            area |= first->box;
            diagram_.addAt(row_, 0, std::move(*first));
        }
        y_ += size.height() + lineGap;
    }
    ++row_;
    return area;
}

void Page::row(Node left, Node right) {
    left.box.moveTo(0, y_);
    right.box.moveTo(width_ - right.box.width(), y_);
    right.align = Align::right;
    y_ += std::max(left.box.height(), right.box.height()) + lineGap;
    for (Node* node : {&left, &right}) {
        if (!node->lines.front().empty()) {
            diagram_.addAt(row_, node == &left ? 0 : 1, std::move(*node));
        }
    }
    ++row_;
}

void Page::rule(Tone tone, double width) {
    const double margin = width > 0 ? std::max(0.0, width_ - width) / 2 : 0;
    diagram_.add(Link{straight({margin, y_ + 1}, {width_ - margin, y_ + 1}), {tone}});
    y_ += 2 + lineGap;
}

Diagram Page::finish(Structure structure) && {
    diagram_.structure = structure;
    diagram_.reserve({0, 0, width_, std::max(y_ - lineGap, 1.0)});
    return std::move(diagram_);
}

} // namespace chartwright
