// The chart: passive edges above the words, active edges below them. They are arcs where there is room.
#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/chart/edge_bars.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

class ChartFigure final : public Figure {
public:
    explicit ChartFigure(Subject subject) : Figure(std::move(subject)), words_(wordItemsOf(*this)) {
        requireSpans();
        bool hasGaps = false;
        for (const ItemId item : graph().items()) {
            budget().tick();
            const std::size_t spans = run().spansOf(item).size();
            const ItemKind kind = run().kindOf(item);
            if (spans > 0 && (kind != ItemKind::word || words_.empty()) &&
                (kind != ItemKind::partial || showsDotted_)) {
                items_.push_back(item);
                hasGaps = hasGaps || (spans > 1 && !words_.empty());
            }
        }
        const bool isBounded = std::isfinite(room().height);
        const bool isSmall = items_.size() + run().lattice().vertexCount() <= (isBounded ? 600 : 170);
        if (!isSmall || !descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated}, [&] {
                return sizeOnPage(room(),
                                  hasGaps ? bars_.emplace(*this, words_, items_).size() : layOutArcs());
            })) {
            setRung(Rung::folded);
            bars_.emplace(*this, words_, items_);
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        Diagram diagram = bars_ ? bars_->draw(snapshot) : drawArcs(snapshot);
        diagram.notice = noticeOfOmissions(omissions()) + diagram.notice;
        diagram.isFolded = !diagram.notice.empty();
        return diagram;
    }

