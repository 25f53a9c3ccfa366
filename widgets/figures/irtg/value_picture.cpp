#include "widgets/figures/irtg/value_picture.h"

#include "widgets/diagram/layout/fitted_tree.h"
#include "widgets/diagram/layout/graph_layout.h"

#include <numeric>

namespace chartwright {
namespace {

Phrase sourceNote(const std::vector<std::string>& names) {
    return {names.empty() ? "" : "⟨" + joined(names, ", ") + "⟩", Face::note};
}

} // namespace

ValuePicture::ValuePicture(const Value& value, const Figure& figure, bool isInput, Room room)
    : type_(&figure.type()), isString_(value.shape == Value::Shape::string) {
    constexpr std::size_t mostWords = 25;
    const bool isGraph = value.shape == Value::Shape::graph || value.shape == Value::Shape::features;
    isDrawn_ = value.nodes.size() + value.edges.size() <= (isGraph ? GraphSpec::mostNodes : 3000);
    if (isDrawn_) {
        places_.resize(value.nodes.size());
        isHidden_.resize(value.nodes.size());
        edgePlaces_.resize(value.edges.size());
        std::iota(places_.begin(), places_.end(), 0);
        std::iota(edgePlaces_.begin(), edgePlaces_.end(), 0);
    }
    if (!isDrawn_) {
        diagram_.add(tooLargeRemark(*type_, value.nodes.size()));
    } else if (isGraph) {
        layOutGraphValue(value, isInput, room, figure.budget());
    } else if (isString_) {
        layOutString(value, isInput, room.width);
    } else {
        layOutTreeValue(value, room, figure.budget());
    }
    for (std::size_t node = 0; node < diagram_.nodes.size(); ++node) {
        diagram_.nodes[node].name = "v" + std::to_string(node);
    }
    diagram_ = atOrigin(diagram_);
    window_ = diagram_.bounds.size();
    if (!isString_) {
        window_ = window_.boundedTo({room.width, room.height});
    } else if (value.nodes.size() > mostWords && window_.height() > std::max(room.height, lineHeight)) {
        const double surplus = std::ceil((window_.height() - std::max(room.height, lineHeight)) / lineHeight);
        window_.rheight() -= lineHeight * surplus;
    }
}

Diagram ValuePicture::shown() const {
    Diagram whole = atOrigin(diagram_);
    if (window_ == diagram_.bounds.size()) {
        return whole;
    }
    // The window moves by half its size, and by whole lines.
    const auto startFor = [](double focus, double own, double all) {
        const double stride = lineHeight * std::max(std::floor(own / 2 / lineHeight), 1.0);
        return std::min(std::floor(focus / stride) * stride, all - own);
    };
    const QPointF corner(startFor(whole.focus.left(), window_.width(), whole.bounds.width()),
                         startFor(whole.focus.top(), window_.height(), whole.bounds.height()));
    const QRectF window = grown({corner, window_}, spacing::hairline);
    Diagram part;
    part.reserve({corner, window_});
    part.isFolded = true;
    const auto kept = vectorOf(
        whole.nodes, [&](const Node& node) { return window.contains(node.box) ? part.add(node) : noNode; });
    for (Link link : whole.links) {
        if (window.contains(grown(extentOf(link.curve), spacing::hairline / 2))) {
            for (std::size_t* node : {&link.from, &link.to, &link.label}) {
                *node = *node == noNode ? noNode : kept[*node];
            }
            part.add(std::move(link));
        }
    }
    return atOrigin(part);
}

void ValuePicture::layOutString(const Value& value, bool isInput, double width) {
    constexpr double positionRoom = 30;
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
        const Phrase text = word.isGap
                                ? Phrase("…")
                                : type_->elided({word.label, Face::word},
                                                std::clamp(width - 3 * positionRoom, 60.0, widestWord));
        if (at.x() > 0 && at.x() + type_->boxFor(text).width() + (isInput ? 2 * positionRoom : 0) > width) {
            at = {0, at.y() + lineHeight};
        }
        addPosition();
        Node& added = diagram_.nodes[diagram_.add(captionAt(*type_, at, text))];
        added.isPinned = isInput;
        at.rx() += added.box.width() + (isInput ? 1 : spacing::boxGap);
    }
    addPosition();
    if (value.nodes.empty()) {
        diagram_.add(captionAt(*type_, at, "ε"));
    }
    for (Node& position : positions) {
        diagram_.add(std::move(position));
    }
}

