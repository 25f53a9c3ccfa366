#include "widgets/figures/irtg/value_picture.h"

#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/diagram/layout/tree_layout.h"

namespace chartwright {
namespace {

Phrase sourceNote(const std::vector<std::string>& names) {
    return {names.empty() ? "" : "⟨" + joined(names, ", ") + "⟩", Face::note};
}

} // namespace

ValuePicture::ValuePicture(const Value& value, const Figure& figure, bool isInput, double room)
    : type_(&figure.type()) {
    const bool isGraph = value.shape == Value::Shape::graph || value.shape == Value::Shape::features;
    isDrawn_ = value.nodes.size() + value.edges.size() <= (isGraph ? GraphSpec::mostNodes : 3000);
    if (!isDrawn_) {
        diagram_.add(tooLargeRemark(*type_, value.nodes.size()));
    } else if (isGraph) {
        layOutGraphValue(value, isInput, figure.budget());
    } else if (value.shape == Value::Shape::tree) {
        layOutTreeValue(value);
    } else {
        layOutString(value, isInput, room);
    }
    for (std::size_t node = 0; node < diagram_.nodes.size(); ++node) {
        diagram_.nodes[node].name = "v" + std::to_string(node);
    }
    diagram_ = atOrigin(diagram_);
}

void ValuePicture::layOutString(const Value& value, bool isInput, double room) {
    constexpr double lineHeight = 28;
    constexpr double widestWord = 400;
    constexpr double positionDrop = 5;
    constexpr double positionMargin = 6;
    constexpr double positionHeight = 20;
    std::vector<Node> positions;
    QPointF at;
    const auto addPosition = [&] {
        if (isInput) {
            const Phrase number(std::to_string(positions.size()), Face::note);
            positions.push_back({.box = {at + QPointF(0, positionDrop),
                                         QSizeF(type_->width(number) + positionMargin, positionHeight)},
                                 .look = {Tone::quiet},
                                 .lines = {number}});
            at.rx() += positions.back().box.width();
        }
    };
    for (const Value::Node& word : value.nodes) {
        const Phrase text = word.isGap ? Phrase("…") : type_->elided({word.label, Face::word}, widestWord);
        if (at.x() > 0 && at.x() + type_->width(text) > room) {
            at = {0, at.y() + lineHeight};
        }
        addPosition();
        at.rx() += diagram_.nodes[diagram_.add(captionAt(*type_, at, text))].box.width() +
                   (isInput ? 1 : spacing::boxGap);
    }
    addPosition();
    if (value.nodes.empty()) {
        diagram_.add(captionAt(*type_, at, "ε"));
    }
    for (Node& position : positions) {
        diagram_.add(std::move(position));
    }
}

void ValuePicture::layOutTreeValue(const Value& value) {
    Tree tree;
    tree.nodes.resize(value.nodes.size());
    for (const Value::Edge& edge : value.edges) {
        tree.nodes[edge.from].children.push_back(edge.to);
    }
    std::vector<Node> nodes;
    for (const Value::Node& node : value.nodes) {
        const bool isWord = tree.nodes[nodes.size()].children.empty() && !node.isGap;
        nodes.push_back(captionAt(*type_, {}, {node.label, isWord ? Face::word : Face::plain}));
    }
    diagram_ = layOutTree(tree, std::move(nodes));
    // In the value, the edges are in the order of their lower nodes.
    std::ranges::sort(diagram_.links, {}, &Link::to);
}

// Each node of an input has room for the source names that it gets in a lit part.
void ValuePicture::layOutGraphValue(const Value& value, bool isInput, const Budget& budget) {
    constexpr double narrowestNode = 24;
    constexpr double roomForSources = 76;
    GraphSpec spec{.leftToRight = false, .nodeGap = 14, .rankGap = 18};
    std::vector<Node> nodes;
    for (const Value::Node& node : value.nodes) {
        const bool showsName = isInput && !node.name.empty();
        Node drawn{
            .shape = Shape::box,
            .lines = {(showsName ? node.name + (node.label.empty() ? "" : " / ") : "") + Phrase(node.label)}};
        if (showsName || !node.sources.empty()) {
            drawn.lines.push_back(sourceNote(node.sources));
        }
        spec.nodes.push_back(
            {type_->boxFor(drawn.lines).expandedTo({showsName ? roomForSources : narrowestNode, 0})});
        if (value.shape == Value::Shape::features && node.label.empty()) {
            drawn.shape = Shape::circle;
            spec.nodes.back() = {spacing::blankNodeSize, true};
        }
        drawn.lines.resize(node.sources.empty() ? 1 : 2);
        nodes.push_back(std::move(drawn));
    }
    std::vector<Node> labels;
    for (const Value::Edge& edge : value.edges) {
        labels.push_back(captionAt(*type_, {}, {edge.label, Face::note}));
        spec.edges.push_back({edge.from, edge.to, labels.back().box.size()});
    }
    diagram_ = drawGraph(spec, std::move(nodes), std::move(labels), budget);
}

void ValuePicture::setNode(std::uint32_t node, Look look, ItemId item) {
    if (isDrawn_) {
        diagram_.nodes[node].look = look;
        diagram_.nodes[node].item = item;
    }
}

void ValuePicture::setEdge(std::uint32_t edge, Look look, ItemId item) {
    if (isDrawn_) {
        Link& link = diagram_.links[edge];
        link.look = look;
        if (link.label != noNode) {
            diagram_.nodes[link.label].look.tone = look.tone;
            diagram_.nodes[link.label].item = item;
        }
    }
}

void ValuePicture::light(const Cover& cover, Look look) {
    if (!isDrawn_) {
        return;
    }
    for (const std::uint32_t node : cover.nodes) {
        diagram_.nodes[node].look = look;
    }
    for (const std::uint32_t edge : cover.edges) {
        diagram_.links[edge].look = look;
    }
    std::map<std::uint32_t, std::vector<std::string>> names;
    for (const Cover::Source& source : cover.sources) {
        names[source.node].push_back(source.name);
    }
    for (const auto& [index, own] : names) {
        Node& node = diagram_.nodes[index];
        node.lines.resize(2);
        node.lines.back() = type_->elided(sourceNote(own), node.box.width() - 2);
    }
}

InputPicture::InputPicture(const Figure& figure, std::size_t pass, double room)
    : run_(&figure.runAs<IrtgRun>()), pass_(pass),
      picture_(run_->log().passes[pass].decomposition->input(), figure, true, room) {}

ValuePicture InputPicture::lit(const Snapshot& snapshot, Part part) const {
    ValuePicture picture = picture_;
    light(picture, snapshot, part);
    return picture;
}

// A sibling is lit like a premise, and the state that meets it like the current item.
void InputPicture::light(ValuePicture& picture, const Snapshot& snapshot, Part part) const {
    const auto lightPart = [&](Part own, Look look) {
        if (own != noPart && picture.isDrawn()) {
            picture.light(run_->log().passes[pass_].decomposition->coverOf(own), look);
        }
    };
    const Trace& trace = run_->trace();
    if (snapshot.isKnown(snapshot.selected()) || snapshot.step() == 0 || snapshot.step() > trace.length()) {
        lightPart(snapshot.isKnown(snapshot.selected()) ? run_->partIn(pass_, snapshot.selected()) : noPart,
                  {.selected = true});
        return;
    }
    const auto arcs = trace.arcsAddedIn(snapshot.step());
    if (run_->kindOfStep(snapshot.step()) == IrtgStep::enter && !arcs.empty()) {
        for (const ItemId tail : run_->graph().tails(arcs.front())) {
            lightPart(run_->partIn(pass_, tail), {.accent = Accent::premise});
        }
    }
    lightPart(part != noPart ? part : run_->partIn(pass_, trace.step(snapshot.step()).item),
              {.accent = Accent::current});
}

Node lookupCounter(const Figure& figure, StepNo step, QPointF corner) {
    const auto textAt = [&](StepNo stepNo) {
        const std::vector<Counter> counters = figure.run().counters(stepNo);
        return Phrase(counted(counters[0].count, "lookup") + " tried, " + groupDigits(counters[1].count) +
                          " found something",
                      Face::note);
    };
    return {.name = "lookups",
            .box = {corner, figure.type().boxFor(textAt(never)) + QSizeF(2 * spacing::boxGap, 0)},
            .lines = {textAt(step)},
            .align = Align::left};
}

} // namespace chartwright