private:
    static constexpr double cornerRadius = 16;

    struct Edge {
        ItemId item;
        Span span;
        bool isBelow;
        QRectF box;
        /// Its label stands between this vertex and the next, where no other arc comes down.
        Vertex column = span.start + (std::max(span.end - span.start, 1U) - 1) / 2;

        /// The columns in which it takes a lane.
        Span columns() const { return span.start == span.end ? Span{column, column + 1} : span; }
    };

    /// How many lanes are taken over each word.
    using Skyline = std::vector<std::size_t>;

    /// For the legs on both sides of a label.
    double legRoom() const { return rung() == Rung::natural ? 22 : 12; }
    double vertexRadius() const { return rung() < Rung::rearranged ? 9 : 8; }

    QSizeF layOutArcs() {
        edges_ = vectorOf(items_, [&](ItemId item) {
            const QSizeF size = boxFor(item, edgeLabelOf(*this, item, widestScoreNote(item)));
            return Edge{item,
                        *reachOf(run(), item),
                        run().kindOf(item) == ItemKind::partial,
                        {0, 0, size.width(), std::min(size.height(), laneHeightOn(rung()) - 2)}};
        });
        std::ranges::stable_sort(edges_, {},
                                 [](const Edge& edge) { return edge.span.end - edge.span.start; });
        const QSizeF size = placeEdges();
        if (rung() < Rung::rearranged || size.height() <= room().height) {
            return size;
        }
        shareOutLoops(
            static_cast<std::size_t>(std::ceil((size.height() - room().height) / laneHeightOn(rung()))));
        return placeEdges();
    }

    /// Where active edges of no width pile up at a vertex, the last of them go to its other side.
    void shareOutLoops(std::size_t surplus) {
        Skyline loads(run().lattice().vertexCount());
        for (const Edge& edge : edges_) {
            for (Vertex at = edge.columns().start; edge.isBelow && at < edge.columns().end; ++at) {
                ++loads[at];
            }
        }
        const std::size_t highest = std::ranges::max(loads);
        for (Edge& edge : edges_ | std::views::reverse) {
            if (const Vertex at = edge.span.start; edge.isBelow && at == edge.span.end && at > 0 &&
                                                   loads[at] + surplus > highest &&
                                                   loads[at - 1] + 1 < loads[at]) {
                --loads[at];
                ++loads[--edge.column];
            }
        }
    }

    QSizeF placeEdges() {
        placeVertices();
        std::array<Skyline, 2> skylines{Skyline(xs_.size()), Skyline(xs_.size())};
        for (Edge& edge : edges_) {
            assignLane(edge, skylines.at(edge.isBelow ? 1 : 0));
        }
        const ViewState atEnd{never};
        return drawArcs(Snapshot(*this, atEnd)).bounds.size();
    }

    void placeVertices() {
        const double narrowestColumn = rung() < Rung::rearranged ? 44 : 30;
        const double wordMargin = 2 * vertexRadius() + (rung() < Rung::rearranged ? 6 : 1);
        std::vector<double> widths(run().lattice().vertexCount(), narrowestColumn);
        for (Vertex at = 0; at < words_.size(); ++at) {
            widths[at] = std::max(widths[at], boxFor(wordAt(at), true).width() + wordMargin);
        }
        for (const Edge& edge : edges_) {
            double& width = widths[edge.column];
            width = std::max(width, edge.box.width() + legRoom());
        }
        xs_ = {0};
        for (const double width : widths) {
            xs_.push_back(xs_.back() + width);
        }
    }

    void assignLane(Edge& edge, Skyline& skyline) const {
        const double least = xs_[edge.column] + legRoom() / 2;
        const double most = xs_[edge.column + 1] - legRoom() / 2 - edge.box.width();
        const double atVertex = edge.column < edge.span.start ? most : least;
        edge.box.moveLeft(edge.span.start == edge.span.end ? atVertex : (least + most) / 2);
        const auto first = skyline.begin() + edge.columns().start;
        const auto last = skyline.begin() + edge.columns().end;
        const std::size_t lane = *std::max_element(first, last) + 1;
        std::fill(first, last, lane);
        const double height = spacing::boxGap + laneHeightOn(rung()) * static_cast<double>(lane);
        edge.box.moveTop((edge.isBelow ? height : -height) - edge.box.height() / 2);
    }

    Diagram drawArcs(const Snapshot& snapshot) const {
        Diagram diagram;
        const std::vector<std::size_t> vertices = drawWords(snapshot, diagram);
        for (const Edge& edge : edges_) {
            diagram.reserve(edge.box);
            if (snapshot.isKnown(edge.item)) {
                drawEdge(snapshot, edge, vertices, diagram);
            }
        }
        return diagram;
    }

    /// Returns the nodes of the vertices.
    std::vector<std::size_t> drawWords(const Snapshot& snapshot, Diagram& diagram) const {
        std::vector<std::size_t> vertices;
        for (Vertex at = 0; at < run().lattice().vertexCount(); ++at) {
            const Phrase number(run().lattice().nameOf(at), Face::note);
            const double diameter = std::max(2 * vertexRadius(), type().width(number) + spacing::boxGap);
            vertices.push_back(diagram.nodes.size());
            diagram.add(Node{.name = "v" + std::to_string(at),
                             .box = centredAt({xs_[at], 0}, {diameter, 2 * vertexRadius()}),
                             .shape = Shape::circle,
                             .lines = {number},
                             .isPinned = words_.empty()});
            if (at < words_.size()) {
                const QRectF box = centredAt({(xs_[at] + xs_[at + 1]) / 2, 0}, boxFor(wordAt(at), true));
                const bool isItem = snapshot.isKnown(words_[at]);
                Node word = isItem ? snapshot.node(words_[at], wordAt(at), box)
                                   : Node{.box = box, .look = {Tone::quiet}, .lines = {wordAt(at)}};
                word.name = "w" + std::to_string(at);
                word.isPinned = true;
                diagram.add(std::move(word));
            }
        }
        return vertices;
    }

    void drawEdge(const Snapshot& snapshot, const Edge& edge, std::span<const std::size_t> vertices,
                  Diagram& diagram) const {
        const Node node = snapshot.node(
            edge.item, edgeLabelOf(*this, edge.item, scoreNote(edge.item, snapshot.step())), edge.box);
        const double foot = edge.isBelow ? vertexRadius() : -vertexRadius();
        const double y = edge.box.center().y();
        const double start = xs_[edge.span.start];
        const double end = xs_[edge.span.end];
        const std::size_t label = diagram.add(node);
        const QPointF side = edge.column < edge.span.start ? rightOf(edge.box) : leftOf(edge.box);
        diagram.add(Link{rounded({{start, foot}, {start, y}, side}, cornerRadius), node.look, false,
                         vertices[edge.span.start], label});
        if (end > start) {
            diagram.add(Link{rounded({rightOf(edge.box), {end, y}, {end, foot}}, cornerRadius), node.look,
                             false, label, vertices[edge.span.end]});
        }
    }

    bool showsDotted_ = options()[dottedOption];
    std::vector<ItemId> words_; ///< of a sentence
    std::vector<ItemId> items_; ///< those that are edges
    std::optional<EdgeBars> bars_;
    std::vector<Edge> edges_;
    std::vector<double> xs_;
};

} // namespace

View chartView() {
    return {"Chart",
            "Passive edges above the words, active edges below",
            Place::work,
            {weightsOption, dottedOption, boxesOption, marksOption, highlightOption},
            makeFigure<ChartFigure>,
            hasPositions};
}

} // namespace chartwright
