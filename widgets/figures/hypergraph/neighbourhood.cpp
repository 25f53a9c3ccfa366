#include "widgets/figures/hypergraph/neighbourhood.h"

#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/step/step_frame.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

namespace chartwright {
namespace {

constexpr double fanRowHeight = 23;
constexpr double fanGap = 46; ///< between two columns, with the junctions in it

/// What lies to one side of an item, as a tree in columns, so that no lines cross. An item may stand in it
/// twice, but is followed only once.
class Fan {
public:
    /// To the left lie the derivations, and to the right the uses.
    Fan(const Figure& figure, const Snapshot& snapshot, ItemId root, bool isLeft, double labelRoom)
        : figure_(figure), snapshot_(snapshot), isLeft_(isLeft), labelRoom_(labelRoom), twigs_{{root}} {}

    /// Takes arcs, the nearest first, as long as they fit. `followed` holds the items that need no following.
    void grow(double width, std::size_t rows, std::set<ItemId>& followed) {

        // One row is kept for the root's stub.
        const std::size_t usable = rows - (arcsOf(twigs_[0].item).size() > 1 ? 1 : 0);
        for (std::deque<std::size_t> queue{0}; !queue.empty(); queue.pop_front()) {
            const std::size_t at = queue.front();
            const auto arc = nextArcOf(twigs_[at]);
            const std::size_t first = twigs_.size();

            if (!arc || !add(at, *arc, width, usable)) {
                continue;
            }
            for (std::size_t twig = isLeft_ ? first : twigs_.size() - 1; twig < twigs_.size(); ++twig) {
                if (twigs_[twig].item != none<ItemId> && followed.insert(twigs_[twig].item).second) {
                    queue.push_back(twig);
                }
            }
            // Breadth comes before depth at the root, as far as half of the rows.
            queue.insert(at == 0 && 2 * rows_ < rows ? queue.begin() + 1 : queue.end(), at);
        }
        // What the stub has opened need not fit.
        for (std::size_t more = 6 * snapshot_.timesOpened(key()); more > 0 && hiddenAt(twigs_[0]) > 0;
             --more) {
            add(0, *nextArcOf(twigs_[0]), width, SIZE_MAX);
        }
    }

    std::size_t rows() const { return rows_ + (hiddenAt(twigs_[0]) > 0 && !twigs_[0].forks.empty() ? 1 : 0); }

    /// Beside the root, which is this node of the diagram, and with its middle at the same height.
    void draw(std::size_t root, Diagram& diagram) {
        const QRectF centre = diagram.nodes[root].box;
        const double sign = isLeft_ ? -1 : 1;
        // The edge of each column that is turned to the root.
        std::vector<double> xs{0, (isLeft_ ? centre.left() : centre.right()) + sign * fanGap};
        for (const double width : widths_) {
            xs.push_back(xs.back() + sign * (width + fanGap));
        }
        for (Twig& twig : twigs_ | std::views::drop(1) | std::views::reverse) {
            twig.rows = std::max<std::size_t>(twig.rows, 1);
            twigs_[twig.parent].rows += twig.rows;
        }
        twigs_[0].top = centre.center().y() - fanRowHeight * static_cast<double>(rows()) / 2;
        twigs_[0].drawn = root;
        for (Twig& twig : twigs_) {
            double y = twig.top;
            for (const Fork& fork : twig.forks) {
                for (Twig& child : std::span(twigs_).subspan(fork.first, fork.count)) {
                    child.top = std::exchange(y, y + fanRowHeight * static_cast<double>(child.rows));
                    child.node.box.moveCenter(
                        {xs[child.depth] + sign * child.node.box.width() / 2, (child.top + y) / 2});
                    child.drawn = diagram.add(child.node);
                }
                drawFork(twig, fork, xs[twig.depth + 1], diagram);
            }
            if (const std::size_t hidden = hiddenAt(twig); hidden > 0 && twig.depth == 0) {
                Node more =
                    stub(figure_.type(), key(), "+" + counted(hidden, isLeft_ ? "more way" : "more use"));
                more.box.moveCenter({xs[1] + sign * more.box.width() / 2, y + fanRowHeight / 2});
                diagram.add(std::move(more));
            } else if (hidden > 0) {
                markUnfinished(twig, hidden, diagram);
            }
        }
    }

