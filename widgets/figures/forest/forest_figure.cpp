// The packed forest. Every item stands once, over its words; where it has rival derivations, each is a dot.
#include "widgets/figures/forest/choices.h"
#include "widgets/figures/forest/forest_plan.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/step/step_frame.h"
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

    /// False if it is too large, would be a tangle, or would lack a word.
    bool isReadable() {
        const auto all = selection_.selectAll();
        return all && !hasLooseWords() && fit(*all) && onPage(room()).holds(plan_->bounds().size()) &&
               plan_->crossings() <= (isPrinted() ? mostPrintedCrossings : mostCrossings);
    }

    Diagram draw(const ViewState& viewState) override {
        if (!plan_) {
            fit(selection_.select({}));
        }
        const Snapshot snapshot(*this, viewState);
        if (opened_ != viewState.opened) {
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

    static constexpr std::size_t mostCrossings = 16;
    /// On paper no hovering helps to follow a line.
    static constexpr std::size_t mostPrintedCrossings = 6;

    bool fit(const std::vector<ShownItem>& items) {
        return descend({Rung::natural, Rung::tight, Rung::abbreviated},
                       [&] { return plan_.emplace(*this, items).bounds().size(); });
    }

    bool hasLooseWords() const {
        if (!selection_.showsPieces() || !run().lattice().isSentence()) {
            return false;
        }
        std::size_t covered = 0;
        for (const Goal& root : selection_.roots()) {
            for (const Span span : run().spansOf(root.item)) {
                covered += span.end - span.start;
            }
        }
        return covered < run().lattice().arcs().size();
    }

    static std::string junctionName(const ShownItem& item, std::size_t way) {
        return nodeName(item.item) + "-" + std::to_string(way);
    }

    /// Of the node or dot under the pointer: for each shown item in its derivation, the alternative. Below
    /// the top, that is the first one that has been found.
    std::map<std::size_t, std::size_t> hoveredDerivation(const ForestPlan& plan,
                                                         const Snapshot& snapshot) const {
        const std::string& hovered = snapshot.viewState().hovered;
        if (hovered.empty()) {
            return {};
        }
        const auto firstFound = [&](std::size_t owner) {
            const ShownItem& item = plan.shown()[owner];
            std::size_t way = 0;
            while (way < item.alternatives.size() && !lookOf(item, way, snapshot)) {
                ++way;
            }
            return std::pair(owner, way);
        };
        std::vector<std::pair<std::size_t, std::size_t>> stack;

        for (const ForestPlan::Spot& spot : plan.spots()) {
            const ShownItem& item = plan.shown()[spot.owner];
            if (spot.part == Part::item && nodeName(item.item) == hovered) {
                stack.push_back(firstFound(spot.owner));
            } else if (spot.part == Part::junction && junctionName(item, spot.way) == hovered) {
                stack.emplace_back(spot.owner, spot.way);
            }
        }
        std::map<std::size_t, std::size_t> ways;
        while (!stack.empty()) {
            const auto [owner, way] = takeLast(stack);
            const auto& alternatives = plan.shown()[owner].alternatives;
            if (ways.emplace(owner, way).second && way < alternatives.size()) {
                for (const ItemId child : alternatives[way].children) {
                    stack.push_back(firstFound(plan.spotOf(child)));
                }
            }
        }
        return ways;
    }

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
            return Node{.name = "w" + std::to_string(spot.way),
                        .box = box,
                        .lines = {wordAt(static_cast<Vertex>(spot.way))},
                        .isPinned = true};
        }
        if (!snapshot.isKnown(shown.item) && run().kindOf(shown.item) != ItemKind::word) {
            return std::nullopt;
        }
        if (spot.part == Part::junction) {
            const auto look = lookOf(shown, spot.way, snapshot);
            const Node dot{.name = junctionName(shown, spot.way),
                           .box = box,
                           .shape = Shape::dot,
                           .look = look.value_or(Look()),
                           .isHoverable = true};
            return look ? std::optional(dot) : std::nullopt;
        }
        if (spot.part == Part::triangle) {
            return Node{nodeName(shown.item) + "-roof", box, Shape::triangle};
        }
        Node node =
            spot.part == Part::stub
                ? plan.stubOf(spot.owner)
                : snapshot.node(shown.item, plan.labelOf(shown.item, scoreNote(shown.item, snapshot.step())));
        node.box = box;
        node.isPinned = spot.part == Part::item && run().kindOf(shown.item) == ItemKind::word;
        node.isHoverable = spot.part == Part::item && !shown.alternatives.empty();
        node.look = spot.part == Part::stub ? node.look : inStyle(node.look);
        return node;
    }

    Diagram drawPlan(const ForestPlan& plan, const std::string& notice, const Snapshot& snapshot) const {
        Diagram diagram(Structure::graph);
        diagram.reserve(plan.bounds());
        const auto lit = hoveredDerivation(plan, snapshot);
        const auto light = [&](Look& look, std::size_t owner, std::optional<std::size_t> way) {
            const bool isLit = lit.contains(owner) && way.value_or(lit.at(owner)) == lit.at(owner);
            if (!lit.empty()) {
                look = isLit ? Look{look.tone, way ? Accent::premise : look.accent, false, look.best,
                                    look.selected}
                             : Look{.tone = look.tone, .faded = true};
            }
        };
        std::vector<std::size_t> drawn(plan.spots().size(), noNode);
        for (std::size_t spot = 0; spot < drawn.size(); ++spot) {

            if (auto node = nodeOf(plan, spot, snapshot)) {
                const auto [part, owner, way] = plan.spots()[spot];
                light(node->look, owner, part == Part::junction ? std::optional(way) : std::nullopt);
                drawn[spot] = diagram.add(std::move(*node));
            }
            diagram.isFolded = diagram.isFolded || plan.spots()[spot].part == Part::stub;
        }
        for (const ForestPlan::Line& line : plan.lines()) {

            const auto look = lookOf(plan.shown()[line.owner], line.way, snapshot);
            if (!look) {
                continue;
            }
            Link link{line.curve, *look, line.closesCycle, drawn[line.from], drawn[line.to]};
            light(link.look, line.owner, line.way);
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

std::unique_ptr<Figure> makeStyledForest(Subject subject) {
    const ForestStyle style = subject.options[styleOption];
    if (style != ForestStyle::choices) {
        auto graph = std::make_unique<ForestFigure>(subject);
        // Only the graph has dotted items, and can do without a best parse. Only printed choices tell which
        // of the best parses takes which rival.
        const bool numbersParses = subject.isPrinted && subject.options[bestOption] > 1;
        if (style != ForestStyle::automatic || subject.options[dottedOption] ||
            graph->isAsked(mostNodesOption) || !subject.recording->best().isDefined() ||
            (!numbersParses && graph->isReadable())) {
            return graph;
        }
    }
    return subject.isPrinted ? makeRivalsFigure(std::move(subject)) : makeChoicesFigure(std::move(subject));
}

std::unique_ptr<Figure> makeForestFigure(Subject subject) {
    // The leaves of an IRTG's forest are rules, and not words.
    return subject.recording->run().grammar().formalism() == Formalism::irtg
               ? underWords(std::move(subject), makeStyledForest)
               : makeStyledForest(std::move(subject));
}

} // namespace

View forestView() {
    return {"Forest",
            "All parses in one picture: a graph, or a tree with a switch at each choice",
            Place::result,
            {styleOption, withDefault(weightsOption, false), spansOption, withDefault(dottedOption, false),
             bestOption, posteriorOption, mostNodesOption, rootOption, collapseOption, marksOption,
             boxesOption, highlightOption},
            makeForestFigure};
}

} // namespace chartwright
