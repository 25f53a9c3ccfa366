// The LR(0) automaton, with the item set in each state. Of a large one, the state that acts and those after
// it.
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/glr/lr_focus.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

const FlagOption closureOption{"closure", "Closure items",
                               "Show the items that the closure adds to each kernel", true};

class LrAutomatonFigure final : public Figure {
public:
    explicit LrAutomatonFigure(Subject subject)
        : Figure(std::move(subject)), glr_(runAs<GlrRun>()), automaton_(glr_.automaton()) {
        if (!automaton_.isWhole() || automaton_.stateCount() > mostStates ||
            automaton_.transitionCount() > mostTransitions) {
            return;
        }
        GraphSpec spec{.nodeGap = 12, .rankGap = 18};
        for (const LrState state : automaton_.states()) {
            boxes_.push_back(nodeOf(state, 12));
            spec.nodes.push_back({boxes_.back().box.size()});
            for (const auto& [symbol, target] : automaton_.transitions(state)) {
                spec.edges.push_back(
                    {indexOf(state), indexOf(target), labelOf(symbol).box.size(), target > state ? 2 : 1});
            }
        }
        placement_ = layOutGraph(spec, budget());
    }

    Diagram draw(const ViewState& viewState) override {
        const LrFocus focus(glr_, std::min(viewState.step, recording().end()));
        Diagram diagram = placement_ ? drawWhole(focus) : drawAround(focus, viewState);
        diagram.structure = Structure::graph;
        return diagram;
    }

private:
    static constexpr std::size_t mostStates = 60;
    static constexpr std::size_t mostTransitions = 200;

    Phrase headingOf(LrState state) const {
        const LrRow row(automaton_, glr_.lookahead(), state);
        std::vector<Phrase> words;
        bool shifts = false;
        for (const SymbolId word : row.conflicts()) {
            words.emplace_back(describeLookahead(glr_.cfg(), word).bareText());
            shifts = shifts || row.on(word).shifts;
        }
        const std::string conflict =
            words.empty() ? ""
                          : std::string(shifts ? "   shift/reduce" : "   conflict") + " on " +
                                (words.size() > 2 ? counted(words.size(), "word") : listOf(words, 2).text());
        return std::to_string(indexOf(state)) + Phrase(conflict, Face::note);
    }

    Node nodeOf(LrState state, std::size_t mostItems) const {
        auto items = automaton_.kernelItems(state);
        if (options()[closureOption]) {
            std::ranges::copy(automaton_.closureItems(state), std::back_inserter(items));
        }
        Node node{.name = "q" + std::to_string(indexOf(state)),
                  .shape = Shape::box,
                  .look = {Tone::finished},
                  .lines = {headingOf(state)},
                  .align = Align::left};
        const std::size_t shown = items.size() <= mostItems ? items.size() : mostItems - 1;
        for (const LrAutomaton::Item item : std::span(items).first(shown)) {
            node.lines.push_back(type().elided(automaton_.describe(item), spacing::widestRule));
        }
        if (shown < items.size()) {
            node.lines.emplace_back("and " + counted(items.size() - shown, "more item"), Face::note);
        }
        node.box.setSize(type().boxFor(node.lines));
        return node;
    }

    Node labelOf(SymbolId symbol) const {
        const Phrase label = glr_.cfg().describe(symbol);
        return {.box = {QPointF(), flatBoxFor(type(), label) - QSizeF(2, 0)}, .lines = {label}};
    }

    static void addTransition(const LrFocus& focus, LrFocus::Cell cell, Node label, Link link,
                              Diagram& diagram) {
        const bool isTaken = focus.accentOf(cell) == Accent::current;
        link.look.accent = focus.popped.contains(cell) ? Accent::premise : Accent::none;
        link.look.accent = isTaken ? Accent::current : link.look.accent;
        link.arrow = true;
        label.name = "t" + std::to_string(indexOf(cell.first)) + "-" + std::to_string(indexOf(cell.second));
        link.label = diagram.add(std::move(label));
        diagram.add(std::move(link));
    }

