#include "widgets/figures/irtg/value_picture.h"

#include "widgets/diagram/layout/fitted_tree.h"
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/paging.h"

#include <numeric>

namespace chartwright {
namespace {

Phrase sourceNote(const std::vector<std::string>& names) {
    return {names.empty() ? "" : "⟨" + joined(names, ", ") + "⟩", Face::note};
}

/// Breadth first from the root, and along edges in either direction.
std::vector<std::uint32_t> nodesFromRoot(const Value& value) {
    std::vector<std::uint32_t> order;
    std::vector<bool> isSeen(value.nodes.size());
    const auto reach = [&](std::uint32_t node) {
        if (!isSeen[node]) {
            isSeen[node] = true;
            order.push_back(node);
        }
    };
    auto starts = vectorOf(std::views::iota(0U, static_cast<std::uint32_t>(isSeen.size())), std::identity());
    std::ranges::stable_sort(starts, {}, [&](std::uint32_t node) {
        return std::pair(value.nodes[node].sources.empty(),
                         std::ranges::count(value.edges, node, &Value::Edge::to) > 0);
    });
    std::size_t next = 0;
    for (const std::uint32_t start : starts) {
        for (reach(start); next < order.size(); ++next) {
            for (const Value::Edge& edge : value.edges) {
                if (edge.from == order[next] || edge.to == order[next]) {
                    reach(edge.from);
                    reach(edge.to);
                }
            }
        }
    }
    return order;
}

} // namespace

ValuePicture::ValuePicture(const Value& value, const Figure& figure, bool isInput, Room room, bool foldsGraph)
    : type_(&figure.type()), isString_(value.shape == Value::Shape::string) {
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
        const auto all = std::views::iota(0U, static_cast<std::uint32_t>(value.nodes.size()));
        layOutGraphValue(value, std::vector(all.begin(), all.end()), isInput, room, figure.budget());
        if (foldsGraph && value.nodes.size() > 2 && !room.holds(diagram_.bounds.size())) {
            foldGraph(value, isInput, room, figure.budget());
        }
    } else if (isString_) {
        layOutString(value, isInput, room.width, false);
        if (diagram_.bounds.height() > lineHeight) {
            diagram_ = {};
            layOutString(value, isInput, room.width, true);
        }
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
    } else if (value.nodes.size() > mostUnfoldedWords &&
               window_.height() > std::max(room.height, lineHeight)) {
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

void ValuePicture::layOutString(const Value& value, bool isInput, double width, bool isTight) {
    constexpr double positionRoom = 30;
    constexpr double widestWord = 400;
    constexpr double positionDrop = 5;
    const double positionMargin = isTight ? 2 : 6;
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
        if (at.x() > 0 &&
            at.x() + type_->boxFor(text).width() + (isInput ? (isTight ? 1.25 : 2) * positionRoom : 0) >
                width) {
            at = {0, at.y() + lineHeight};
        }
        addPosition();
        Node caption = captionAt(*type_, at, text);
        caption.box.adjust(0, 0, isTight ? -spacing::tightening.width() : 0, 0);
        Node& added = diagram_.nodes[diagram_.add(std::move(caption))];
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

void ValuePicture::foldGraph(const Value& value, bool isInput, Room room, const Budget& budget) {
    const std::vector<std::uint32_t> order = nodesFromRoot(value);
    const auto fitsWith = [&](std::size_t count) {
        layOutGraphValue(value, std::span(order).first(count), isInput, room, budget);
        return room.holds(diagram_.bounds.size());
    };
    const auto counts = std::views::iota(std::size_t{2}, order.size());
    fitsWith(1 + static_cast<std::size_t>(std::ranges::partition_point(counts, fitsWith) - counts.begin()));
}

// Each node of an input has room for the source names that it gets in a lit part.
void ValuePicture::layOutGraphValue(const Value& value, std::span<const std::uint32_t> shown, bool isInput,
                                    Room room, const Budget& budget) {
    constexpr double narrowestNode = 24;
    constexpr double roomForSources = 76;
    GraphSpec spec{.leftToRight = false, .nodeGap = 14, .rankGap = 18};
    std::vector<Node> nodes;
    places_.assign(value.nodes.size(), shown.size());
    isHidden_.assign(value.nodes.size(), true);
    for (const std::uint32_t index : shown) {
        const Value::Node& node = value.nodes[index];
        places_[index] = nodes.size();
        isHidden_[index] = false;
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
    std::set<std::size_t> beforeStub;
    for (std::size_t index = 0; index < value.edges.size(); ++index) {
        const Value::Edge& edge = value.edges[index];
        const bool isShown = !isHidden_[edge.from] && !isHidden_[edge.to];
        edgePlaces_[index] = isShown ? labels.size() : noNode;
        if (isShown) {
            labels.push_back(captionAt(*type_, {}, {edge.label, Face::note}));
            spec.edges.push_back({places_[edge.from], places_[edge.to], labels.back().box.size()});
        } else if (isHidden_[edge.from] != isHidden_[edge.to]) {
            beforeStub.insert(std::min(places_[edge.from], places_[edge.to]));
        }
    }
    for (const std::size_t place : beforeStub) {
        nodes[place].lines[0] += Phrase(" …", Face::note);
        spec.nodes[place] = {spec.nodes[place].size.expandedTo(type_->boxFor(nodes[place].lines))};
    }
    if (shown.size() < value.nodes.size()) {
        nodes.push_back(stub(*type_, wholeKey, "+" + counted(value.nodes.size() - shown.size(), "node")));
        spec.nodes.push_back({nodes.back().box.size() + spacing::tightening});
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
    diagram_.isFolded = shown.size() < value.nodes.size();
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
        if (!isHidden_[source.node]) {
            names[source.node].push_back(source.name);
        }
    }
    for (const auto& [index, own] : names) {
        Node& node = diagram_.nodes[places_[index]];
        node.lines.resize(2);
        node.lines.back() = type_->elided(sourceNote(own), node.box.width() - 2);
    }
}

InputPicture::InputPicture(const Figure& figure, std::size_t pass, Room room, bool foldsGraph)
    : run_(&figure.runAs<IrtgRun>()), pass_(pass),
      picture_(run_->log().passes[pass].decomposition->input(), figure, true, room, foldsGraph) {}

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
        // A filter that takes any value has no input of its own.
        const IrtgPass& each = run.log().passes[pass];
        const bool takesAny =
            each.algebra().isFilter() && each.decomposition->input().shape == Value::Shape::string;
        size = size.expandedTo(passes.emplace_back(figure, takesAny ? 0 : pass, own).plain().shownSize());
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
