#include "widgets/figures/mcfg/bracket_automaton.h"

#include <algorithm>

namespace chartwright {

BracketAutomatonPicture::BracketAutomatonPicture(const Figure& figure, const CsRun& run)
    : figure_(&figure), grammar_(&run.tuples()) {
    constexpr std::size_t mostTransitions = 45;
    for (const RuleId rule : run.usefulRules()) {
        figure.budget().tick();
        for (std::uint32_t component = 0; component < grammar_->ordered()[rule].components.size();
             ++component) {
            for (BracketTransition& transition : transitionsOf(*grammar_, rule, component)) {
                if (++transitionCount_ <= mostTransitions) {
                    transitions_.push_back({{rule, component}, std::move(transition)});
                }
            }
        }
    }
    if (transitionCount_ > mostTransitions || transitions_.empty()) {
        transitions_.clear();
        return;
    }
    GraphSpec spec{.leftToRight = false, .nodeGap = 14, .rankGap = 12};
    const auto numberOf = [&](BracketState state) {
        const auto [entry, isNew] = states_.try_emplace(state, states_.size());
        if (isNew) {
            spec.nodes.push_back({nodeOf(state).box.size(), true});
        }
        return entry->second;
    };
    for (const Transition& each : transitions_) {
        spec.edges.push_back(
            {numberOf(each.content.from), numberOf(each.content.to), labelOf(each.content).box.size()});
    }
    placement_ = layOutGraph(spec, figure.budget());
}

Node BracketAutomatonPicture::nodeOf(BracketState state) const {
    constexpr double diameter = 36;
    constexpr double margin = 16;
    const Phrase name = describeComponent(*grammar_, state.symbol, state.component);
    const bool isFinal = state.isBarred && std::ranges::count(grammar_->starts(), state.symbol) > 0;
    return {.box = {0, 0, std::max(diameter, figure_->type().width(name) * 1.15 + margin), diameter},
            .shape = isFinal ? Shape::doubleCircle : Shape::circle,
            .lines = {name}};
}

Node BracketAutomatonPicture::labelOf(const BracketTransition& transition) const {
    constexpr double widestLabel = 300;
    return captionAt(figure_->type(), {}, figure_->type().elided(describe(transition.brackets), widestLabel));
}

std::size_t BracketAutomatonPicture::addState(BracketState state, const QRectF& box, Diagram& diagram) const {
    constexpr double barRise = 8.5;
    // The circle is a line, for a filled one would hide the bar.
    Node node = nodeOf(state);
    const auto addRing = [&](const QRectF& ring) {
        diagram.add(Link{rounded({topOf(ring), ring.topRight(), ring.bottomRight(), ring.bottomLeft(),
                                  ring.topLeft(), topOf(ring)},
                                 ring.height() / 2)});
    };
    addRing(box);
    if (std::exchange(node.shape, Shape::text) == Shape::doubleCircle) {
        addRing(grown(box, -spacing::ringGap));
    }
    node.box = centredAt(box.center(), figure_->type().boxFor(node.lines));
    node.name = "q" + std::to_string(diagram.nodes.size());
    const QPointF half(figure_->type().width(node.lines[0]) / 2, 0);
    const QPointF above = box.center() - QPointF(0, barRise);
    const std::size_t index = diagram.add(std::move(node));
    if (state.isBarred) {
        diagram.add(Link{straight(above - half, above + half)});
    } else if (std::ranges::count(grammar_->starts(), state.symbol) > 0) {
        diagram.add(
            Link{straight(leftOf(box) - QPointF(spacing::startArrowLength, 0), leftOf(box)), {}, true});
    }
    return index;
}

Diagram BracketAutomatonPicture::draw(const std::map<Part, Accent>& accents) const {
    constexpr double labelGap = 3;
    if (transitions_.empty()) {
        return drawRows(accents);
    }
    Diagram diagram;
    std::vector<std::size_t> nodes(states_.size());
    for (const auto& [state, number] : states_) {
        nodes[number] = addState(state, placement_.nodes[number], diagram);
    }
    for (std::size_t edge = 0; edge < transitions_.size(); ++edge) {
        const auto& [part, transition] = transitions_[edge];
        Node label = labelOf(transition);
        label.box = placement_.labels[edge].translated(labelGap, 0);
        const Accent accent = valueOr(accents, part, Accent::none);
        label.look.accent = accent == Accent::current ? accent : Accent::none;
        diagram.add(Link{placement_.edges[edge],
                         {.accent = accent},
                         true,
                         nodes[states_.at(transition.from)],
                         nodes[states_.at(transition.to)],
                         diagram.add(std::move(label))});
    }
    return diagram;
}

Diagram BracketAutomatonPicture::drawRows(const std::map<Part, Accent>& accents) const {
    constexpr std::size_t mostRows = 8;
    constexpr double firstRow = 50;
    constexpr double rowHeight = 48;
    constexpr double indent = 20;
    constexpr double labelMargin = 24;
    constexpr double labelRise = 14;
    std::vector<BracketTransition> shown;
    for (const auto& [part, accent] : accents) {
        if (accent == Accent::current) {
            std::ranges::move(transitionsOf(*grammar_, part.first, part.second), std::back_inserter(shown));
        }
    }
    shown.resize(std::min(shown.size(), mostRows));
    const double stateWidth =
        largestOf(shown, 0, [&](const auto& each) { return nodeOf(each.from).box.width(); });
    const double labelWidth =
        largestOf(shown, 0, [&](const auto& each) { return labelOf(each).box.width() + labelMargin; });
    Diagram diagram;
    const Phrase caption = transitionCount_ == 0 ? "No rule is useful, so it has no transitions."
                                                 : counted(transitionCount_, "transition") +
                                                       (shown.empty() ? "" : "; those at work:");
    diagram.add(labelled(figure_->type(), "size", caption, {Tone::quiet}));
    double y = firstRow;
    for (const BracketTransition& transition : shown) {
        QRectF from = centredAt({0, y}, nodeOf(transition.from).box.size());
        QRectF to = centredAt({0, y}, nodeOf(transition.to).box.size());
        from.moveRight(indent + stateWidth);
        to.moveLeft(from.right() + labelWidth);
        Node label = labelOf(transition);
        label.box.moveCenter({from.right() + labelWidth / 2, y - labelRise});
        diagram.add(Link{straight(rightOf(from), leftOf(to)),
                         {},
                         true,
                         addState(transition.from, from, diagram),
                         addState(transition.to, to, diagram),
                         diagram.add(std::move(label))});
        y += rowHeight;
    }
    diagram.isFolded = transitionCount_ > 0;
    return diagram;
}

} // namespace chartwright