    /// The item in a box of one line, or the source for none.
    Node nodeOf(ItemId item) const {
        if (item == none<ItemId>) {
            return sourceNode({0, 0, sourceSize.width(), fanRowHeight - 5});
        }
        const Phrase score = figure_.run().kindOf(item) == ItemKind::constituent
                                 ? figure_.scoreNote(item, snapshot_.step())
                                 : Phrase();
        const bool bold = figure_.becomesBold(item);
        const Phrase name = figure_.titleOf(item);
        const Phrase label = figure_.type().width(name + score, bold) <= labelRoom_
                                 ? name + score
                                 : cutBeforeIndex(figure_.type(), name, labelRoom_, bold);
        return snapshot_.node(item, label, {QPointF(), figure_.boxFor(item, label) + QSizeF(2, 1)});
    }

private:
    /// An arc, with its other items: the tails or, to the right, the other tails and then the head.
    struct Fork {
        ArcId arc;
        std::size_t first;
        std::size_t count;
    };

    struct Twig {
        ItemId item;
        std::size_t parent = 0;
        std::size_t depth = 0;
        bool isAside = false; ///< another tail of a use
        Node node;
        std::vector<Fork> forks;
        std::size_t rows = 0;
        double top = 0;
        std::size_t drawn = noNode;
    };

    std::string key() const { return (isLeft_ ? "into-" : "from-") + nodeName(twigs_[0].item); }

    std::span<const ArcId> arcsOf(ItemId item) const {
        if (item == none<ItemId>) {
            return {};
        }
        const Recording& recording = figure_.recording();
        return snapshot_.knownOf(isLeft_ ? recording.forest().arcsInto(item) : recording.arcsFrom(item));
    }

    std::size_t hiddenAt(const Twig& twig) const {
        return twig.isAside ? 0 : arcsOf(twig.item).size() - twig.forks.size();
    }

    /// This step's arc, the one that gives the item its score, one of the best parse, and then the earliest.
    std::optional<ArcId> nextArcOf(const Twig& twig) const {
        const auto arcs = arcsOf(twig.item);
        const auto isLeftOver = [&](ArcId arc) {
            return std::ranges::count(twig.forks, arc, &Fork::arc) == 0;
        };
        if (twig.forks.size() == arcs.size()) {
            return std::nullopt;
        }
        if (figure_.trace().addedAt(arcs.back()) == snapshot_.step() && isLeftOver(arcs.back())) {
            return arcs.back();
        }
        if (const auto score = figure_.trace().scoreAt(twig.item, snapshot_.step());
            score && std::ranges::binary_search(arcs, score->arc) && isLeftOver(score->arc)) {
            return score->arc;
        }
        if (snapshot_.lookOf(twig.item).best) {
            const auto best = std::ranges::find_if(
                arcs, [&](ArcId arc) { return figure_.recording().isInBestParse(arc) && isLeftOver(arc); });
            if (best != arcs.end()) {
                return *best;
            }
        }
        return *std::ranges::find_if(arcs, isLeftOver);
    }

    /// False if there is no room for it.
    bool add(std::size_t at, ArcId arc, double width, std::size_t rows) {
        const auto tails = figure_.graph().tails(arc);
        std::vector<ItemId> items(tails.begin(), tails.end());
        if (!isLeft_) {
            items.erase(std::ranges::find(items, twigs_[at].item));
            items.push_back(figure_.graph().head(arc));
        } else if (items.empty()) {
            items.push_back(none<ItemId>);
        }
        const std::size_t moreRows = items.size() - (twigs_[at].forks.empty() ? 1 : 0);
        if (rows_ + moreRows > rows) {
            return false;
        }
        const std::size_t depth = twigs_[at].depth;
        std::vector<Node> nodes = vectorOf(items, [&](ItemId item) { return nodeOf(item); });
        std::vector<double> widths = widths_;
        widths.resize(std::max(widths.size(), depth + 1));
        widths[depth] = largestOf(nodes, widths[depth], [](const Node& node) { return node.box.width(); });
        if (depth > 0 && std::accumulate(widths.begin(), widths.end(),
                                         fanGap * static_cast<double>(widths.size())) > width) {
            return false;
        }
        widths_ = widths;
        rows_ += moreRows;
        twigs_[at].forks.push_back({arc, twigs_.size(), items.size()});
        for (std::size_t i = 0; i < items.size(); ++i) {
            twigs_.push_back(
                {items[i], at, depth + 1, !isLeft_ && i + 1 < items.size(), std::move(nodes[i])});
        }
        return true;
    }