void ValuePicture::layOutTreeValue(const Value& value, Room room, const Budget& budget) {
    Tree tree;
    tree.nodes.resize(value.nodes.size());
    for (const Value::Edge& edge : value.edges) {
        tree.nodes[edge.from].children.push_back(edge.to);
    }
    for (std::size_t node = 0; node < value.nodes.size(); ++node) {
        tree.nodes[node].label = value.nodes[node].label;
        tree.nodes[node].isWord = tree.nodes[node].children.empty() && !value.nodes[node].isGap;
    }
    const FittedTree fitted(*type_, tree, {.room = room}, budget);
    diagram_ = fitted.diagram();
    isHidden_.assign(value.nodes.size(), true);
    for (std::size_t place = 0; place < diagram_.nodes.size(); ++place) {
        std::string& opens = diagram_.nodes[place].opens;
        opens = opens.empty() ? "" : wholeKey;
        if (!fitted.sourcesOf(place).empty()) {
            places_[fitted.sourcesOf(place).front()] = place;
            isHidden_[fitted.sourcesOf(place).front()] = false;
        }
    }
    std::vector<std::size_t> linksInto(diagram_.nodes.size(), noNode);
    for (std::size_t link = 0; link < diagram_.links.size(); ++link) {
        linksInto[diagram_.links[link].to] = link;
    }
    // The edges are in the order of their lower nodes, so a parent has its place by now.
    for (std::size_t index = 0; index < value.edges.size(); ++index) {
        const Value::Edge& edge = value.edges[index];
        places_[edge.to] = places_[isHidden_[edge.to] ? edge.from : edge.to];
        edgePlaces_[index] = isHidden_[edge.to] ? noNode : linksInto[places_[edge.to]];
    }
}

// Each node of an input has room for the source names that it gets in a lit part.
void ValuePicture::layOutGraphValue(const Value& value, bool isInput, Room room, const Budget& budget) {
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
    const auto excess = [&](const Diagram& diagram) {
        return std::max(diagram.bounds.width() / room.width, diagram.bounds.height() / room.height);
    };
    diagram_ = drawGraph(spec, nodes, labels, budget);
    spec.nodeGap = spec.rankGap = 8;
    for (GraphSpec::Box& box : spec.nodes) {
        box.size -= box.round ? QSizeF(0, 0) : spacing::tightening;
    }
    for (const bool isTurned : {false, true}) {
        if (spec.leftToRight = isTurned; excess(diagram_) > 1) {
            Diagram tight = drawGraph(spec, nodes, labels, budget);
            if (excess(tight) < excess(diagram_)) {
                diagram_ = std::move(tight);
            }
        }
    }
}

void ValuePicture::setNode(std::uint32_t node, Look look, ItemId item) {
    if (isDrawn_ && (!isHidden_[node] || look.accent == Accent::current)) {
        diagram_.nodes[places_[node]].look = look;
        diagram_.nodes[places_[node]].item = item;
    }
}

void ValuePicture::setEdge(std::uint32_t edge, Look look, ItemId item) {
    if (isDrawn_ && edgePlaces_[edge] != noNode) {
        Link& link = diagram_.links[edgePlaces_[edge]];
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
        diagram_.nodes[places_[node]].look = look;
    }
    for (const std::uint32_t edge : cover.edges) {
        if (edgePlaces_[edge] != noNode) {
            diagram_.links[edgePlaces_[edge]].look = look;
        }
    }
    std::map<std::uint32_t, std::vector<std::string>> names;
    for (const Cover::Source& source : cover.sources) {
        names[source.node].push_back(source.name);
    }
    for (const auto& [index, own] : names) {
        Node& node = diagram_.nodes[places_[index]];
        node.lines.resize(2);
        node.lines.back() = type_->elided(sourceNote(own), node.box.width() - 2);
    }
}

InputPicture::InputPicture(const Figure& figure, std::size_t pass, Room room)
    : run_(&figure.runAs<IrtgRun>()), pass_(pass),
      picture_(run_->log().passes[pass].decomposition->input(), figure, true, room) {}

Diagram InputPicture::lit(const Snapshot& snapshot, Part part) const {
    ValuePicture picture = picture_;
    light(picture, snapshot, part);
    Diagram diagram = picture.shown();
    for (Node& node : diagram.nodes) {
        node.opens.clear();
    }
    return diagram;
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

bool readsStrings(const IrtgRun& run) {
    return std::ranges::all_of(run.log().passes, [](const IrtgPass& pass) {
        return pass.decomposition->input().shape == Value::Shape::string;
    });
}

InputPictures::InputPictures(const Figure& figure, Room room) {
    constexpr double usualLine = 660;
    const auto& run = figure.runAs<IrtgRun>();
    const bool areStrings = readsStrings(run);
    standAbove = areStrings || room.width < usualLine;
    Room own = standAbove ? Room{room.width, room.height * 0.4} : Room{room.width * 0.36, room.height};
    if (areStrings) {
        own = {std::isinf(room.width) ? usualLine : room.width, room.height / 6};
    }
    for (std::size_t pass = 0; pass < run.log().passes.size(); ++pass) {
        size = size.expandedTo(passes.emplace_back(figure, pass, own).plain().shownSize());
    }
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
