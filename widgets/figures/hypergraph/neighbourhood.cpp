#include "widgets/figures/hypergraph/neighbourhood.h"

#include <algorithm>

namespace chartwright {
namespace {

class Neighbourhood {
public:
    Neighbourhood(const Figure& figure, const Snapshot& snapshot)
        : figure_(figure), snapshot_(snapshot), focus_(snapshot.focus()) {}

    Diagram draw() && {
        diagram_.structure = Structure::graph;
        Node centre = itemNode(focus_);
        centre.box.moveCenter({0, 0});
        centre_ = diagram_.add(std::move(centre));
        // The same frame for every item, so that the centre stays put.
        diagram_.reserve(centredAt({0, 0}, {3 * labelRoom + 4 * reach, frameHeight}));
        drawSide(figure_.recording().forest().arcsInto(focus_), true);
        drawSide(figure_.recording().arcsFrom(focus_), false);
        diagram_.focus = diagram_.nodes[centre_].box;
        return std::move(diagram_);
    }

private:
    static constexpr double labelRoom = 230;
    static constexpr double reach = 34;
    static constexpr double frameHeight = 330;
    static constexpr double labelMargin = 12;
    static constexpr double itemGap = 5;
    static constexpr double arcGap = 12;       ///< between the items of one arc and the next, on top of that
    static constexpr double junctionLead = 26; ///< from the dot of a use to its head
    static constexpr double hookRadius = 14;

    Node itemNode(ItemId item) const {
        Node node = snapshot_.node(item, {});
        node.lines = figure_.type().wrapped(figure_.titleOf(item) + figure_.scoreNote(item, snapshot_.step()),
                                            labelRoom - labelMargin, figure_.becomesBold(item));
        node.box.setSize(figure_.type().boxFor(node.lines, figure_.becomesBold(item)));
        return node;
    }

    /// The earliest arcs, with this step's and the best one among them.
    std::vector<ArcId> choose(std::span<const ArcId> known, std::size_t room) const {
        std::vector<ArcId> arcs(known.begin(),
                                known.begin() + static_cast<std::ptrdiff_t>(std::min(room, known.size())));
        const auto score = figure_.trace().scoreAt(focus_, snapshot_.step());
        std::size_t slot = arcs.size();
        for (const ArcId wanted :
             {known.empty() ? none<ArcId> : known.back(), score ? score->arc : none<ArcId>}) {
            if (std::ranges::binary_search(known, wanted) && std::ranges::find(arcs, wanted) == arcs.end()) {
                arcs[--slot] = wanted;
            }
        }
        return arcs;
    }

    /// Adds the nodes in a column at x, from y down; returns their indices and moves y on.
    std::vector<std::size_t> stack(std::vector<Node> nodes, ArcId arc, bool isLeft, double& y,
                                   Diagram& side) const {
        std::vector<std::size_t> indices;
        for (Node& node : nodes) {
            const double inner = labelRoom / 2 + 2 * reach;
            node.box.moveTo(isLeft ? -inner - node.box.width() : inner, y);
            node.name = nodeName(arc) + "-" + std::to_string(indices.size());
            y += node.box.height() + itemGap;
            indices.push_back(side.add(std::move(node)));
        }
        y += arcGap;
        return indices;
    }

    void drawSide(std::span<const ArcId> all, bool isLeft) {
        const std::string key = (isLeft ? "into-" : "from-") + nodeName(focus_);
        const auto known = snapshot_.knownOf(all);
        const auto arcs = choose(known, 3 + 6 * snapshot_.timesOpened(key));

        Diagram side;
        double y = 0;
        const auto junctions = vectorOf(arcs, [&](ArcId arc) {
            return std::pair(arc, isLeft ? drawDerivation(arc, y, side) : drawUse(arc, y, side));
        });
        if (known.size() > arcs.size()) {
            stack({stub(figure_.type(), key,
                        "+" + counted(known.size() - arcs.size(), isLeft ? "more way" : "more use"))},
                  none<ArcId>, isLeft, y, side);
        }
        const std::size_t first = diagram_.nodes.size();
        diagram_.include(side, {0, -std::min((y - (itemGap + arcGap)) / 2, frameHeight / 2)},
                         isLeft ? "l" : "r");
        const QRectF centre = diagram_.nodes[centre_].box;
        for (const auto& [arc, junction] : junctions) {
            const QPointF joint = diagram_.nodes[first + junction].box.center();
            diagram_.add(isLeft ? Link{sideways(joint, leftOf(centre)), snapshot_.lookOf(arc), true,
                                       first + junction, centre_}
                                : Link{sideways(rightOf(centre), joint), snapshot_.lookOf(arc), false,
                                       centre_, first + junction});
        }
    }

    std::size_t addJunction(ArcId arc, QPointF at, Diagram& side) const {
        return side.add(Node{nodeName(arc), centredAt(at, junctionSize), Shape::dot, snapshot_.lookOf(arc)});
    }

    std::size_t drawDerivation(ArcId arc, double& y, Diagram& side) const {
        auto tails = vectorOf(figure_.graph().tails(arc), [&](ItemId tail) { return itemNode(tail); });
        if (tails.empty()) {
            tails.push_back(sourceNode({QPointF(), sourceSize}));
        }
        const double top = y;
        const auto indices = stack(std::move(tails), arc, true, y, side);
        const QPointF joint(-labelRoom / 2 - reach, (top + y - (itemGap + arcGap)) / 2);
        const std::size_t junction = addJunction(arc, joint, side);
        for (const std::size_t tail : indices) {
            side.add(Link{sideways(rightOf(side.nodes[tail].box), joint), snapshot_.lookOf(arc), false, tail,
                          junction});
        }
        return junction;
    }

    /// The other tails stand above the head, and hook round into the junction.
    std::size_t drawUse(ArcId arc, double& y, Diagram& side) const {
        auto items = filtered(figure_.graph().tails(arc), [this](ItemId tail) { return tail != focus_; });
        items.push_back(figure_.graph().head(arc));
        auto nodes = vectorOf(items, [this](ItemId item) { return itemNode(item); });
        const auto indices = stack(std::move(nodes), arc, false, y, side);
        const QPointF head = leftOf(side.nodes[indices.back()].box);
        const QPointF joint = head - QPointF(junctionLead, 0);
        const std::size_t junction = addJunction(arc, joint, side);
        side.add(Link{straight(joint, head), snapshot_.lookOf(arc), true, junction, indices.back()});
        for (const std::size_t tail : std::span(indices).first(indices.size() - 1)) {
            const QPointF start = leftOf(side.nodes[tail].box);
            side.add(Link{rounded({start, {joint.x(), start.y()}, joint}, hookRadius), snapshot_.lookOf(arc),
                          false, tail, junction});
        }
        return junction;
    }

    const Figure& figure_;
    const Snapshot& snapshot_;
    ItemId focus_;
    Diagram diagram_;
    std::size_t centre_ = 0;
};

} // namespace

Node sourceNode(const QRectF& box) {
    return {"source", box, Shape::box, {}, {"s"}};
}

Diagram drawNeighbourhood(const Figure& figure, const Snapshot& snapshot) {
    return snapshot.isKnown(snapshot.focus()) ? Neighbourhood(figure, snapshot).draw() : Diagram();
}

} // namespace chartwright
