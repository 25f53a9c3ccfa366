// After Reingold and Tilford (1981): subtrees are laid out alone, and pushed together until their contours
// meet. Unlike theirs, the leaves also keep their order from left to right, so that they read as a sentence.
#include "widgets/diagram/layout/tree_layout.h"

#include "widgets/diagram/layout/crossing_layout.h"
#include "widgets/diagram/spacing.h"

#include <algorithm>
#include <deque>
#include <numeric>

namespace chartwright {
namespace {

constexpr double looseLevelGap = 16;

struct Extent {
    double left;
    double right;
};

/// What a subtree takes on each level, from its root down. The root's middle is at 0.
class Contour {
public:
    Contour() = default;
    /// Of a leaf, whose neighbours keep `reach` away from its middle on any level.
    Contour(Extent extent, std::size_t levels, double reach)
        : levels_(levels, extent), firstLeaf_(-reach), lastLeaf_(reach) {}

    /// Puts the other as close to its right as the gap allows, and returns where that one's root then is.
    double append(Contour other, double gap) {
        double place = lastLeaf_ - other.firstLeaf_;
        const std::size_t shared = std::min(levels_.size(), other.levels_.size());
        for (std::size_t level = 0; level < shared; ++level) {
            place = std::max(place, at(level).right + gap - other.at(level).left);
        }
        other.move(place);
        lastLeaf_ = other.lastLeaf_;
        // The deeper one is kept, so that the whole layout takes linear time.
        Contour& kept = levels_.size() < other.levels_.size() ? other : *this;
        for (std::size_t level = 0; level < shared; ++level) {
            kept.levels_[level] = {at(level).left - kept.shift_, other.at(level).right - kept.shift_};
        }
        if (&kept == &other) {
            levels_ = std::move(other.levels_);
            shift_ = other.shift_;
        }
        return place;
    }

    void move(double distance) {
        shift_ += distance;
        firstLeaf_ += distance;
        lastLeaf_ += distance;
    }

    void addRoot(Extent extent) { levels_.push_front({extent.left - shift_, extent.right - shift_}); }

    /// Makes it one level, as wide as all of them.
    void flatten() {
        for (; levels_.size() > 1; levels_.pop_back()) {
            levels_[0] = {std::min(levels_[0].left, levels_.back().left),
                          std::max(levels_[0].right, levels_.back().right)};
        }
    }

private:
    Extent at(std::size_t level) const {
        return {levels_[level].left + shift_, levels_[level].right + shift_};
    }

    std::deque<Extent> levels_;
    double shift_ = 0;
    double firstLeaf_ = 0;
    double lastLeaf_ = 0;
};

class TreeLayout {
public:
    TreeLayout(const Tree& tree, std::vector<Node> nodes, const TreeStyle& style)
        : tree_(tree), nodes_(std::move(nodes)), style_(style), siblingGap_(style.isTight ? 5 : 6),
          levelGap_(style.isTight ? 11 : looseLevelGap), levels_(nodes_.size()), offsets_(nodes_.size()),
          isStraggler_(nodes_.size()) {
        findLevels();
        pack();
        place();
        for (std::uint32_t parent = 0; parent < std::min(nodes_.size(), mostLowered); ++parent) {
            if (const auto& children = tree_.nodes[parent].children;
                !children.empty() && isStraggler_[children.back()]) {
                lower(parent, children.back());
            }
        }
    }

    Diagram draw() && {
        Diagram diagram(Structure::tree);
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            for (const auto child : tree_.nodes[i].children) {
                if (isTriangle(child)) {
                    QRectF base;
                    for (const auto below : tree_.nodes[child].children) {
                        base |= nodes_[below].box.adjusted(spacing::roofInset, 0, -spacing::roofInset, 0);
                    }
                    nodes_[child].box = {QPointF(base.left(), nodes_[i].box.bottom()), base.topRight()};
                }
                diagram.add({branch(i, child), lookOfBranch(nodes_[i], nodes_[child]), false, i, child,
                             noNode, isTriangle(i) || isTriangle(child)});
            }
        }
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            diagram.reserve(nodes_[i].box.adjusted(0, 0, style_.asideOf(i), 0));
            diagram.add(std::move(nodes_[i]));
        }
        return diagram;
    }

private:
    /// Lowering takes time in proportion to the whole tree, so only so many nodes are looked at.
    static constexpr std::size_t mostLowered = 500;