    Diagram drawWhole(const LrFocus& focus) const {
        Diagram diagram;
        for (const LrState state : automaton_.states()) {
            Node node = boxes_[indexOf(state)];
            node.box = placement_->nodes[indexOf(state)];
            node.look.accent = focus.accentOf(state);
            diagram.add(std::move(node));
        }
        std::size_t edge = 0;
        for (const LrState state : automaton_.states()) {
            for (const auto& [symbol, target] : automaton_.transitions(state)) {
                Node label = labelOf(symbol);
                label.box = placement_->labels[edge];
                addTransition(
                    focus, {state, symbol}, std::move(label),
                    {.curve = placement_->edges[edge], .from = indexOf(state), .to = indexOf(target)},
                    diagram);
                ++edge;
            }
        }
        diagram.notice = counted(automaton_.stateCount(), "state") + " and " +
                         counted(automaton_.transitionCount(), "transition") + ".";
        return diagram;
    }

    Diagram drawAround(const LrFocus& focus, const ViewState& viewState) const {
        // The same for every state, so that the picture holds still.
        constexpr QRectF frame{-430, 0, 1000, 330};
        constexpr double inlet = spacing::boxHeight / 2; // under the top of a state
        constexpr double forkLeft = 20;
        constexpr double forkRight = 30;
        constexpr double cornerRadius = 10;
        constexpr double labelLeft = 50;
        constexpr double labelRise = 8;
        constexpr double labelGap = 14;
        constexpr double targetLeft = 140;
        constexpr double targetGap = 12;
        // After a reduction, the state that matters is the one that it uncovers.
        const auto taken =
            std::ranges::find(focus.cells, Accent::current, &std::pair<const LrFocus::Cell, Accent>::second);
        const LrState centre = taken == focus.cells.end() || taken->first.second == Lookahead::endOfInput
                                   ? focus.acting
                                   : taken->first.first;
        Diagram diagram;
        Node node = nodeOf(centre, 14 + 40 * viewState.timesOpened("items"));
        node.look.accent = focus.accentOf(centre);
        node.opens = "items";
        node.box.moveTopRight({0, 0});
        const QPointF out(0, inlet);
        diagram.add(std::move(node));
        diagram.reserve(frame);

        std::vector transitions(automaton_.transitions(centre).begin(), automaton_.transitions(centre).end());
        std::ranges::stable_partition(transitions, [&](const auto& each) {
            return focus.accentOf({centre, each.symbol}) == Accent::current;
        });
        const std::size_t shown = std::min(transitions.size(), 4 + 8 * viewState.timesOpened("transitions"));
        double y = 0;
        for (const auto& [symbol, target] : std::span(transitions).first(shown)) {
            Node label = labelOf(symbol);
            Node next = nodeOf(target, 3);
            label.box.moveTo(labelLeft, y - labelRise);
            next.box.moveTo(std::max(targetLeft, label.box.right() + labelGap), y);
            next.name += "-next";
            next.look.accent = focus.accentOf(target) == Accent::current ? Accent::current : Accent::none;
            const Curve curve =
                rounded({out, {forkLeft, out.y()}, {forkRight, y + inlet}, {next.box.left(), y + inlet}},
                        cornerRadius);
            y = next.box.bottom() + targetGap;
            const std::size_t to = diagram.add(std::move(next));
            addTransition(focus, {centre, symbol}, std::move(label), {.curve = curve, .from = 0, .to = to},
                          diagram);
        }
        if (shown < transitions.size()) {
            diagram.add(stub(type(), "transitions",
                             "+" + counted(transitions.size() - shown, "more transition"), {targetLeft, y}));
        }
        diagram.isFolded = true;
        diagram.notice = "One of " + counted(automaton_.stateCount(), "state") +
                         (automaton_.isWhole() ? "" : " that this input leads to") +
                         ", with those after it. Click it for more items.";
        return diagram;
    }

    const GlrRun& glr_;
    const LrAutomaton& automaton_;
    std::vector<Node> boxes_;
    std::optional<GraphPlacement> placement_;
};

} // namespace

View lrAutomatonView() {
    return {"Automaton",
            "The LR(0) automaton, with its item sets",
            Place::work,
            {closureOption},
            makeFigure<LrAutomatonFigure>};
}

} // namespace chartwright
