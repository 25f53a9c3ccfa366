// The hypergraph: the source node, the items, and B-arcs whose tails join in a dot.
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/hypergraph/neighbourhood.h"
#include "widgets/figures/hypergraph/tracks.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

#include <cmath>

namespace chartwright {
namespace {

class HypergraphFigure final : public Figure {
public:
    explicit HypergraphFigure(Subject subject) : Figure(std::move(subject)) {
        const bool onlyUseful = options()[usefulOption] && !recording().forest().empty();
        for (const ItemId item : graph().items()) {
            if (!onlyUseful || recording().forest().isUseful(item)) {
                if (items_.size() > mostNodes) {
                    return;
                }
                nodeOf_[item] = items_.size();
                items_.push_back(item);
            }
        }
        spec_.nodes.resize(items_.size());
        for (const ItemId item : items_) {
            for (const ArcId arc : recording().forest().arcsInto(item)) {
                addArc(arc);
            }
        }
        if (spec_.nodes.size() > mostNodes || spec_.edges.size() > 2 * mostNodes) {
            return;
        }
        try {
            if (descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated},
                        [&] { return sizeOnPage(room(), layOut()); })) {
                return;
            }
        } catch (const Cancelled&) {
            throw;
        } catch (const Error& error) {
            failure_ = std::string(error.what()) + ", so this is";
        }
        placement_.reset();
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        if (placement_) {
            Diagram diagram = drawWhole(snapshot);
            std::vector<std::string> omitted = omissions();
            std::ranges::replace(omitted, "spans", "spans of active edges");
            diagram.notice = noticeOfOmissions(omitted);
            diagram.isFolded = !diagram.notice.empty();
            diagram.notice += isOnTracks_ ? "An arrow from nowhere comes from the source s." : "";
            return diagram;
        }
        setRung(Rung::tight);
        Diagram diagram = drawNeighbourhood(*this, snapshot);
        diagram.isFolded = true;
        diagram.notice =
            failure_.empty() ? "Of " + counted(graph().itemCount(), "item") + ", this is" : failure_;
        diagram.notice += " one with what lies around it. Click an item to move on to it.";
        return diagram;
    }

private:
    static constexpr std::size_t mostNodes = 300;
    static constexpr QSizeF anchorSize{2, 2}; ///< where an arc leaves the source
    static constexpr double sourceOverhang = 6;

    /// Wider than its dot, so that lines which only pass keep clear of it.
    static constexpr QSizeF junctionRoom{14, 12};

    /// The long labels of active edges make the picture wide, so only they lose their spans.
    Phrase captionOf(ItemId item, const Phrase& score) const {
        const ItemKind kind = run().kindOf(item);
        return (kind != ItemKind::partial && options()[spansOption] ? nameWithSpans(item) : titleOf(item)) +
               (kind == ItemKind::constituent ? score : Phrase());
    }

    QSizeF layOut() {
        double area = 0;
        for (std::size_t node = 0; node < items_.size(); ++node) {
            QSizeF& size = spec_.nodes[node].size;
            size = boxFor(items_[node], captionOf(items_[node], widestScoreNote(items_[node])));
            area += size.width() * size.height();
        }
        isOnTracks_ = rung() >= Rung::rearranged && 2 * area < room().width * room().height && layOutTracks();
        if (isOnTracks_) {
            return placement_->bounds.size();
        }
        // Graphviz is slow, and never packs boxes as closely as this.
        if (rung() == Rung::rearranged || 3 * area > room().width * room().height) {
            return {room().width + 1, room().height + 1};
        }
        spec_.nodeGap = rung() == Rung::natural ? 7 : 5;
        spec_.rankGap = rung() == Rung::natural ? 20 : 16;
        placement_ = layOutGraph(spec_, budget());
        addStems();
        putFirstWordOnTop();
        return placement_->bounds.size() + QSizeF(sourceSize.width(), 2 * sourceOverhang);
    }

    /// Each item would like to lie level with the middle of its words.
    bool layOutTracks() {
        const auto levelOf = [&](ItemId item) {
            const Span reach = reachOf(run(), item).value_or(Span{0, 0});
            return (reach.start + reach.end) / (2.0 * std::max<Vertex>(run().lattice().vertexCount(), 2) - 2);
        };
        std::vector<double> levels = vectorOf(items_, levelOf);
        GraphSpec spec = spec_;
        for (const ArcId arc : junctions_) {
            if (!graph().tails(arc).empty()) {
                spec.nodes[levels.size()] = {junctionSize, true};
            }
            levels.push_back(levelOf(graph().head(arc)));
        }
        const auto attempt = [&](QSizeF padding, double gap) {
            for (std::size_t node = 0; node < items_.size(); ++node) {
                spec.nodes[node].size = spec_.nodes[node].size + padding;
            }
            placement_ =
                layOutOnTracks(spec, levels, tightBoxHeight + padding.height() + gap, room(), budget());
            return placement_.has_value();
        };
        return std::isinf(room().height) ? attempt({4, 4}, 6) || attempt({0, 4}, 6)
                                         : attempt({0, 0}, 4) || attempt({0, -2}, 2);
    }