    /// To the right, the other tails stand above the head and hook round into the junction.
    void drawFork(const Twig& twig, const Fork& fork, double x, Diagram& diagram) const {
        constexpr double lead = 19; // from the column to the dot
        Look look = snapshot_.lookOf(fork.arc);
        const auto others = std::span(twigs_).subspan(fork.first, fork.count);
        const QRectF own = diagram.nodes[twig.drawn].box;
        const auto join = [&](QPointF from, QPointF to, double bendsFrom, double bendsTo) {
            // It bends only in the gap between the columns, where nothing is in the way.
            const QPointF first(std::max(from.x(), bendsFrom), from.y());
            const QPointF second(std::min(to.x(), bendsTo), to.y());
            Curve curve = straight(from, first);
            for (const Curve& part : {sideways(first, second), straight(second, to)}) {
                curve.insert(curve.end(), part.begin() + 1, part.end());
            }
            return curve;
        };
        const double near = isLeft_ ? x + fanGap : x - fanGap;
        const QRectF last = others.back().node.box;
        const double y =
            isLeft_ ? (others.front().node.box.center().y() + last.center().y()) / 2 : last.center().y();
        if (fork.count == 1) {
            diagram.add(isLeft_ ? Link{join(rightOf(last), leftOf(own), x, near - 8), look, true,
                                       others[0].drawn, twig.drawn}
                                : Link{join(rightOf(own), leftOf(last), near, x - 8), look, true, twig.drawn,
                                       others[0].drawn});
            return;
        }
        const QPointF joint(isLeft_ ? x + lead - 3 : x - lead, y);
        const std::size_t dot = diagram.add(Node{.name = nodeName(fork.arc),
                                                 .box = centredAt(joint, junctionSize),
                                                 .shape = Shape::dot,
                                                 .look = look,
                                                 .isHoverable = true});
        look.selected = snapshot_.viewState().hovered == nodeName(fork.arc);
        if (isLeft_) {
            diagram.add(Link{join(joint, leftOf(own), joint.x(), near - 8), look, true, dot, twig.drawn});
        } else {
            diagram.add(Link{join(rightOf(own), joint, near, joint.x() - 4), look, false, twig.drawn, dot});
            diagram.add(Link{straight(joint, leftOf(last)), look, true, dot, others.back().drawn});
        }
        for (const Twig& tail : others.first(isLeft_ ? fork.count : fork.count - 1)) {
            const QPointF start = isLeft_ ? rightOf(tail.node.box) : leftOf(tail.node.box);
            diagram.add(
                Link{isLeft_ ? sideways(start, joint) : rounded({start, {joint.x(), start.y()}, joint}, 12),
                     look, false, tail.drawn, dot});
        }
    }

    /// A dotted line leaves an item that has more to this side than is shown.
    void markUnfinished(const Twig& twig, std::size_t hidden, Diagram& diagram) const {
        Node& node = diagram.nodes[twig.drawn];
        node.hint = counted(hidden, isLeft_ ? "more way" : "more use");
        if (twig.forks.empty() && figure_.run().kindOf(twig.item) != ItemKind::word) {
            const QPointF end = isLeft_ ? leftOf(node.box) : rightOf(node.box);
            diagram.add(Link{straight(end, end + QPointF(isLeft_ ? -12 : 12, 0)), {Tone::ghost}});
        }
    }