    bool isTriangle(std::size_t node) const { return nodes_[node].shape == Shape::triangle; }
    bool hasColumns() const { return !style_.isTight || style_.wordsOnBaseline; }
    /// A tall leaf of a tight tree reaches into the levels below it, and does not make its own higher.
    bool hangs(std::size_t node) const { return !hasColumns() && tree_.nodes[node].isWord; }

    /// The line to a word on the baseline turns down on the next level, to stay in its column.
    Curve branch(std::size_t parent, std::size_t child) const {
        const QPointF from = bottomOf(nodes_[parent].box);
        const QPointF to = topOf(nodes_[child].box);
        const bool turns = levels_[child] > levels_[parent] + 1 && std::abs(offsets_[child]) > 1;
        return turns ? rounded({from, {to.x(), tops_[levels_[parent] + 1]}, to}, spacing::boxGap)
                     : straight(from, to);
    }

    void findLevels() {
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            for (const auto child : tree_.nodes[i].children) {
                levels_[child] = levels_[i] + (isTriangle(i) ? 0 : 1);
            }
        }
        const std::size_t deepest = std::ranges::max(levels_);
        heights_.resize(deepest + 1, style_.isTight ? Typesetter::lineHeight : 0);
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            levels_[i] = style_.wordsOnBaseline && tree_.nodes[i].isWord ? deepest : levels_[i];
            heights_[levels_[i]] = std::max(heights_[levels_[i]], hangs(i) ? 0 : nodes_[i].box.height());
        }
    }

    /// The node and all under it, or nothing if that branches.
    std::vector<std::uint32_t> chainUnder(std::uint32_t top) const {
        std::vector chain{top};
        while (tree_.nodes[chain.back()].children.size() == 1) {
            chain.push_back(tree_.nodes[chain.back()].children[0]);
        }
        return tree_.nodes[chain.back()].children.empty() ? chain : std::vector<std::uint32_t>();
    }

    /// A straggler, such as a full stop, stands far off at the right, beyond the words of its deep sisters.
    /// Their parent stays over them.
    double middleOver(std::span<const std::uint32_t> children) {
        constexpr double far = 160;
        const double last = offsets_[children.back()];
        const double others = children.size() < 3 ? last : offsets_[children[children.size() - 2]];
        if (last - others < std::max(others, far) || chainUnder(children.back()).empty()) {
            return last / 2;
        }
        isStraggler_[children.back()] = true;
        return children.size() == 3 ? others : 0.75 * others;
    }

    /// Moves a straggler down as far as its branch stays clear of all else, so that it does not run flat.
    void lower(std::uint32_t parent, std::uint32_t top) {
        constexpr double clearance = 10;
        std::vector<std::uint32_t> chain = chainUnder(top);
        const QPointF from = bottomOf(nodes_[parent].box);
        QRectF column;
        for (const std::uint32_t node : chain) {
            column |= nodes_[node].box.adjusted(0, 0, style_.asideOf(node), 0);
        }
        const double reach = nodes_[top].box.center().x() - from.x();
        double lowest = from.y() + reach / 2;
        double bottom = 0;
        for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
            const QRectF box = nodes_[node].box.adjusted(0, 0, style_.asideOf(node), 0);
            bottom = std::max(bottom, box.bottom());
            if (levels_[node] <= levels_[parent] || box.left() > column.right() || box.right() <= from.x() ||
                std::ranges::count(chain, node) > 0) {
                continue;
            }
            const double drop = box.top() - from.y();
            const double slope = std::max(drop - clearance, 0.6 * drop) / (box.right() - from.x());
            lowest = std::min(lowest, from.y() + slope * reach);
            if (box.right() > column.left() && !style_.wordsOnBaseline) {
                lowest = std::min(lowest, box.top() - clearance - column.height());
            }
        }
        if (style_.wordsOnBaseline && tree_.nodes[chain.back()].isWord) {
            const std::uint32_t word = takeLast(chain);
            if (chain.empty()) {
                return;
            }
            bottom = nodes_[word].box.top() - levelGap_;
        }
        lowest = std::min(lowest, bottom - nodes_[chain.back()].box.bottom() + column.top());
        for (const std::uint32_t node : chain) {
            nodes_[node].box.translate(0, std::max(lowest - column.top(), 0.0));
        }
    }

    void pack() {
        std::vector<std::unique_ptr<Contour>> contours(nodes_.size());
        for (std::size_t i = nodes_.size(); i-- > 0;) {
            const QRectF& box = nodes_[i].box;
            const Extent own{-box.width() / 2, box.width() / 2 + style_.asideOf(i)};
            const auto& children = tree_.nodes[i].children;
            if (children.empty()) {
                const double levels = std::ceil(box.height() / (Typesetter::lineHeight + levelGap_));
                // The next leaf may begin under the last quarter of this one.
                const double reach = std::min(box.width() / 4, style_.isDense ? 3 : box.width());
                contours[i] = std::make_unique<Contour>(
                    own, hangs(i) ? static_cast<std::size_t>(std::max(levels, 1.0)) : 1, reach);
                continue;
            }
            contours[i] = std::move(contours[children[0]]);
            for (const auto child : children | std::views::drop(1)) {
                offsets_[child] =
                    contours[i]->append(std::move(*std::exchange(contours[child], {})), siblingGap_);
            }
            const double middle = middleOver(children);
            for (const auto child : children) {
                offsets_[child] -= middle;
            }
            contours[i]->move(-middle);
            if (!isTriangle(i)) {
                contours[i]->addRoot(own);
            }
            if (hasColumns()) {
                contours[i]->flatten();
            }
        }
    }

    void place() {
        // Wide branches need more height, or they run flat.
        std::vector<double> gaps(heights_.size(), levelGap_);
        std::vector<double> steep = gaps;
        std::vector<double> xs(nodes_.size());
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            for (const auto child : tree_.nodes[i].children) {
                xs[child] = xs[i] + style_.spread * offsets_[child];
                const double reach = std::abs(offsets_[child]) / (isStraggler_[child] ? 4 : 1);
                gaps[levels_[i]] = std::clamp(reach / 13, gaps[levels_[i]], 3 * levelGap_);
                steep[levels_[i]] =
                    std::clamp(style_.spread * reach / 5, steep[levels_[i]], 4 * looseLevelGap);
            }
        }
        const auto sumOf = [](const std::vector<double>& values) {
            return std::reduce(values.begin(), values.end());
        };
        double overhang = 0;
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            overhang = std::max(overhang, nodes_[i].box.height() - heights_[levels_[i]]);
        }
        // Spare height goes to the widest branches first.
        auto ample = vectorOf(steep, [](double gap) { return std::max(gap, looseLevelGap); });
        gaps.back() = steep.back() = ample.back() = overhang;
        for (const std::vector<double>& wanted : {steep, ample}) {
            const double spare = style_.height - sumOf(heights_) - sumOf(gaps) - 1;
            const double ease =
                style_.isTight ? std::clamp(spare / (sumOf(wanted) - sumOf(gaps) + 1), 0.0, 1.0) : 1;
            std::ranges::transform(gaps, wanted, gaps.begin(),
                                   [&](double gap, double more) { return std::lerp(gap, more, ease); });
        }
        tops_.resize(heights_.size());
        for (std::size_t level = 1; level < tops_.size(); ++level) {
            tops_[level] = tops_[level - 1] + heights_[level - 1] + gaps[level - 1];
        }
        double left = 0;
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            left = std::min(left, xs[i] - nodes_[i].box.width() / 2);
        }
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            nodes_[i].box.moveTo(xs[i] - nodes_[i].box.width() / 2 - left, tops_[levels_[i]]);
        }
    }

    const Tree& tree_;
    std::vector<Node> nodes_;
    const TreeStyle& style_;
    double siblingGap_;
    double levelGap_;
    std::vector<std::size_t> levels_;
    std::vector<double> heights_; ///< of the levels
    std::vector<double> tops_;
    std::vector<double> offsets_; ///< from the middle of the parent to that of the node
    std::vector<bool> isStraggler_;
};

} // namespace

Diagram layOutTree(const Tree& tree, std::vector<Node> nodes, const TreeStyle& style) {
    return hasCrossingBranches(tree) ? layOutCrossingTree(tree, std::move(nodes), style)
                                     : TreeLayout(tree, std::move(nodes), style).draw();
}

} // namespace chartwright
