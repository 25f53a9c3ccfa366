#include "widgets/diagram/layout/crossing_layout.h"

#include "widgets/diagram/spacing.h"

#include <algorithm>

namespace chartwright {
namespace {

/// An empty leaf stands before the word that has its position.
auto placeInSentence(const Tree& tree) {
    return
        [&tree](std::uint32_t leaf) { return std::pair(tree.nodes[leaf].position, tree.nodes[leaf].isWord); };
}

class CrossingLayout {
public:
    CrossingLayout(const Tree& tree, std::vector<Node> nodes, const TreeStyle& style)
        : tree_(tree), nodes_(std::move(nodes)), style_(style), gap_(style.isTight ? 4 : 8),
          barDrop_(style.isTight ? 5 : 7), places_(nodes_.size()) {
        std::vector<std::uint32_t> leaves = leavesOf(tree);
        std::ranges::stable_sort(leaves, {}, placeInSentence(tree));
        for (std::size_t column = 0; column < leaves.size(); ++column) {
            places_[leaves[column]].blocks = {{column, column + 1}};
        }
        widths_.resize(leaves.size());
        for (std::size_t node = nodes_.size(); node-- > 0;) {
            findHome(node);
        }
        lefts_ = {0};
        for (const double width : widths_) {
            lefts_.push_back(lefts_.back() + width);
        }
        for (std::size_t node = nodes_.size(); node-- > 0;) {
            place(node);
        }
        const double spread = (style.height - looseLevelHeight) / static_cast<double>(bars_.size());
        const double levelHeight =
            style.isTight ? std::clamp(spread, tightLevelHeight, looseLevelHeight) : looseLevelHeight;
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            nodes_[node].box.moveTop(-levelHeight * static_cast<double>(places_[node].level));
        }
    }

    Diagram draw() && {
        Diagram diagram(Structure::graph);
        for (std::size_t parent = 0; parent < nodes_.size(); ++parent) {
            for (const std::uint32_t child : tree_.nodes[parent].children) {
                if (isRoof(child)) {
                    const QRectF words = nodes_[tree_.nodes[child].children[0]].box.adjusted(
                        spacing::roofInset, 0, -spacing::roofInset, 0);
                    nodes_[child].box = {QPointF(words.left(), nodes_[parent].box.bottom()),
                                         words.topRight()};
                }
                const QPointF from = bottomOf(nodes_[parent].box);
                const QPointF to = topOf(nodes_[child].box);
                const double bar = from.y() + barDrop_;
                diagram.add({std::abs(from.x() - to.x()) < 0.5
                                 ? straight(from, to)
                                 : rounded({from, {from.x(), bar}, {to.x(), bar}, to}, {0, 0, barDrop_, 0}),
                             lookOfBranch(nodes_[parent], nodes_[child]), false, parent, child, noNode,
                             isRoof(parent) || isRoof(child)});
            }
        }
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            diagram.reserve(nodes_[i].box.adjusted(0, 0, style_.asideOf(i), 0));
            diagram.add(std::move(nodes_[i]));
        }
        return diagram;
    }

private:
    static constexpr double looseLevelHeight = 42;
    static constexpr double tightLevelHeight = 31;

    /// Columns from `first` up to `second`.
    using Block = std::pair<std::size_t, std::size_t>;

    struct Place {
        std::vector<Block> blocks;
        /// Only lines of the node's own subtree rise from these columns.
        Block home;
        std::size_t level = 0;
    };

    bool isRoof(std::size_t node) const { return nodes_[node].shape == Shape::triangle; }

