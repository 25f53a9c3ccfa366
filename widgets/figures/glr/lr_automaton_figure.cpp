// The LR(0) automaton, with the item set in each state: as a graph, or as a list of its states. Of a large
// one, the state that acts and those after it.
#include "engine/core/text/unicode.h"
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/glr/lr_focus.h"
#include "widgets/figures/glr/sentence_strip.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

const FlagOption closureOption{"closure", "Closure items",
                               "Show the items that the closure adds to each kernel", true};

class LrAutomatonFigure final : public Figure {
public:
    explicit LrAutomatonFigure(Subject subject)
        : Figure(std::move(subject)), glr_(runAs<GlrRun>()), automaton_(glr_.automaton()),
          frame_(frameIn(room(), {widestAround, 330}).boundedTo({widestAround, 2000})) {
        if (!automaton_.isWhole() || automaton_.stateCount() > mostStates ||
            automaton_.transitionCount() > mostTransitions ||
            !descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated},
                     [this] { return layOutWhole(); })) {
            setRung(Rung::folded);
            words_.emplace(*this, frame_.width());
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const LrFocus focus(glr_, snapshot.step());
        if (words_) {
            return drawAround(focus, snapshot);
        }
        Diagram diagram = placement_ ? drawGraph(focus) : drawList(focus);
        diagram.structure = placement_ ? Structure::graph : Structure::drawing;
        diagram.isFolded = options()[closureOption] && !shows(closureOption);
        diagram.notice = counted(automaton_.stateCount(), "state") + " and " +
                         counted(automaton_.transitionCount(), "transition") +
                         (diagram.isFolded ? ", without the closure items." : ".") +
                         (placement_ ? "" : " An arrow names the state after the dot has moved.");
        return diagram;
    }

