// The packed forest. Every item stands once, over its words; where it has rival derivations, each is a dot.
#include "widgets/figures/forest/forest_plan.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class ForestFigure final : public Figure {
public:
    explicit ForestFigure(Subject subject)
        : Figure(std::move(subject)), fadesRest_(options()[styleOption] == ForestStyle::best),
          selection_(*this, none<ItemId>) {
        setMarksBest(fadesRest_ || (run().isWeighted() && recording().derivationCount() != "1"));
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        if (!plan_ || opened_ != viewState.opened) {
            opened_ = viewState.opened;
            plan_.emplace(*this, selection_.select(viewState));
            aside_.reset();
        }
        const ItemId selected = viewState.selected;
        if (!snapshot.isKnown(selected) || plan_->shows(selected) ||
            run().kindOf(selected) != ItemKind::constituent) {
            return drawPlan(*plan_, selection_.notice(), snapshot);
        }
        if (!aside_ || !aside_->shows(selected)) {
            const ForestSelection under(*this, selected);
            asideNotice_ = under.notice();
            aside_.emplace(*this, under.select(viewState));
        }
        return drawPlan(*aside_, asideNotice_, snapshot);
    }

private:
    using Part = ForestPlan::Part;

    Look inStyle(Look look) const {
        look.faded = fadesRest_ && !look.best;
        return look;
    }

    /// An alternative is there once all its arcs are.
    std::optional<Look> lookOf(const ShownItem& item, std::size_t way, const Snapshot& snapshot) const {
        const Alternative& alternative = item.alternatives[way];
        Look look = snapshot.lookOf(alternative.arcs.front());
        look.rival = way;
        for (const ArcId arc : alternative.arcs) {
            if (!snapshot.isKnown(arc)) {
                return std::nullopt;
            }
            look.best = look.best && snapshot.lookOf(arc).best;
        }
        return inStyle(look);
    }

    std::optional<Node> nodeOf(const ForestPlan& plan, std::size_t index, const Snapshot& snapshot) const {
        const ForestPlan::Spot& spot = plan.spots()[index];
        const ShownItem& shown = plan.shown()[spot.owner];
        const QRectF& box = plan.boxOf(index);
        if (spot.part == Part::word) {
            return Node{"w" + std::to_string(spot.way),
                        box,
                        Shape::text,
                        {},
                        {wordAt(static_cast<Vertex>(spot.way))}};
        }
        if (!snapshot.isKnown(shown.item) && run().kindOf(shown.item) != ItemKind::word) {
            return std::nullopt;
        }
        if (spot.part == Part::junction) {
            const auto look = lookOf(shown, spot.way, snapshot);
            const std::string name = nodeName(shown.item) + "-" + std::to_string(spot.way);
            return look ? std::optional(Node{name, box, Shape::dot, *look}) : std::nullopt;
        }
        if (spot.part == Part::triangle) {
            return Node{nodeName(shown.item) + "-roof", box, Shape::triangle};
        }
        Node node =
            spot.part == Part::stub
                ? plan.stubOf(spot.owner)
                : snapshot.node(shown.item, plan.labelOf(shown.item, scoreNote(shown.item, snapshot.step())));
        node.box = box;
        node.look = spot.part == Part::stub ? node.look : inStyle(node.look);
        return node;
    }

    Diagram drawPlan(const ForestPlan& plan, const std::string& notice, const Snapshot& snapshot) const {
        Diagram diagram(Structure::graph);
        std::vector<std::size_t> drawn(plan.spots().size(), noNode);
        for (std::size_t spot = 0; spot < drawn.size(); ++spot) {
            diagram.reserve(plan.boxOf(spot));
            if (auto node = nodeOf(plan, spot, snapshot)) {
                drawn[spot] = diagram.add(std::move(*node));
            }
            diagram.isFolded = diagram.isFolded || plan.spots()[spot].part == Part::stub;
        }
        for (const ForestPlan::Line& line : plan.lines()) {
            diagram.reserve(grown(extentOf(line.curve), spacing::hairline));
            const auto look = lookOf(plan.shown()[line.owner], line.way, snapshot);
            if (!look) {
                continue;
            }
            Link link{line.curve, *look, line.closesCycle, drawn[line.from], drawn[line.to]};
            if (plan.joinsTails()) {
                std::ranges::reverse(link.curve);
                std::swap(link.from, link.to);
                link.arrow = line.from == line.owner;
            }
            diagram.add(std::move(link));
        }
        diagram.notice = notice;
        if (diagram.isFolded && notice.empty()) {
            diagram.notice =
                "The best parse of a large forest. Click a +n to open the next rival derivation.";
        }
        return diagram;
    }

    bool fadesRest_;
    ForestSelection selection_;
    std::map<std::string, std::size_t> opened_;
    std::optional<ForestPlan> plan_;
    /// For a selected item that the plan does not show.
    std::optional<ForestPlan> aside_;
    std::string asideNotice_;
};

} // namespace

View forestView() {
    return {"Forest",
            "All parses in one graph; rival derivations of an item hang from dots",
            Place::result,
            {styleOption, withDefault(weightsOption, false), spansOption, withDefault(dottedOption, false),
             bestOption, posteriorOption, mostNodesOption, rootOption, collapseOption, highlightOption},
            makeFigure<ForestFigure>};
}

} // namespace chartwright
