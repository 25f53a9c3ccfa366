#include "widgets/figures/forest/forest_plan.h"

#include "widgets/diagram/layout/router.h"

#include <QLineF>

#include <algorithm>

namespace chartwright {

ForestPlan::ForestPlan(const Figure& figure, std::vector<ShownItem> items)
    : figure_(figure), shown_(std::move(items)),
      joinsTails_(figure.options()[styleOption] == ForestStyle::hypergraph) {
    for (std::size_t i = 0; i < shown_.size(); ++i) {
        const ItemId item = shown_[i].item;
        spotOf_[item] =
            add({Part::item, i}, figure.boxFor(item, labelOf(item, figure.widestScoreNote(item))));
    }
    for (std::size_t i = 0; i < shown_.size(); ++i) {
        addAlternatives(i);
    }
    addWords();
    boxes_ = layOutOverSpans(graph_);
    for (std::size_t i = 0; i < shown_.size(); ++i) {
        if (shown_[i].isCollapsed) {
            placeTriangle(i);
        }
    }
    route();
}

Phrase ForestPlan::labelOf(ItemId item, const Phrase& score) const {
    const ItemKind kind = figure_.run().kindOf(item);
    const bool spanIsPlain =
        figure_.run().lattice().isSentence() && (kind == ItemKind::word || kind == ItemKind::empty);
    return spanIsPlain ? figure_.labelOf(item) : figure_.titleOf(item) + score;
}

QRectF ForestPlan::bounds() const {
    QRectF all;
    for (const QRectF& box : boxes_) {
        all |= box;
    }
    for (const Line& line : lines_) {
        all |= grown(extentOf(line.curve), spacing::hairline);
    }
    return all;
}

std::size_t ForestPlan::crossings() const {
    const auto paths = vectorOf(lines_, [](const Line& line) { return pointsAlong(line.curve, 30); });
    const auto cross = [](const std::vector<QPointF>& a, const std::vector<QPointF>& b) {
        const auto isAtAnEnd = [&](QPointF point) {
            return std::ranges::any_of(
                std::array{a.front(), a.back(), b.front(), b.back()},
                [&](QPointF end) { return QLineF(end, point).length() < spacing::boxGap; });
        };
        for (std::size_t i = 1; i < a.size(); ++i) {
            for (std::size_t j = 1; j < b.size(); ++j) {
                if (QPointF point; QLineF(a[i - 1], a[i]).intersects({b[j - 1], b[j]}, &point) ==
                                       QLineF::BoundedIntersection &&
                                   !isAtAnEnd(point)) {
                    return true;
                }
            }
        }
        return false;
    };
    std::size_t count = 0;
    for (auto path = paths.begin(); path != paths.end(); ++path) {
        count += static_cast<std::size_t>(
            std::count_if(paths.begin(), path, [&](const auto& other) { return cross(*path, other); }));
    }
    return count;
}

Node ForestPlan::stubOf(std::size_t owner) const {
    const double hidden = shown_[owner].hidden;
    return stub(figure_.type(), nodeName(shown_[owner].item),
                "+" + formatNumber(hidden, hidden < 1e5 ? 5 : 2));
}

std::size_t ForestPlan::add(Spot spot, QSizeF size) {
    spots_.push_back(spot);
    graph_.nodes.push_back({size, {}, spot.part == Part::junction});
    return spots_.size() - 1;
}

void ForestPlan::join(std::size_t from, std::size_t to, std::size_t owner, std::size_t way) {
    graph_.nodes[from].children.push_back(to);
    lines_.push_back({from, to, owner, way});
}

void ForestPlan::addAlternatives(std::size_t owner) {
    const ShownItem& item = shown_[owner];
    const bool hasRivals = item.alternatives.size() > 1 || item.hidden > 0;
    for (std::size_t way = 0; way < item.alternatives.size(); ++way) {
        const auto& children = item.alternatives[way].children;
        std::size_t from = owner;
        if (joinsTails_ ? children.size() > 1 || hasRivals : item.alternatives.size() > 1) {
            from = add({Part::junction, owner, way}, joinsTails_ ? jointSize : spacing::rivalDotSize);
            join(owner, from, owner, way);
        }
        for (const ItemId child : children) {
            join(from, spotOf_.at(child), owner, way);
        }
    }
    // The stub stands at the right of its item, so the item's place is wider on both sides.
    if (item.hidden > 0) {
        graph_.nodes[owner].size.rwidth() += 2 * (stubOf(owner).box.width() + stubGap);
    }
}

void ForestPlan::addWords() {
    const Run& run = figure_.run();
    std::map<Vertex, std::size_t> wordSpots;
    for (std::size_t i = 0; i < shown_.size(); ++i) {
        if (run.kindOf(shown_[i].item) == ItemKind::word && !run.spansOf(shown_[i].item).empty()) {
            wordSpots[run.spansOf(shown_[i].item)[0].start] = i;
        }
    }
    for (std::size_t i = 0; i < shown_.size(); ++i) {
        if (!shown_[i].isCollapsed || !run.lattice().isSentence()) {
            continue;
        }
        for (const Span span : run.spansOf(shown_[i].item)) {
            for (Vertex at = span.start; at < span.end; ++at) {
                if (!wordSpots.contains(at)) {
                    wordSpots[at] = add({Part::word, i, at}, figure_.boxFor(figure_.wordAt(at)));
                }
                graph_.nodes[i].children.push_back(wordSpots[at]);
                graph_.nodes[i].staysLow = true;
            }
        }
    }
    std::vector<std::pair<Span, std::size_t>> leaves;
    for (const std::size_t spot : leavesDepthFirst()) {
        const Spot& leaf = spots_[spot];
        const Spans spans = run.spansOf(shown_[leaf.owner].item);
        const auto at = static_cast<Vertex>(leaf.way);
        const Span ofItem = spans.empty() ? Span{0, 0} : spans.front();
        leaves.emplace_back(leaf.part == Part::word ? Span{at, at + 1} : ofItem, spot);
    }
    std::ranges::stable_sort(leaves, {}, &std::pair<Span, std::size_t>::first);
    graph_.leaves = vectorOf(leaves | std::views::values, std::identity());
}

std::vector<std::size_t> ForestPlan::leavesDepthFirst() const {
    std::vector<std::size_t> leaves;
    std::vector<bool> seen(spots_.size());
    for (std::size_t root = 0; root < shown_.size(); ++root) {
        for (std::vector<std::size_t> stack{root}; !stack.empty();) {
            const std::size_t spot = takeLast(stack);
            if (seen[spot]) {
                continue;
            }
            seen[spot] = true;
            const SpanGraph::Box& node = graph_.nodes[spot];
            stack.insert(stack.end(), node.children.rbegin(), node.children.rend());
            if (node.children.empty() && !node.isJunction) {
                leaves.push_back(spot);
            }
        }
    }
    return leaves;
}

void ForestPlan::placeTriangle(std::size_t owner) {
    QRectF words;
    for (const std::size_t word : graph_.nodes[owner].children) {
        words |= boxes_[word].adjusted(spacing::roofInset, 0, -spacing::roofInset, 0);
    }
    const QPointF tip = bottomOf(boxes_[owner]);
    const double half = std::min(tip.x() - words.left(), words.right() - tip.x());
    QRectF box(tip.x() - half, tip.y(), 2 * half, words.top() - tip.y());
    const auto isInTheWay = [&](const QRectF& other) { return grown(box, -1).intersects(other); };
    if (words.isNull() || std::ranges::any_of(boxes_, isInTheWay)) {
        box = {tip.x() - triangleHeight, tip.y(), 2 * triangleHeight, triangleHeight};
    }
    spots_.push_back({Part::triangle, owner});
    boxes_.push_back(box);
}

void ForestPlan::route() {
    for (std::size_t owner = 0; owner < shown_.size(); ++owner) {
        if (shown_[owner].hidden > 0) {
            QRectF box = stubOf(owner).box;
            boxes_[owner].adjust(box.width() + stubGap, 0, -box.width() - stubGap, 0);
            box.moveCenter(rightOf(boxes_[owner]) + QPointF(stubGap + box.width() / 2, 0));
            spots_.push_back({Part::stub, owner});
            boxes_.push_back(box);
        }
    }
    Router router(boxes_);
    for (Line& line : lines_) {
        figure_.budget().check();
        const QRectF& from = boxes_[line.from];
        const QRectF& to = boxes_[line.to];
        const bool fromJunction = spots_[line.from].part == Part::junction;
        const bool toJunction = spots_[line.to].part == Part::junction;
        std::vector<QPointF> stops{fromJunction ? from.center() : bottomOf(from),
                                   toJunction ? to.center() : topOf(to)};
        line.closesCycle = to.top() <= from.top();
        if (line.closesCycle) {
            // It runs up on the right, or on the left if a stub is there. Both ends have room for that.
            const bool onLeft = shown_[line.to].hidden > 0 || (!fromJunction && shown_[line.from].hidden > 0);
            const QPointF start = onLeft ? leftOf(from) : rightOf(from);
            const QPointF end = onLeft ? leftOf(to) : rightOf(to);
            const QPointF out(onLeft ? -cycleDetour : cycleDetour, 0);
            stops = {start, start + out, end + out, end};
        } else if (joinsTails_ && fromJunction) {
            stops.insert(stops.begin() + 1, from.center() + QPointF(0, jointStem));
        } else if (joinsTails_ && toJunction) {
            // Rival arcs arrive side by side, each with an arrowhead of its own.
            const double reach = from.width() / 2 - spacing::boxGap;
            stops.front().rx() += std::clamp((to.center().x() - from.center().x()) / 2, -reach, reach);
        }
        line.curve = router.route(stops, line.from, line.to);
    }
}

} // namespace chartwright