private:
    static constexpr std::size_t mostStates = 60;
    static constexpr std::size_t mostTransitions = 200;
    static constexpr double widestAround = 1100;
    static constexpr double widestSymbol = 130;
    static constexpr double listArrow = 13;
    static constexpr double listTarget = 21;

    Phrase headingOf(LrState state) const {
        const LrRow row(automaton_, glr_.lookahead(), state);
        std::vector<Phrase> words;
        bool shifts = false;
        for (const SymbolId word : row.conflicts()) {
            words.emplace_back(describeLookahead(glr_.cfg(), word).bareText());
            shifts = shifts || row.on(word).shifts;
        }
        const std::string kind = shifts ? "   shift/reduce on " : "   conflict on ";
        const std::string conflict =
            words.empty() ? ""
                          : (rung() > Rung::natural ? "  conflict: " : kind) +
                                (words.size() > 2 ? counted(words.size(), "word") : listOf(words, 2).text());
        return std::to_string(indexOf(state)) + Phrase(conflict, Face::note);
    }

    std::vector<LrAutomaton::Item> itemsOf(LrState state, bool withClosure) const {
        auto items = automaton_.kernelItems(state);
        if (withClosure) {
            std::ranges::copy(automaton_.closureItems(state), std::back_inserter(items));
        }
        return items;
    }

    Node nodeOf(LrState state, std::size_t mostItems, double width = spacing::widestRule) const {
        const auto items = itemsOf(state, words_ ? options()[closureOption] : shows(closureOption));
        const double room = width - spacing::padding.width() - 1;
        Node node{.name = "q" + std::to_string(indexOf(state)),
                  .shape = Shape::box,
                  .look = {Tone::finished},
                  .lines = {type().elided(headingOf(state), room)},
                  .align = Align::left};
        const std::size_t shown =
            items.size() <= mostItems ? items.size() : std::max<std::size_t>(mostItems - 1, 1);
        for (const LrAutomaton::Item item : std::span(items).first(shown)) {
            const Phrase line = shortened(automaton_.describe(item));
            node.lines.push_back(fromDot(line, room));
            node.hint += node.lines.back() == line ? "" : (node.hint.empty() ? "" : "\n") + line.text();
        }
        if (shown < items.size()) {
            node.lines.push_back(
                type().elided({"and " + counted(items.size() - shown, "more item"), Face::note}, room));
        }
        node.box.setSize(type().boxFor(node.lines));
        return node;
    }

    /// An item that is too long loses what lies well before its dot, and then its end.
    Phrase fromDot(const Phrase& item, double room) const {
        if (type().elided(item, room).bareText().find("•") != std::string::npos) {
            return type().elided(item, room);
        }
        const std::vector<std::string> parts = splitAt(item.bareText(), ' ');
        const auto dot = std::ranges::find(parts, "•");
        if (dot == parts.end() || dot - parts.begin() < 4) {
            return type().elided(item, room);
        }
        return type().elided(parts.front() + " → … " + joined(std::vector(dot - 1, parts.end()), " "), room);
    }

    QSizeF layOutWhole() {
        const QSizeF size = layOutAsGraph(rung() != Rung::rearranged);
        if (room().holds(size) || rung() < Rung::rearranged) {
            return size;
        }
        if (rung() == Rung::abbreviated) {
            return layOutAsGraph(false);
        }
        return shows(closureOption) ? layOutAsList() : size;
    }

    QSizeF layOutAsGraph(bool leftToRight) {
        const bool isTight = rung() > Rung::natural;
        GraphSpec spec{.leftToRight = leftToRight, .nodeGap = 12, .rankGap = isTight ? 8.0 : 18.0};
        boxes_.clear();
        for (const LrState state : automaton_.states()) {
            boxes_.push_back(nodeOf(state, 12));
            spec.nodes.push_back({boxes_.back().box.size()});
            for (const auto& [symbol, target] : automaton_.transitions(state)) {
                spec.edges.push_back(
                    {indexOf(state), indexOf(target), captionOf(symbol).box.size(), target > state ? 2 : 1});
            }
        }
        // Graphviz is slow, and a graph takes several times the area of its boxes.
        double area = 0;
        for (const GraphSpec::Box& box : spec.nodes) {
            area += 2.5 * box.size.width() * box.size.height();
        }
        if (area > room().width * room().height) {
            return {room().width + 1, room().height + 1};
        }
        placement_ = layOutGraph(spec, budget());
        for (std::size_t state = 0; state < boxes_.size(); ++state) {
            boxes_[state].box = placement_->nodes[state];
        }
        return placement_->bounds.size();
    }

    /// In the lowest columns that the width allows.
    QSizeF layOutAsList() {
        constexpr double gap = 5;
        placement_.reset();
        boxes_ = vectorOf(automaton_.states(), [this](LrState state) { return nodeOf(state, SIZE_MAX); });
        const auto pack = [&](double height) {
            QRectF area;
            QPointF corner;
            for (Node& node : boxes_) {
                if (corner.y() > 0 && corner.y() + node.box.height() > height) {
                    corner = {area.right() + gap, 0};
                }
                node.box.moveTopLeft(corner);
                area |= node.box.adjusted(0, 0, listArrow + listTarget, 0);
                corner.setY(node.box.bottom() + gap);
            }
            return area.size();
        };
        QSizeF size;
        const double aspect = frame_.height() / frame_.width();
        for (std::size_t lines = 1; lines <= 4 * mostTransitions; ++lines) {
            const double height = Typesetter::lineHeight * static_cast<double>(lines);
            size = pack(std::min(height, room().height));
            if (height >= room().height ||
                (size.width() <= room().width && size.height() >= aspect * size.width())) {
                break;
            }
        }
        return size;
    }

    Diagram drawList(const LrFocus& focus) const {
        Diagram diagram;
        for (const LrState state : automaton_.states()) {
            Node node = boxes_[indexOf(state)];
            node.look.accent = focus.accentOf(state);
            diagram.reserve(node.box.adjusted(0, 0, listArrow + listTarget, 0));
            QPointF start = node.box.topRight() + QPointF(0, spacing::boxHeight / 2);
            diagram.add(std::move(node));
            for (const LrAutomaton::Item item : itemsOf(state, true)) {
                start.ry() += Typesetter::lineHeight;
                const auto right = item.rule == none<RuleId> ? std::vector{automaton_.goal()}
                                                             : glr_.cfg().rule(item.rule).rhs;
                if (item.dot < right.size()) {
                    const Look look{.accent = accentOf({state, right[item.dot]}, focus)};
                    const QRectF box = centredAt(start + QPointF(listArrow + listTarget / 2, 0),
                                                 {listTarget, Typesetter::lineHeight});
                    diagram.add(Link{straight(start, leftOf(box)), look, true});
                    diagram.add(
                        Node{.box = box,
                             .look = look,
                             .lines = {std::to_string(indexOf(automaton_.target(state, right[item.dot])))}});
                }
            }
        }
        return diagram;
    }

    Node captionOf(SymbolId symbol) const {
        const Phrase label = type().elided(shortened(glr_.cfg().describe(symbol)), widestSymbol);
        return {.box = {QPointF(), flatBoxFor(type(), label) - QSizeF(2, 0)}, .lines = {label}};
    }

    static Accent accentOf(LrFocus::Cell transition, const LrFocus& focus) {
        const Accent otherwise = focus.popped.contains(transition) ? Accent::premise : Accent::none;
        return focus.accentOf(transition) == Accent::current ? Accent::current : otherwise;
    }

    static void addTransition(const LrFocus& focus, LrFocus::Cell cell, Node label, Link link,
                              Diagram& diagram) {
        link.look.accent = accentOf(cell, focus);
        link.arrow = true;
        label.name = "t" + std::to_string(indexOf(cell.first)) + "-" + std::to_string(indexOf(cell.second));
        link.label = diagram.add(std::move(label));
        diagram.add(std::move(link));
    }

    Diagram drawGraph(const LrFocus& focus) const {
        Diagram diagram;
        for (const LrState state : automaton_.states()) {
            Node node = boxes_[indexOf(state)];
            node.look.accent = focus.accentOf(state);
            diagram.add(std::move(node));
        }
        std::size_t edge = 0;
        for (const LrState state : automaton_.states()) {
            for (const auto& [symbol, target] : automaton_.transitions(state)) {
                Node label = captionOf(symbol);
                label.box = placement_->labels[edge];
                addTransition(
                    focus, {state, symbol}, std::move(label),
                    {.curve = placement_->edges[edge], .from = indexOf(state), .to = indexOf(target)},
                    diagram);
                ++edge;
            }
        }
        diagram.reserve(placement_->bounds);
        return diagram;
    }

    Diagram drawAround(const LrFocus& focus, const Snapshot& snapshot) const {
        constexpr double inlet = spacing::boxHeight / 2; // under the top of a state
        constexpr double fork = 16;
        constexpr double cornerRadius = 8;
        constexpr double labelRise = 8;
        constexpr double targetGap = 8;
        constexpr double targetLeft = fork + widestSymbol + 24;
        const double width = std::max((frame_.width() - targetLeft) / 2, 80.0);
        const double height = frame_.height() - words_->height() - labelRise;
        const std::size_t lines = countIn(height - spacing::padding.height(), Typesetter::lineHeight, 3);
        // After a reduction, the state that matters is the one that it uncovers.
        const auto taken = focus.taken();
        const LrState centre = !taken || taken->second == Lookahead::endOfInput ? focus.acting : taken->first;
        Diagram diagram(Structure::graph);
        Node node = nodeOf(centre, lines - 1 + 40 * snapshot.timesOpened("items"), width);
        node.look.accent = focus.accentOf(centre);
        node.opens = "items";
        node.box.moveTopRight({width, labelRise});
        const QPointF out(width, labelRise + inlet);
        diagram.add(std::move(node));
        diagram.reserve({0, 0, 2 * width + targetLeft, height + labelRise});
        words_->draw(snapshot, diagram);

        std::vector transitions(automaton_.transitions(centre).begin(), automaton_.transitions(centre).end());
        std::ranges::stable_partition(
            transitions, [&](const auto& each) { return focus.accentOf(each.target) == Accent::current; });
        const std::size_t opened = 8 * snapshot.timesOpened("transitions");
        std::size_t shown = 0;
        std::size_t beyond = 0;
        double y = labelRise;
        for (const auto& [symbol, target] : transitions) {
            Node label = captionOf(symbol);
            Node next = nodeOf(target, lines < 12 ? 2 : 3, width);
            label.box.moveTo(width + fork + cornerRadius, y - labelRise);
            next.box.moveTo(width + targetLeft, y);
            if (shown > 0 && next.box.bottom() + spacing::boxHeight + targetGap > height &&
                ++beyond > opened) {
                break;
            }
            next.name += "-next";
            next.look.accent = focus.accentOf(target) == Accent::current ? Accent::current : Accent::none;
            const Curve curve = rounded(
                {out, {width + fork / 2, out.y()}, {width + fork, y + inlet}, {next.box.left(), y + inlet}},
                cornerRadius);
            y = next.box.bottom() + targetGap;
            const std::size_t to = diagram.add(std::move(next));
            addTransition(focus, {centre, symbol}, std::move(label), {.curve = curve, .from = 0, .to = to},
                          diagram);
            ++shown;
        }
        if (shown < transitions.size()) {
            diagram.add(stub(type(), "transitions", "+" + counted(transitions.size() - shown, "transition"),
                             {width + targetLeft, y}));
        }
        diagram.isFolded = true;
        diagram.notice = "One of " + counted(automaton_.stateCount(), "state") +
                         (automaton_.isWhole() ? "" : " that this input leads to") +
                         ", with those after it. Click it for more items.";
        return diagram;
    }

    const GlrRun& glr_;
    const LrAutomaton& automaton_;
    QSizeF frame_;
    std::vector<Node> boxes_;
    /// Nothing for a list.
    std::optional<GraphPlacement> placement_;
    /// Only a folded automaton has them.
    std::optional<SentenceStrip> words_;
};

} // namespace

View lrAutomatonView() {
    return {"Automaton",
            "The LR(0) automaton, with its item sets",
            Place::work,
            {closureOption, marksOption},
            makeFigure<LrAutomatonFigure>};
}

} // namespace chartwright
