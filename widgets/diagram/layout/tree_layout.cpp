#include "widgets/diagram/layout/tree_layout.h"

#include "widgets/diagram/layout/crossing_layout.h"
#include "widgets/diagram/spacing.h"

#include <algorithm>

namespace chartwright {
namespace {

constexpr double siblingGap = 6;
constexpr double levelGap = 16;

/// The room that a subtree takes, and where its root and its children stand in that.
struct Column {
    double width = 0;
    double root = 0;
    double firstChild = 0;
    double left = 0;
    std::size_t level = 0;
};

std::vector<Column> measureColumns(const Tree& tree, const std::vector<Node>& nodes) {
    std::vector<Column> columns(nodes.size());
    for (std::size_t i = nodes.size(); i-- > 0;) {
        const auto& children = tree.nodes[i].children;
        double below = -siblingGap;
        double lastRoot = 0;
        for (const auto child : children) {
            lastRoot = below + siblingGap + columns[child].root;
            below += siblingGap + columns[child].width;
        }
        const double half = nodes[i].box.width() / 2;
        const double middle = children.empty() ? 0 : (columns[children.front()].root + lastRoot) / 2;
        const double overhang = std::max(0.0, half - middle);
        columns[i] = {overhang + std::max(below, middle + half), overhang + middle, overhang};
    }
    return columns;
}

} // namespace

Diagram layOutTree(const Tree& tree, std::vector<Node> nodes, bool wordsOnBaseline) {
    if (hasCrossingBranches(tree)) {
        return layOutCrossingTree(tree, std::move(nodes));
    }
    std::vector<Column> columns = measureColumns(tree, nodes);
    std::size_t deepest = 0;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        double left = columns[i].left + columns[i].firstChild;
        const bool isTriangle = nodes[i].shape == Shape::triangle;
        for (const auto child : tree.nodes[i].children) {
            columns[child].left = left;
            columns[child].level = columns[i].level + (isTriangle ? 0 : 1);
            deepest = std::max(deepest, columns[child].level);
            left += columns[child].width + siblingGap;
        }
    }
    std::vector<double> heights(deepest + 1);
    std::vector<double> gaps(deepest + 1, levelGap);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        Column& column = columns[i];
        column.level = wordsOnBaseline && tree.nodes[i].isWord ? deepest : column.level;
        heights[column.level] = std::max(heights[column.level], nodes[i].box.height());
        // Wide branches need more height, or they run flat.
        if (const auto& children = tree.nodes[i].children; !children.empty()) {
            const double reach =
                column.left + column.root - columns[children[0]].left - columns[children[0]].root;
            gaps[column.level] = std::clamp(reach / 7, gaps[column.level], 3 * levelGap);
        }
    }
    std::vector<double> tops(deepest + 1);
    for (std::size_t level = 1; level <= deepest; ++level) {
        tops[level] = tops[level - 1] + heights[level - 1] + gaps[level - 1];
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        nodes[i].box.moveTo(columns[i].left + columns[i].root - nodes[i].box.width() / 2,
                            tops[columns[i].level]);
    }

    Diagram diagram(Structure::tree);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        for (const auto child : tree.nodes[i].children) {
            if (nodes[child].shape == Shape::triangle) {
                QRectF base;
                for (const auto below : tree.nodes[child].children) {
                    base |= nodes[below].box.adjusted(spacing::roofInset, 0, -spacing::roofInset, 0);
                }
                nodes[child].box = {QPointF(base.left(), nodes[i].box.bottom()), base.topRight()};
            }
            const bool isHidden = nodes[i].shape == Shape::triangle || nodes[child].shape == Shape::triangle;
            diagram.add({straight(bottomOf(nodes[i].box), topOf(nodes[child].box)),
                         lookOfBranch(nodes[i], nodes[child]), false, i, child, noNode, isHidden});
        }
    }
    for (Node& node : nodes) {
        diagram.add(std::move(node));
    }
    return diagram;
}

} // namespace chartwright
