// The input as an automaton, with the path of the best parse lit.
#include "engine/deduction/results/best_path.h"
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>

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
        const auto layOut = [&] { return layOutWhole(true); };
        if (lattice_.arcs().size() > mostArcs || lattice_.vertexCount() > mostArcs ||
            !descend({Rung::natural, Rung::tight}, layOut)) {
            // A lattice that is little more than a path is whole in rows, with its weights.
            const bool isSmall = std::exchange(placement_, std::nullopt).has_value();
            setRung(Rung::rearranged);
            if (!layOutRows() &&
                !(isSmall && (room().holds(layOutWhole(false)) || descend({Rung::abbreviated}, layOut)))) {
                placement_.reset();
                setRung(Rung::folded);
                layOutRows();
            }
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const bool isOver = snapshot.step() == recording().end() && viewState.selected == none<ItemId>;
        const Spans spans =
            snapshot.isKnown(snapshot.focus()) && !isOver ? run().spansOf(snapshot.focus()) : Spans();
        const bool showsBest = recording().bestGoal() && snapshot.lookOf(recording().bestGoal()->item).best;
        Diagram diagram(Structure::graph);
        const std::size_t shown = placement_ ? drawWhole(snapshot, spans, showsBest, diagram)
                                             : drawRows(snapshot, spans, showsBest, diagram);
        const bool lacksArcs = shown < lattice_.arcs().size();
        diagram.isFolded = lacksArcs || !omissions().empty();
        diagram.notice = noticeOfOmissions(omissions()) + counted(lattice_.vertexCount(), "state") + " and " +
                         counted(lattice_.arcs().size(), "arc") +
                         (lacksArcs ? ", of which " + std::to_string(shown) + " are shown." : ".") +
                         (showsBest ? " The best parse's path is lit." : "");
        return diagram;
    }