    const Figure& figure_;
    const Snapshot& snapshot_;
    bool isLeft_;
    double labelRoom_;
    std::vector<Twig> twigs_; ///< a parent before its children
    std::vector<double> widths_;
    std::size_t rows_ = 1;
};

/// The items of this step, and then those that the parser found just before.
std::vector<ItemId> centresOf(const Snapshot& snapshot) {
    constexpr std::uint32_t mostEarlier = 60;
    std::vector<ItemId> centres = snapshot.spotlight();
    const std::uint32_t last = indexOf(snapshot.focus());
    for (std::uint32_t back = 1; snapshot.isUnderWay() && !snapshot.isKnown(snapshot.selected()) &&
                                 back <= std::min(last, mostEarlier);
         ++back) {
        centres.push_back(ItemId{last - back});
    }
    return centres;
}

} // namespace

Node sourceNode(const QRectF& box) {
    return {"source", box, Shape::box, {}, {"s"}};
}

Diagram drawNeighbourhood(const Figure& figure, const Snapshot& snapshot) {
    constexpr double tail = 14; // for a dotted line
    const Room& room = figure.room();
    const double width = std::clamp(std::isfinite(room.width) ? room.width - 1 : 1100, 390.0, 4000.0);
    const double labelRoom =
        std::min({(width - 2 * (fanGap + tail)) / 3 - spacing::padding.width(), width / 4, 320.0});
    const double box = labelRoom + spacing::padding.width();

    // Once it is found, the root stands at the end of the line of words.
    const auto& goal = figure.recording().bestGoal();
    Node top = goal ? snapshot.node(goal->item, cutBeforeIndex(figure.type(), figure.titleOf(goal->item),
                                                               labelRoom, true))
                    : Node();
    const QSizeF topSize = goal ? figure.boxFor(top.lines[0], true) : QSizeF(0, 0);
    const StepFrame words(figure, width - topSize.width() - spacing::termGap);
    const double band = std::max(words.height(), topSize.height() + spacing::boxGap);
    const double height =
        std::clamp(std::isfinite(room.height) ? room.height - band - 1 : 400, 3 * fanRowHeight, 1500.0);

    // The middle stays put from step to step. It lies to the right, since a new item has derivations but no
    // uses yet. At the end, a root leaves all the room to its derivations.
    const bool hasFocus = snapshot.isKnown(snapshot.focus());
    const bool isRoot =
        hasFocus && !snapshot.isUnderWay() && figure.recording().arcsFrom(snapshot.focus()).empty();
    const double right = isRoot ? box / 2 : std::max(0.3 * width, 1.5 * box + fanGap + tail);
    Diagram diagram(Structure::graph);
    diagram.reserve({right - width, -height / 2, width, height});

    std::set<ItemId> shown;
    std::array<double, 2> taken{}; // above and below the middle
    QRectF focus;
    const std::vector<ItemId> spotlight = snapshot.spotlight();
    for (const ItemId item : hasFocus ? centresOf(snapshot) : std::vector<ItemId>()) {
        const std::size_t side = taken[0] < taken[1] ? 0 : 1;
        // The step's other items keep a row each, as far as half of the room.
        const std::size_t waiting =
            filtered(spotlight, [&](ItemId other) { return other != item && !shown.contains(other); }).size();
        const double kept = (fanRowHeight + spacing::boxGap) * std::ceil(static_cast<double>(waiting) / 2);
        const double free =
            shown.empty() ? std::max(height - 2 * kept, height / 2) : height / 2 - taken.at(side);
        const auto rows =
            static_cast<std::size_t>(std::max((shown.empty() ? free : free - kept) / fanRowHeight, 1.0));
        if (free < fanRowHeight * (std::ranges::count(spotlight, item) > 0 ? 1 : 2) || shown.contains(item)) {
            continue;
        }
        Fan before(figure, snapshot, item, true, labelRoom);
        Fan after(figure, snapshot, item, false, labelRoom);
        Node centre = before.nodeOf(item);
        std::set<ItemId> derived = shown;
        std::set<ItemId> used = shown;
        derived.insert(item);
        used.insert(item);
        before.grow(width - right - centre.box.width() / 2 - tail, rows, derived);
        after.grow(right - centre.box.width() / 2 - tail, rows, used);
        const double needed = fanRowHeight * static_cast<double>(std::max(before.rows(), after.rows()));
        if (shown.empty()) {
            centre.box.moveCenter({0, 0});
            focus = centre.box;
            taken.fill(needed / 2 + spacing::boxGap);
        } else {
            centre.box.moveCenter({0, (side == 0 ? -1 : 1) * (taken.at(side) + needed / 2)});
            taken.at(side) += needed + spacing::boxGap;
        }
        const std::size_t root = diagram.add(std::move(centre));
        before.draw(root, diagram);
        after.draw(root, diagram);
        std::ranges::transform(diagram.nodes, std::inserter(shown, shown.end()), &Node::item);
    }
    if (std::isinf(room.height) && figure.isPrinted() && !snapshot.isUnderWay()) {
        diagram.bounds.setTop(-taken[0] - spacing::boxGap);
    }
    top.box = {QPointF(right - topSize.width(), diagram.bounds.top() - band), topSize};
    diagram = words.withWords(std::move(diagram), snapshot);
    diagram.reserve({right - width, top.box.top(), width, band});
    if (goal && snapshot.isKnown(goal->item) && !shown.contains(goal->item)) {
        top.name = "root";
        diagram.add(std::move(top));
    }
    std::set<std::string> names;
    for (Node& node : diagram.nodes) {
        node.name = names.insert(node.name).second ? node.name : "";
    }
    diagram.focus = focus;
    return diagram;
}

} // namespace chartwright