    void findHome(std::size_t node) {
        std::vector<Block> parts = std::move(places_[node].blocks);
        for (const std::uint32_t child : tree_.nodes[node].children) {
            std::ranges::copy(std::exchange(places_[child].blocks, {}), std::back_inserter(parts));
        }
        std::ranges::sort(parts);
        std::vector<Block> blocks;
        for (const Block& part : parts) {
            if (!blocks.empty() && blocks.back().second == part.first) {
                blocks.back().second = part.second;
            } else {
                blocks.push_back(part);
            }
        }
        const Block home =
            std::ranges::max(blocks, {}, [](const Block& block) { return block.second - block.first; });
        places_[node] = {std::move(blocks), home};
        const std::span columns = std::span(widths_).subspan(home.first, home.second - home.first);
        double lacking = nodes_[node].box.width() + style_.asideOf(node) + gap_;
        for (std::size_t column = 0; column < columns.size() && lacking > 0; ++column) {
            lacking -= columns[column];
        }
        for (double& width : lacking > 0 ? columns : columns.first(0)) {
            width += lacking / static_cast<double>(columns.size());
        }
    }

    void place(std::size_t node) {
        Place& place = places_[node];
        const double left = lefts_[place.home.first];
        const double right = lefts_[place.home.second];
        std::vector<double> atHome;
        QRectF& box = nodes_[node].box;
        std::pair reach{right, left};
        for (const std::uint32_t child : tree_.nodes[node].children) {
            const double x = nodes_[child].box.center().x();
            reach = {std::min(reach.first, x), std::max(reach.second, x)};
            place.level = std::max(place.level, places_[child].level + (isRoof(node) ? 0 : 1));
            if (x > left && x < right) {
                atHome.push_back(x);
            }
        }
        const auto [first, last] =
            atHome.empty() ? std::ranges::minmax({left, right}) : std::ranges::minmax(atHome);
        const double room = (box.width() + gap_) / 2;
        const double x =
            std::max(left + room, std::min((first + last) / 2, right - room - style_.asideOf(node)));
        reach = {std::min(reach.first, x - room + 1),
                 std::max(reach.second, x + room + style_.asideOf(node) - 1)};

        // Bars on one level must not run into each other.
        const auto isTaken = [&](std::size_t level) {
            return level < bars_.size() &&
                   std::ranges::any_of(
                       bars_[level],
                       [&](const auto& bar) { return bar.first < reach.second && reach.first < bar.second; });
        };
        while (place.level > 0 && isTaken(place.level)) {
            ++place.level;
        }
        bars_.resize(std::max(bars_.size(), place.level + 1));
        bars_[place.level].push_back(reach);
        box.moveLeft(x - box.width() / 2);
    }

    const Tree& tree_;
    std::vector<Node> nodes_;
    const TreeStyle& style_;
    double gap_;

    double barDrop_;
    std::vector<Place> places_;
    std::vector<double> widths_;
    std::vector<double> lefts_;
    std::vector<std::vector<std::pair<double, double>>> bars_;
};

} // namespace

std::vector<std::uint32_t> leavesOf(const Tree& tree, std::uint32_t top) {
    std::vector<std::uint32_t> leaves;
    for (std::vector<std::uint32_t> stack(tree.nodes.empty() ? 0 : 1, top); !stack.empty();) {
        const std::uint32_t index = takeLast(stack);
        const auto& children = tree.nodes[index].children;
        stack.insert(stack.end(), children.rbegin(), children.rend());
        if (children.empty()) {
            leaves.push_back(index);
        }
    }
    return leaves;
}

bool hasCrossingBranches(const Tree& tree) {
    const std::vector<std::uint32_t> leaves = leavesOf(tree);
    return std::ranges::all_of(leaves,
                               [&](std::uint32_t leaf) { return tree.nodes[leaf].position.has_value(); }) &&
           !std::ranges::is_sorted(leaves, {}, placeInSentence(tree));
}

Diagram layOutCrossingTree(const Tree& tree, std::vector<Node> nodes, const TreeStyle& style) {
    return CrossingLayout(tree, std::move(nodes), style).draw();
}

Look lookOfBranch(const Node& parent, const Node& child) {
    Look look = child.look;
    look.accent =
        parent.look.accent == Accent::current && look.accent != Accent::none ? Accent::current : Accent::none;
    look.tone = parent.look.tone == Tone::ghost ? Tone::ghost : Tone::plain;
    look.selected = false;
    return look;
}

} // namespace chartwright
