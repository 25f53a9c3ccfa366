// The input as an automaton, with the path of the best parse lit.
#include "engine/deduction/results/best_path.h"
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

class LatticeFigure final : public Figure {
public:
    explicit LatticeFigure(Subject subject) : Figure(std::move(subject)), lattice_(run().lattice()) {
        requireSpans();
        setMarksBest(true);
        if (const auto derivation = recording().derivation(0, budget())) {
            path_ = pathOf(run(), *derivation);
        }
        for (const ItemId item : graph().items()) {
            budget().tick();
            if (run().kindOf(item) == ItemKind::word && run().spansOf(item).size() == 1) {
                words_[{run().spansOf(item)[0], run().labelOf(item).bareText()}] = item;
            }
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const bool isOver = snapshot.step() == recording().end() && viewState.selected == none<ItemId>;
        const Spans spans =
            snapshot.isKnown(snapshot.focus()) && !isOver ? run().spansOf(snapshot.focus()) : Spans();
        // The page follows the step along the best path, which goes from left to right.
        const auto reached = std::ranges::count_if(path_, [&](std::size_t arc) {
            return !spans.empty() && lattice_.arcs()[arc].to <= spans[0].start;
        });
        if (const Vertex first =
                pageStart(static_cast<Vertex>(reached), static_cast<Vertex>(path_.size()), pageSize);
            !placement_ || first != first_) {
            layOut(first);
        }
        const bool showsBest = recording().bestGoal() && snapshot.lookOf(recording().bestGoal()->item).best;
        Diagram diagram(Structure::graph);
        for (const Vertex vertex : vertices_) {
            const bool bounds = std::ranges::any_of(
                spans, [&](Span span) { return span.start == vertex || span.end == vertex; });
            Node node = nodeOf(vertex);
            node.box = placement_->nodes[diagram.nodes.size()];
            node.look.accent = bounds ? Accent::current : Accent::none;
            diagram.add(std::move(node));
        }
        for (std::size_t i = 0; i < arcs_.size(); ++i) {
            drawArc(i, snapshot, showsBest && std::ranges::count(path_, arcs_[i]) > 0, diagram);
        }
        if (nodeOfVertex_.contains(Lattice::start)) {
            const QPointF entry = leftOf(placement_->nodes[nodeOfVertex_.at(Lattice::start)]);
            diagram.add(Link{straight(entry - QPointF(spacing::startArrowLength, 0), entry), {}, true});
        }
        diagram.isFolded = arcs_.size() < lattice_.arcs().size();
        diagram.notice =
            counted(lattice_.vertexCount(), "state") + " and " + counted(lattice_.arcs().size(), "arc") +
            (diagram.isFolded ? ", of which " + std::to_string(arcs_.size()) + " are shown." : ".") +
            (showsBest ? " The best parse's path is lit." : "");
        return diagram;
    }

private:
    static constexpr Vertex pageSize = 80;
    static constexpr std::size_t mostArcs = 160;
    static constexpr double labelHeight = 21;
    static constexpr double stateDiameter = 26;
    static constexpr double stateMargin = 12; ///< around the name, both sides together
    static constexpr double finalRim = 5;
    static constexpr double labelNudge = 2;

    Node nodeOf(Vertex vertex) const {
        const auto finals = lattice_.finals();
        const auto final = std::ranges::find(finals, vertex, &Lattice::Final::vertex);
        const Phrase name =
            lattice_.nameOf(vertex) + (final == finals.end() ? Phrase() : weightOf(final->logWeight));
        const double rim = final == finals.end() ? 0 : finalRim;
        return {"v" + std::to_string(vertex),
                {0, 0, std::max(stateDiameter, type().width(name) + stateMargin) + rim, stateDiameter + rim},
                final == finals.end() ? Shape::circle : Shape::doubleCircle,
                {Tone::finished},
                {name}};
    }

    Phrase weightOf(double logWeight) const {
        return logWeight == 0 || run().scoring() == Scoring::nodes ? Phrase() : scoreNote(logWeight);
    }

    Phrase labelOf(const Lattice::Arc& arc) const {
        return Phrase(lattice_.wordOf(arc), arc.word == Lattice::noWord ? Face::plain : Face::word) +
               weightOf(arc.logWeight);
    }

    /// A page of the best path, and as much around it as can be read.
    void chooseArcs(Vertex first) {
        std::set<std::size_t> chosen;
        std::set<Vertex> reached{path_.empty() || first == 0 ? Lattice::start
                                                             : lattice_.arcs()[path_[first]].from};
        const auto choose = [&](std::size_t arc) {
            chosen.insert(arc);
            reached.insert({lattice_.arcs()[arc].from, lattice_.arcs()[arc].to});
        };
        std::ranges::for_each(path_ | std::views::drop(first) | std::views::take(pageSize), choose);
        const std::size_t room = lattice_.arcs().size() <= mostArcs ? mostArcs : chosen.size() + mostArcs / 3;
        for (std::size_t known = SIZE_MAX; std::exchange(known, chosen.size()) != chosen.size();) {
            const std::vector<Vertex> from(reached.begin(), reached.end());
            for (std::size_t arc = 0; arc < lattice_.arcs().size() && chosen.size() < room; ++arc) {
                budget().tick();
                if (lattice_.arcs().size() <= mostArcs ||
                    std::ranges::binary_search(from, lattice_.arcs()[arc].from)) {
                    choose(arc);
                }
            }
        }
        arcs_.assign(chosen.begin(), chosen.end());
        vertices_.assign(reached.begin(), reached.end());
    }

    void layOut(Vertex first) {
        chooseArcs(first);
        GraphSpec spec{.nodeGap = 8, .rankGap = 14};
        nodeOfVertex_.clear();
        for (const Vertex vertex : vertices_) {
            nodeOfVertex_[vertex] = spec.nodes.size();
            spec.nodes.push_back({nodeOf(vertex).box.size(), true});
        }
        // Parallel arcs share one line, with their labels one under the other.
        std::map<Span, std::size_t> edgeOf;
        slots_.clear();
        for (const std::size_t index : arcs_) {
            const Lattice::Arc& arc = lattice_.arcs()[index];
            const auto [known, isNew] = edgeOf.try_emplace({arc.from, arc.to}, spec.edges.size());
            if (isNew) {
                spec.edges.push_back({nodeOfVertex_[arc.from], nodeOfVertex_[arc.to]});
            }
            GraphSpec::Edge& edge = spec.edges[known->second];
            slots_.emplace_back(known->second, edge.label.height());
            edge.label = {std::max(edge.label.width(), type().boxFor(labelOf(arc), true).width()),
                          edge.label.height() + labelHeight};
            edge.weight = std::ranges::count(path_, index) > 0 ? 8 : edge.weight;
        }
        placement_ = layOutGraph(spec, budget());
        first_ = first;
        // Graphviz keeps too little room for the labels of loops.
        std::vector<QRectF> placed = placement_->nodes;
        for (QRectF& label : placement_->labels) {
            while (std::ranges::any_of(
                placed, [&](const QRectF& other) { return grown(label, -1).intersects(other); })) {
                label.translate(0, -labelNudge);
            }
            placed.push_back(label);
        }
    }

    void drawArc(std::size_t i, const Snapshot& snapshot, bool isBest, Diagram& diagram) const {
        const Lattice::Arc& arc = lattice_.arcs()[arcs_[i]];
        const auto [edge, offset] = slots_[i];
        QRectF box = placement_->labels[edge].translated(0, offset);
        box.setHeight(labelHeight);
        Node label{.name = "arc" + std::to_string(arcs_[i]), .box = grown(box, -1), .lines = {labelOf(arc)}};
        if (const auto word = words_.find({{arc.from, arc.to}, lattice_.wordOf(arc)});
            word != words_.end() && snapshot.isKnown(word->second)) {
            label.item = word->second;
            label.look.selected = snapshot.lookOf(label.item).selected;
            label.look.accent = snapshot.step() > 1 ? snapshot.lookOf(label.item).accent : Accent::none;
        }
        label.look.best = isBest;
        Look look = label.look;
        look.accent = isBest && look.accent == Accent::none ? Accent::premise : look.accent;
        const std::size_t labelled = diagram.add(std::move(label));
        diagram.add(Link{placement_->edges[edge], look, true, nodeOfVertex_.at(arc.from),
                         nodeOfVertex_.at(arc.to), labelled});
    }

    const Lattice& lattice_;
    std::vector<std::size_t> path_;
    std::map<std::pair<Span, std::string>, ItemId> words_;

    Vertex first_ = 0;
    std::vector<Vertex> vertices_;
    std::vector<std::size_t> arcs_;
    std::vector<std::pair<std::size_t, double>>
        slots_; ///< for each of those, its edge and where in the label
    std::map<Vertex, std::size_t> nodeOfVertex_;
    std::optional<GraphPlacement> placement_;
};

} // namespace

View latticeView() {
    return {"Lattice",
            "The input as an automaton, with the path of the best parse lit",
            Place::result,
            {weightsOption},
            makeFigure<LatticeFigure>,
            readsAutomaton};
}

} // namespace chartwright