    /// The tails of an arc run together into a stem, and that into the dot.
    void addStems() {
        for (std::size_t i = 0; i < spec_.edges.size(); ++i) {
            const GraphSpec::Edge& edge = spec_.edges[i];
            Curve& curve = placement_->edges[i];
            if (edge.to >= items_.size()) {
                const Curve stem = straight(curve.back(), placement_->nodes[edge.to].center());
                curve.insert(curve.end(), stem.begin() + 1, stem.end());
            } else if (edge.from >= items_.size() && !spec_.nodes[edge.from].first) {
                const Curve stem = straight(placement_->nodes[edge.from].center(), curve.front());
                curve.insert(curve.begin(), stem.begin(), stem.end() - 1);
            }
        }
    }

    /// To dot a graph and its mirror image are the same.
    void putFirstWordOnTop() {
        std::vector<double> heights;
        for (const auto& [item, node] : nodeOf_) {
            if (run().kindOf(item) == ItemKind::word) {
                heights.push_back(placement_->nodes[node].top());
            }
        }
        if (heights.empty() || heights.front() <= heights.back()) {
            return;
        }
        const auto mirror = [](QRectF& box) { box.moveTop(-box.bottom()); };
        std::ranges::for_each(placement_->nodes, mirror);
        mirror(placement_->bounds);
        for (Curve& curve : placement_->edges) {
            std::ranges::for_each(curve, [](QPointF& point) { point.ry() *= -1; });
        }
    }

    void addArc(ArcId arc) {
        const auto addEdge = [&](std::size_t from, std::size_t to, int weight) {
            spec_.edges.push_back({from, to, {0, 0}, weight});
            arcOfEdge_.push_back(arc);
        };
        const auto tails = graph().tails(arc);
        const std::size_t head = nodeOf_.at(graph().head(arc));
        if (tails.size() == 1) {
            addEdge(nodeOf_.at(tails[0]), head, 2);
            return;
        }
        const std::size_t junction = spec_.nodes.size();
        spec_.nodes.push_back(tails.empty() ? GraphSpec::Box{anchorSize, false, true}
                                            : GraphSpec::Box{junctionRoom});
        junctions_.push_back(arc);
        for (const ItemId tail : tails) {
            addEdge(nodeOf_.at(tail), junction, 2);
        }
        addEdge(junction, head, tails.empty() ? 1 : 6);
    }

    Diagram drawWhole(const Snapshot& snapshot) const {
        Diagram diagram(Structure::graph);
        diagram.reserve(placement_->bounds);
        std::vector<std::size_t> drawn(spec_.nodes.size(), noNode);
        // The source is a bar along the left side, so that its many arcs run straight.
        const QRectF& all = placement_->bounds;
        const std::size_t source =
            isOnTracks_ ? noNode
                        : diagram.add(sourceNode({all.left() + anchorSize.width() - sourceSize.width(),
                                                  all.top() - sourceOverhang, sourceSize.width(),
                                                  all.height() + 2 * sourceOverhang}));
        for (const auto& [item, node] : nodeOf_) {
            if (snapshot.isKnown(item)) {
                drawn[node] = diagram.add(snapshot.node(
                    item, captionOf(item, scoreNote(item, snapshot.step())), placement_->nodes[node]));
            }
        }
        for (std::size_t i = 0; i < junctions_.size(); ++i) {
            const ArcId arc = junctions_[i];
            const std::size_t node = items_.size() + i;
            if (graph().tails(arc).empty()) {
                drawn[node] = source;
            } else if (snapshot.isKnown(arc)) {
                drawn[node] =
                    diagram.add(Node{.name = nodeName(arc),
                                     .box = centredAt(placement_->nodes[node].center(), junctionSize),
                                     .shape = Shape::dot,
                                     .look = snapshot.lookOf(arc),
                                     .isHoverable = true});
            }
        }
        for (std::size_t i = 0; i < spec_.edges.size(); ++i) {
            const GraphSpec::Edge& edge = spec_.edges[i];
            if (snapshot.isKnown(arcOfEdge_[i])) {
                Look look = snapshot.lookOf(arcOfEdge_[i]);
                look.selected = snapshot.viewState().hovered == nodeName(arcOfEdge_[i]);
                look.faded = look.faded || (drawn[edge.from] == source && !look.best && !isOnTracks_);
                diagram.add(Link{placement_->edges[i], look, edge.to < items_.size(), drawn[edge.from],
                                 drawn[edge.to]});
            }
        }
        return diagram;
    }

    // The nodes of the spec are the items, then a junction for each arc that has not exactly one tail.
    std::vector<ItemId> items_;
    std::map<ItemId, std::size_t> nodeOf_;

    std::vector<ArcId> junctions_;
    std::vector<ArcId> arcOfEdge_;
    GraphSpec spec_{.joinsAtEnds = true};
    std::optional<GraphPlacement> placement_;
    bool isOnTracks_ = false;
    std::string failure_;
};

} // namespace

View hypergraphView() {
    return {"Hypergraph",
            "Items as nodes and traversals as B-arcs; a parse is a B-path from the source s",
            Place::work,
            {weightsOption, spansOption, usefulOption, marksOption, highlightOption},
            makeFigure<HypergraphFigure>};
}

} // namespace chartwright