private:
    static constexpr std::size_t mostArcs = 160;
    static constexpr double stateMargin = 12; ///< around the name, both sides together
    static constexpr double finalRim = 5;
    static constexpr double labelNudge = 2;
    static constexpr double rowGap = 6;

    /// An arc of the path that runs along the rows, with the other arcs that leave the same state.
    struct Stretch {
        std::size_t arc;
        std::vector<std::size_t> others; ///< the best first
        std::size_t row = 0;
        double left = 0;
        double right = 0; ///< the middles of its two states
    };

    double labelHeight() const { return rung() == Rung::natural ? 21 : tightBoxHeight; }
    double stateDiameter() const { return rung() == Rung::natural ? 26 : 20; }

    Node nodeOf(Vertex vertex) const {
        const auto finals = lattice_.finals();
        const auto final = std::ranges::find(finals, vertex, &Lattice::Final::vertex);
        const Phrase name =
            lattice_.nameOf(vertex) + (final == finals.end() ? Phrase() : weightOf(final->logWeight));
        const double rim = final == finals.end() ? 0 : finalRim;
        return {
            "v" + std::to_string(vertex),
            {0, 0, std::max(stateDiameter(), type().width(name) + stateMargin) + rim, stateDiameter() + rim},
            final == finals.end() ? Shape::circle : Shape::doubleCircle,
            {Tone::finished},
            {name}};
    }

    Phrase weightOf(double logWeight) const {
        return logWeight == 0 || run().scoring() == Scoring::nodes ? Phrase() : scoreNote(logWeight);
    }

    Phrase wordOf(const Lattice::Arc& arc) const {
        return Phrase(lattice_.wordOf(arc), arc.word == Lattice::noWord ? Face::plain : Face::word) +
               weightOf(arc.logWeight);
    }

    QSizeF layOutWhole(bool leftToRight) {
        GraphSpec spec{.leftToRight = leftToRight,
                       .nodeGap = rung() == Rung::natural ? 8.0 : 4.0,
                       .rankGap = rung() == Rung::natural ? 14.0 : 6.0};
        for (Vertex vertex = 0; vertex < lattice_.vertexCount(); ++vertex) {
            spec.nodes.push_back({nodeOf(vertex).box.size(), true});
        }
        // Parallel arcs share one line, with their labels one under the other.
        std::map<Span, std::size_t> edgeOf;
        slots_.clear();
        for (const Lattice::Arc& arc : lattice_.arcs()) {
            const auto [known, isNew] = edgeOf.try_emplace({arc.from, arc.to}, spec.edges.size());
            if (isNew) {
                spec.edges.push_back({arc.from, arc.to});
            }
            GraphSpec::Edge& edge = spec.edges[known->second];
            edge.weight = std::ranges::count(path_, slots_.size()) > 0 ? 8 : edge.weight;
            slots_.emplace_back(known->second, edge.label.height());
            edge.label = {std::max(edge.label.width(), boxFor(wordOf(arc), true).width()),
                          edge.label.height() + labelHeight()};
        }
        placement_ = layOutGraph(spec, budget());
        clearLabels(*placement_);
        // Graphviz keeps too little room for the labels of loops.
        std::vector<QRectF> placed = placement_->nodes;
        for (QRectF& label : placement_->labels) {
            while (std::ranges::any_of(
                placed, [&](const QRectF& other) { return grown(label, -1).intersects(other); })) {
                label.translate(0, -labelNudge);
            }
            placed.push_back(label);
            placement_->bounds |= label;
        }
        return sizeOnPage(room(), placement_->bounds.size() + QSizeF(spacing::startArrowLength + 1, 1));
    }

    /// With no parse: a path that takes the shortest step each time, and so passes many states.
    std::vector<std::size_t> anyPath(const Groups<VertexId, std::size_t>& leaving) const {
        std::vector<std::size_t> path;
        for (Vertex at = Lattice::start;;) {
            const auto onward = filtered(leaving[VertexId{at}],
                                         [&](std::size_t arc) { return lattice_.arcs()[arc].to > at; });
            if (onward.empty()) {
                return path;
            }
            path.push_back(std::ranges::min(onward, {}, [&](std::size_t arc) {
                return std::pair(lattice_.arcs()[arc].to, -lattice_.arcs()[arc].logWeight);
            }));
            at = lattice_.arcs()[path.back()].to;
        }
    }

    /// An arc that does not end where the path's arc does says where it ends.
    Phrase asideOf(const Stretch& stretch, std::size_t other) const {
        const Lattice::Arc& arc = lattice_.arcs()[other];
        return wordOf(arc) +
               (arc.to == lattice_.arcs()[stretch.arc].to ? "" : " →" + lattice_.nameOf(arc.to));
    }

    /// One path runs through rows like a line of text, with as many other arcs under it as the room holds.
    /// Returns true if those are all.
    bool layOutRows() {
        const Groups<VertexId, std::size_t> leaving(lattice_.vertexCount(), [&](auto add) {
            for (std::size_t arc = 0; arc < lattice_.arcs().size(); ++arc) {
                add(VertexId{lattice_.arcs()[arc].from}, arc);
            }
        });
        std::size_t fullest = 0;
        std::set<Vertex> passed;
        stretches_.clear();
        for (const std::size_t arc : path_.empty() ? anyPath(leaving) : path_) {
            budget().tick();
            Stretch& stretch = stretches_.emplace_back(Stretch{arc});
            if (const Vertex from = lattice_.arcs()[arc].from; passed.insert(from).second) {
                stretch.others =
                    filtered(leaving[VertexId{from}], [&](std::size_t other) { return other != arc; });
            }
            std::ranges::stable_sort(stretch.others, {},
                                     [&](std::size_t other) { return -lattice_.arcs()[other].logWeight; });
            fullest = std::max(fullest, stretch.others.size());
        }
        constexpr double usualHeight = 600;
        const double height = std::isfinite(room().height) ? room().height : usualHeight;
        for (asides_ = std::min<std::size_t>(fullest, 12);; --asides_) {
            const std::size_t rows = wrap();
            rowsOnPage_ = std::min(rows, static_cast<std::size_t>(std::max(height / rowHeight(), 1.0)));
            if (rowsOnPage_ == rows || asides_ <= 1) {
                std::size_t listed = 0;
                for (const Stretch& stretch : stretches_) {
                    listed += 1 + stretch.others.size();
                }
                return rowsOnPage_ == rows && asides_ == fullest && listed >= lattice_.arcs().size();
            }
        }
    }

    double rowHeight() const {
        return tightBoxHeight * static_cast<double>(asides_ + 1) + stateDiameter() / 2 + rowGap;
    }

    /// The other arcs that are shown. If those are not all, the last line says how many are left.
    std::span<const std::size_t> asidesOf(const Stretch& stretch) const {
        return std::span(stretch.others)
            .first(stretch.others.size() > asides_ ? asides_ - 1 : stretch.others.size());
    }

    /// Returns the number of rows.
    std::size_t wrap() {
        constexpr double usualWidth = 1200;
        constexpr double longestLabel = 180;
        const double width = std::isfinite(room().width) ? room().width - 1 : usualWidth;
        std::size_t row = 0;
        double x = 0;
        for (Stretch& stretch : stretches_) {
            budget().tick();
            const Lattice::Arc& arc = lattice_.arcs()[stretch.arc];
            const double from = nodeOf(arc.from).box.width() / 2;
            const double to = nodeOf(arc.to).box.width() / 2;
            const double label =
                largestOf(asidesOf(stretch), std::max(boxFor(wordOf(arc), true).width(), 36.0),
                          [&](std::size_t other) { return boxFor(asideOf(stretch, other)).width(); });
            const double length = from + std::min(label, longestLabel) + to;
            if (x > 0 && x + length + to > width) {
                ++row;
                x = 0;
            }
            stretch.row = row;
            stretch.left = x == 0 ? from + (row == 0 ? spacing::startArrowLength : 0) : x;
            x = stretch.right = stretch.left + length;
            rowWidth_ = &stretch == stretches_.data() ? x + to : std::max(rowWidth_, x + to);
        }
        return row + 1;
    }

    std::size_t addState(Vertex vertex, QPointF centre, const Spans& spans, Diagram& diagram) const {
        const bool bounds =
            std::ranges::any_of(spans, [&](Span span) { return span.start == vertex || span.end == vertex; });
        Node node = nodeOf(vertex);
        node.box.moveCenter(centre);
        node.look.accent = bounds ? Accent::current : Accent::none;
        return diagram.add(std::move(node));
    }

    static void addEntry(std::size_t state, Diagram& diagram) {
        const QPointF entry = leftOf(diagram.nodes[state].box);
        diagram.add(Link{straight(entry - QPointF(spacing::startArrowLength, 0), entry), {}, true});
    }

    Node labelFor(std::size_t index, const Phrase& text, const QRectF& box, const Snapshot& snapshot,
                  bool isBest) const {
        const Lattice::Arc& arc = lattice_.arcs()[index];
        Node label{.name = "arc" + std::to_string(index),
                   .box = box,
                   .lines = {cutToWidth(type(), text, box.width(), isBest)}};
        if (const auto word = words_.find({{arc.from, arc.to}, lattice_.wordOf(arc)});
            word != words_.end() && snapshot.isKnown(word->second)) {
            label.item = word->second;
            label.look.selected = snapshot.lookOf(label.item).selected;
            label.look.accent = snapshot.step() > 1 ? snapshot.lookOf(label.item).accent : Accent::none;
        }
        label.look.best = isBest;
        return label;
    }

    static void addArc(Node label, Curve curve, std::size_t from, std::size_t to, Diagram& diagram) {
        Look look = label.look;
        look.accent = look.best && look.accent == Accent::none ? Accent::premise : look.accent;
        diagram.add(Link{std::move(curve), look, true, from, to, diagram.add(std::move(label))});
    }

    // These two return the number of arcs that they show.

    std::size_t drawWhole(const Snapshot& snapshot, const Spans& spans, bool showsBest,
                          Diagram& diagram) const {
        for (Vertex vertex = 0; vertex < lattice_.vertexCount(); ++vertex) {
            addState(vertex, placement_->nodes[vertex].center(), spans, diagram);
        }
        for (std::size_t index = 0; index < slots_.size(); ++index) {
            const Lattice::Arc& arc = lattice_.arcs()[index];
            const auto [edge, offset] = slots_[index];
            QRectF box = placement_->labels[edge].translated(0, offset);
            box.setHeight(labelHeight());
            addArc(labelFor(index, wordOf(arc), grown(box, -1), snapshot,
                            showsBest && std::ranges::count(path_, index) > 0),
                   placement_->edges[edge], arc.from, arc.to, diagram);
        }
        addEntry(Lattice::start, diagram);
        return slots_.size();
    }

    std::size_t drawRows(const Snapshot& snapshot, const Spans& spans, bool showsBest,
                         Diagram& diagram) const {
        if (stretches_.empty()) {
            addEntry(addState(Lattice::start, {}, spans, diagram), diagram);
            return 0;
        }
        // The page follows the step along the path, which goes from left to right.
        const auto reached = std::ranges::find_if(stretches_, [&](const Stretch& stretch) {
            return spans.empty() || lattice_.arcs()[stretch.arc].to >= spans.back().end;
        });
        const std::size_t page =
            (reached == stretches_.end() ? stretches_.back() : *reached).row / rowsOnPage_;
        diagram.reserve({0, 0, rowWidth_, rowHeight() * static_cast<double>(rowsOnPage_)});
        std::set<std::size_t> shown;
        std::set<std::string> names;
        std::size_t from = noNode;
        for (const Stretch& stretch : stretches_) {
            if (stretch.row / rowsOnPage_ != page) {
                continue;
            }
            const Lattice::Arc& arc = lattice_.arcs()[stretch.arc];
            const double y =
                rowHeight() * static_cast<double>(stretch.row % rowsOnPage_) + tightBoxHeight + 1;
            if (from == noNode || (&stretch - 1)->row != stretch.row) {
                from = addState(arc.from, {stretch.left, y}, spans, diagram);
            }
            if (&stretch == stretches_.data()) {
                addEntry(from, diagram);
            }
            const std::size_t to = addState(arc.to, {stretch.right, y}, spans, diagram);
            const QPointF start = rightOf(diagram.nodes[from].box);
            const QPointF end = leftOf(diagram.nodes[to].box);
            QRectF box(start.x(), y - 1 - tightBoxHeight, end.x() - start.x(), tightBoxHeight);
            addArc(labelFor(stretch.arc, wordOf(arc), box, snapshot, showsBest && !path_.empty()),
                   straight(start, end), std::exchange(from, to), to, diagram);
            shown.insert(stretch.arc);
            box.moveTop(y + 3);
            for (const std::size_t other : asidesOf(stretch)) {
                diagram.add(labelFor(other, asideOf(stretch, other), box, snapshot, false));
                shown.insert(other);
                box.translate(0, tightBoxHeight);
            }
            if (const auto rest = std::span(stretch.others).subspan(asidesOf(stretch).size());
                !rest.empty()) {
                diagram.add(Node{.box = box,
                                 .lines = {Phrase(briefSurplus(rest.size()), Face::note)},
                                 .hint = joined(rest | std::views::take(30), "\n", [&](std::size_t other) {
                                     return asideOf(stretch, other).bareText();
                                 })});
            }
        }
        // A state stands at the end of one row and at the start of the next, and a path may go round a cycle.
        for (Node& node : diagram.nodes) {
            node.name = names.insert(node.name).second ? node.name : "";
        }
        return shown.size();
    }

    const Lattice& lattice_;
    std::vector<std::size_t> path_;
    std::map<std::pair<Span, std::string>, ItemId> words_;

    std::optional<GraphPlacement> placement_;
    /// For each arc, its edge and where in the label.
    std::vector<std::pair<std::size_t, double>> slots_;

    // In place of those.
    std::vector<Stretch> stretches_;
    std::size_t asides_ = 0; ///< the lines under a row
    std::size_t rowsOnPage_ = 1;
    double rowWidth_ = 0;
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
