// The chart: passive edges as arcs above the words, active edges below them.
#include "engine/deduction/results/fragments.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class ChartFigure final : public Figure {
public:
    explicit ChartFigure(Subject subject) : Figure(std::move(subject)) {
        requireSpans();
        sortItems();
        chooseEdges();
        placeVertices();
        for (Edge& edge : edges_) {
            assignLane(edge, skylines_.at(edge.isBelow ? 1 : 0));
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        Diagram diagram;
        drawWords(snapshot, diagram);
        for (const Edge& edge : edges_) {
            diagram.reserve(edge.box);
            if (snapshot.isKnown(edge.item)) {
                drawEdge(snapshot, edge, diagram);
            }
        }
        if (isFolded_) {
            drawFoldedPart(snapshot, diagram);
        }
        return diagram;
    }

private:
    static constexpr std::size_t mostEdges = 150;
    static constexpr std::size_t spotlightLanes = 4;
    static constexpr double laneHeight = 26;
    static constexpr double vertexRadius = 9;
    static constexpr double narrowestColumn = 44;
    static constexpr double wordMargin = 6;       ///< both sides together
    static constexpr double shortEdgeMargin = 22; ///< for the legs of an edge over one word
    static constexpr double longEdgeMargin = 18;
    static constexpr double cornerRadius = 16;
    static constexpr double partCornerRadius = 10;

    struct Edge {
        ItemId item;
        Span span;
        bool isBelow;
        QRectF box;
    };

    /// How many lanes are taken over each word.
    using Skyline = std::vector<std::size_t>;

    /// An item with a gap is drawn over all that it encloses.
    std::optional<Span> extentOf(ItemId item) const {
        const Spans spans = run().spansOf(item);
        if (spans.empty()) {
            return std::nullopt;
        }
        return Span{std::min(spans.front().start, spans.back().end),
                    std::max(spans.front().start, spans.back().end)};
    }

    Phrase labelOf(ItemId item, const Phrase& score) const {
        const Spans spans = run().spansOf(item);
        const bool spanIsPlain = spans.size() == 1 && spans[0].start <= spans[0].end;
        return (spanIsPlain ? run().labelOf(item) : run().nameOf(item)) +
               (run().kindOf(item) == ItemKind::constituent ? score : Phrase());
    }

    Edge edgeOf(ItemId item) const {
        return {item, *extentOf(item), run().kindOf(item) == ItemKind::partial,
                QRectF(QPointF(), boxFor(item, labelOf(item, widestScoreNote(item))))};
    }

    void sortItems() {
        const Lattice& lattice = run().lattice();
        const bool isSentence = lattice.isSentence();
        words_.resize(isSentence ? lattice.arcs().size() : 0, none<ItemId>);
        startingAt_.resize(lattice.vertexCount());
        for (const ItemId item : graph().items()) {
            budget().tick();
            const auto span = extentOf(item);
            const ItemKind kind = run().kindOf(item);
            if (span && isSentence && kind == ItemKind::word) {
                words_[span->start] = item;
            } else if (span && (kind != ItemKind::partial || options()[dottedOption])) {
                startingAt_[span->start].push_back(item);
                // An item with a gap has a longer label and more lines, and many of them enclose the same
                // words.
                edgeCount_ += run().spansOf(item).size() > 1 ? 4 : 1;
            }
        }
    }

    /// A large chart keeps the constituents of the best parse, and then others that are in some parse.
    void chooseEdges() {
        isFolded_ = edgeCount_ > mostEdges;
        if (isFolded_ && recording().forest().empty()) {
            for (const ItemId fragment : fewestFragments(run())) {
                for (const Derivation::Node& node : recording().derivationAt(fragment, never).nodes) {
                    shown_.insert(node.item);
                }
            }
        }
        std::vector<ItemId> chosen;
        std::vector<ItemId> useful;
        for (const auto& items : startingAt_) {
            for (const ItemId item : items) {
                const bool isPassive = run().kindOf(item) != ItemKind::partial;
                if (!isFolded_ || (isPassive && (recording().isInBestParse(item) || shown_.contains(item)))) {
                    chosen.push_back(item);
                } else if (isPassive && recording().forest().isUseful(item)) {
                    useful.push_back(item);
                }
            }
        }
        if (chosen.size() + useful.size() <= mostEdges / 2) {
            chosen.insert(chosen.end(), useful.begin(), useful.end());
        }
        shown_ = {chosen.begin(), chosen.end()};
        for (const ItemId item : shown_) {
            budget().tick();
            edges_.push_back(edgeOf(item));
        }
        std::ranges::stable_sort(edges_, {},
                                 [](const Edge& edge) { return edge.span.end - edge.span.start; });
    }

    /// A label stands between two neighbouring vertices, where no other arc comes down.
    static Vertex columnOf(Span span) { return span.start + (std::max(span.end - span.start, 1U) - 1) / 2; }

    void placeVertices() {
        const Lattice& lattice = run().lattice();
        std::vector<double> widths(lattice.vertexCount(), narrowestColumn);
        for (Vertex at = 0; at < words_.size(); ++at) {
            widths[at] =
                std::max(widths[at], type().boxFor(wordAt(at), true).width() + 2 * vertexRadius + wordMargin);
        }
        for (const Edge& edge : edges_) {
            double& width = widths[columnOf(edge.span)];
            width =
                std::max(width, edge.box.width() + (edge.span.end - edge.span.start == 1 ? shortEdgeMargin
                                                                                         : longEdgeMargin));
        }
        xs_ = {0};
        for (const double width : widths) {
            xs_.push_back(xs_.back() + width);
        }
        skylines_.fill(Skyline(widths.size(), 0));
    }

    void assignLane(Edge& edge, Skyline& skyline) const {
        const Vertex column = columnOf(edge.span);
        const double middle = (xs_[column] + xs_[column + 1]) / 2;
        const double left = edge.span.start == edge.span.end ? 0 : middle - edge.box.width() / 2;
        edge.box.moveLeft(std::max(left, xs_[edge.span.start] + shortEdgeMargin / 2));
        // In a folded chart a label may be wider than its arc.
        const auto reach = std::ranges::lower_bound(xs_, edge.box.right()) - xs_.begin();
        const auto first = skyline.begin() + edge.span.start;
        const auto last =
            skyline.begin() + std::clamp<std::ptrdiff_t>(reach, edge.span.end, std::ssize(skyline));
        const std::size_t lane = *std::max_element(first, last) + 1;
        std::fill(first, last, lane);
        const double height = spacing::boxGap + laneHeight * static_cast<double>(lane);
        edge.box.moveTop((edge.isBelow ? height : -height) - edge.box.height() / 2);
    }

    void drawWords(const Snapshot& snapshot, Diagram& diagram) const {
        for (Vertex at = 0; at < run().lattice().vertexCount(); ++at) {
            const Phrase number(run().lattice().nameOf(at), Face::note);
            const double diameter = std::max(2 * vertexRadius, type().width(number) + spacing::boxGap);
            diagram.add(Node{"v" + std::to_string(at),
                             centredAt({xs_[at], 0}, {diameter, 2 * vertexRadius}),
                             Shape::circle,
                             {},
                             {number}});
            if (at < words_.size()) {
                const QRectF box =
                    centredAt({(xs_[at] + xs_[at + 1]) / 2, 0}, type().boxFor(wordAt(at), true));
                const bool isItem = snapshot.isKnown(words_[at]);
                Node word = isItem ? snapshot.node(words_[at], wordAt(at), box)
                                   : Node{.box = box, .look = {Tone::quiet}, .lines = {wordAt(at)}};
                word.name = "w" + std::to_string(at);
                diagram.add(std::move(word));
            }
        }
    }

    void drawEdge(const Snapshot& snapshot, const Edge& edge, Diagram& diagram) const {
        const Node node =
            snapshot.node(edge.item, labelOf(edge.item, scoreNote(edge.item, snapshot.step())), edge.box);
        const double foot = edge.isBelow ? vertexRadius : -vertexRadius;
        const double y = edge.box.center().y();
        const double start = xs_[edge.span.start];
        const double end = xs_[edge.span.end];
        if (const Spans spans = run().spansOf(edge.item); spans.size() > 1 && run().lattice().isSentence()) {
            drawParts(spans, foot, node, diagram);
            return;
        }
        diagram.add(Link{rounded({{start, foot}, {start, y}, leftOf(edge.box)}, cornerRadius), node.look});
        if (end > edge.box.right()) {
            diagram.add(Link{rounded({rightOf(edge.box), {end, y}, {end, foot}}, cornerRadius), node.look});
        } else if (end > start) {
            diagram.add(Link{straight({end, edge.box.center().y() - foot}, {end, foot}), node.look});
        }
        diagram.add(node);
    }

    /// An arc over each span, and a faint line across each gap. The label hides what passes under it.
    void drawParts(const Spans& spans, double foot, const Node& label, Diagram& diagram) const {
        const double y = label.box.center().y();
        double reached = xs_[spans[0].start];
        for (const Span& span : spans) {
            const double start = xs_[span.start];
            const double end = xs_[span.end];
            const double corner = std::min(partCornerRadius, (end - start) / 2);
            if (&span != spans.data()) {
                diagram.add(Link{straight({reached, y}, {start + corner, y}), {.tone = Tone::quiet}});
            }
            diagram.add(Link{start == end
                                 ? straight({start, foot}, {start, y})
                                 : rounded({{start, foot}, {start, y}, {end, y}, {end, foot}}, corner),
                             label.look});
            reached = end - corner;
        }
        diagram.add(label);
    }

    /// Below the words: a stub for the edges from each vertex, the edges of this step, and those opened.
    void drawFoldedPart(const Snapshot& snapshot, Diagram& diagram) const {
        Skyline skyline(xs_.size() - 1, 1);
        std::set<ItemId> added;
        const auto addBelow = [&](ItemId item) {
            const bool isEdge = extentOf(item) && (words_.empty() || run().kindOf(item) != ItemKind::word);
            if (!isEdge || shown_.contains(item) || !added.insert(item).second) {
                return;
            }
            Edge edge = edgeOf(item);
            edge.isBelow = true;
            assignLane(edge, skyline);
            drawEdge(snapshot, edge, diagram);
        };
        const auto spotlight = snapshot.spotlight();
        std::ranges::for_each(spotlight | std::views::take(spotlightLanes), addBelow);
        const double depth = laneHeight * (spotlightLanes + 2);
        diagram.reserve({0, 0, xs_.back(), depth});
        std::ranges::fill(skyline, spotlightLanes + 1);

        std::size_t hiddenInAll = 0;
        for (Vertex at = 0; at < startingAt_.size(); ++at) {
            const std::string key = "from-" + std::to_string(at);
            const auto known = snapshot.knownOf(startingAt_[at]);
            std::size_t room = 8 * snapshot.timesOpened(key);
            for (const ItemKind kind : {ItemKind::constituent, ItemKind::partial}) {
                for (auto item = known.begin(); item != known.end() && room > 0; ++item) {
                    if (run().kindOf(*item) == kind && !shown_.contains(*item)) {
                        addBelow(*item);
                        --room;
                    }
                }
            }
            const auto isHere = [&](ItemId item) { return std::ranges::binary_search(known, item); };
            const auto hidden = known.size() -
                                static_cast<std::size_t>(std::ranges::count_if(added, isHere)) -
                                static_cast<std::size_t>(std::ranges::count_if(edges_, isHere, &Edge::item));
            hiddenInAll += hidden;
            if (hidden > 0) {
                Node more = stub(type(), key, briefSurplus(hidden));
                more.box.moveCenter({(xs_[at] + xs_[at + 1]) / 2, spacing::boxGap + laneHeight});
                diagram.add(std::move(more));
            }
        }
        diagram.isFolded = true;
        diagram.notice = counted(hiddenInAll, "edge is", "edges are") +
                         " folded away; the edges of this step are below the words.";
    }

    std::vector<ItemId> words_; ///< of a sentence
    std::vector<std::vector<ItemId>> startingAt_;
    std::size_t edgeCount_ = 0;
    bool isFolded_ = false;
    std::set<ItemId> shown_;
    std::vector<Edge> edges_;
    std::vector<double> xs_;
    std::array<Skyline, 2> skylines_;
};

} // namespace

View chartView() {
    return {"Chart",
            "Passive edges above the words, active edges below",
            Place::work,
            {weightsOption, dottedOption, highlightOption},
            makeFigure<ChartFigure>,
            hasPositions};
}

} // namespace chartwright
