// A feature structure as a graph: what is shared is one node with several arcs into it.
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/unification/matrix_picture.h"

namespace chartwright::unification {
namespace {

struct FeatureArc {
    Feature feature;
    std::string name;
    Address value;
};

std::vector<FeatureArc> featureArcsFrom(const Writer& writer, Address at) {
    const Cells& cells = writer.cells();
    std::vector<FeatureArc> arcs;
    const Kind kind = cells.kindAt(at);
    for (std::uint32_t entry = 0; (kind == Kind::term || kind == Kind::bag) && entry < cells.entryCount(at);
         ++entry) {
        arcs.push_back(
            {entry, kind == Kind::bag ? "∈" : std::to_string(entry + 1), cells.valueOf(at, entry)});
    }
    for (const std::uint32_t entry :
         kind == Kind::matrix ? writer.entriesOf(at) : std::vector<std::uint32_t>()) {
        const Feature feature = cells.featureOf(at, entry);
        arcs.push_back({feature, writer.signature().featureName(feature), cells.valueOf(at, entry)});
    }
    if (const Address gap = cells.find(at, slashFeature); gap != nowhere) {
        arcs.push_back({slashFeature, "/", gap});
    }
    return arcs;
}

Node featureNodeAt(Typesetter& type, Writer& writer, Address at) {
    constexpr double widestValue = 220;
    const Cells& cells = writer.cells();
    const Kind kind = cells.kindAt(at);
    const bool isInner = kind == Kind::matrix || kind == Kind::bag || kind == Kind::term;
    std::string text = isInner ? writer.headOf(at) : writer.textOf(at, 200);
    if (cells.isBoolean(at)) {
        text = text == "True" ? "+" : "−";
    }
    if (text.empty()) {
        return {.box = {QPointF(), spacing::blankNodeSize}, .shape = Shape::circle, .look = {Tone::finished}};
    }
    return labelled(type, {}, type.elided(text, widestValue), {isInner ? Tone::finished : Tone::plain},
                    Shape::box);
}

} // namespace

Diagram drawFeatureGraph(const Figure& figure, Writer& writer, Address root, const MatrixStyle& style) {
    const std::size_t mostArcs = std::min<std::size_t>(70, 2 * style.size.allRows + 2);
    constexpr double widestFeature = 160;
    const Cells& cells = writer.cells();
    std::set<std::pair<Address, Feature>> marked;
    Address end = cells.resolve(root);
    for (const auto& hop : style.path.value_or(std::vector<Clash::Hop>())) {
        const auto arcs = end == nowhere ? std::vector<FeatureArc>() : featureArcsFrom(writer, end);
        const auto next = std::ranges::find(arcs, hop.feature, &FeatureArc::feature);
        marked.emplace(end, hop.feature);
        end = next == arcs.end() ? nowhere : next->value;
    }

    bool isFolded = false;
    GraphSpec spec{.nodeGap = 8, .rankGap = 14};
    std::vector order{cells.resolve(root)};
    std::map<Address, std::size_t> indices{{order[0], 0}};
    std::vector<Node> labels;
    for (std::size_t from = 0; from < order.size(); ++from) {
        for (const FeatureArc& arc : featureArcsFrom(writer, order[from])) {
            const bool isMarked = marked.contains({order[from], arc.feature});
            if (spec.edges.size() >= mostArcs * (isMarked ? 2 : 1)) {
                isFolded = true;
                continue;
            }
            if (indices.try_emplace(arc.value, order.size()).second) {
                order.push_back(arc.value);
            }
            const Phrase name = figure.type().elided({arc.name, Face::note}, widestFeature);
            labels.push_back({.look = isMarked ? markedPathLook : Look(), .lines = {name}});
            spec.edges.push_back({from, indices[arc.value], flatBoxFor(figure.type(), name)});
        }
    }
    std::vector<Node> nodes;
    for (const Address at : order) {
        Node& node = nodes.emplace_back(featureNodeAt(figure.type(), writer, at));
        node.look = style.path && at == end ? markedPathLook : node.look;
        spec.nodes.push_back({node.box.size(), node.shape == Shape::circle});
    }
    Diagram diagram = drawGraph(spec, std::move(nodes), std::move(labels), figure.budget());
    diagram.isFolded = isFolded;
    return atOrigin(diagram);
}

} // namespace chartwright::unification
