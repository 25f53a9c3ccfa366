#include "widgets/figures/mcfg/bracket_automaton.h"

#include <algorithm>

namespace chartwright {

BracketAutomatonPicture::BracketAutomatonPicture(const Figure& figure, const CsRun& run, Room room)
    : figure_(&figure), grammar_(&run.tuples()), room_(room) {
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
    for (const bool leftToRight : {false, true}) {
        spec.leftToRight = leftToRight;
        placement_ = layOutGraph(spec, figure.budget());
        if (room_.holds(draw({}).bounds.size())) {
            return;
        }
    }
    states_.clear();
}

Node BracketAutomatonPicture::nodeOf(BracketState state) const {
    constexpr double diameter = 36;
    constexpr double margin = 16;
    const Phrase name = figure_->shortened(describeComponent(*grammar_, state.symbol, state.component));
    const bool isFinal = state.isBarred && std::ranges::count(grammar_->starts(), state.symbol) > 0;
    return {.box = {0, 0, std::max(diameter, figure_->type().width(name) * 1.15 + margin), diameter},
            .shape = isFinal ? Shape::doubleCircle : Shape::circle,
            .lines = {name}};
}

Node BracketAutomatonPicture::labelOf(const BracketTransition& transition) const {
    constexpr double widestLabel = 300;
    return captionAt(figure_->type(), {},
                     figure_->type().elided(figure_->shortened(describe(transition.brackets)), widestLabel));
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
    if (states_.empty()) {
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
    constexpr double mostRows = 12;
    constexpr double mostColumns = 4;
    constexpr double firstRow = 50;
    constexpr double rowHeight = 42;
    constexpr double indent = 20;
    constexpr double labelMargin = 24;
    constexpr double labelRise = 13;
    const auto isCurrent = [&](Part part) { return valueOr(accents, part, Accent::none) == Accent::current; };
    std::vector<Transition> listed;
    for (const Part& part : accents | std::views::keys) {
        if (transitions_.size() < transitionCount_ && isCurrent(part)) {
            for (BracketTransition& transition : transitionsOf(*grammar_, part.first, part.second)) {
                listed.push_back({part, std::move(transition)});
            }
        }
    }
    const bool isOnlyWork = !listed.empty();
    listed = isOnlyWork ? listed : transitions_;
    const auto widest = [&](auto nodeFor) {
        return largestOf(listed, 0,
                         [&](const Transition& each) { return nodeFor(each.content).box.width(); });
    };
    const double fromWidth = indent + widest([&](const auto& each) { return nodeOf(each.from); });
    const double labelWidth = widest([&](const auto& each) { return labelOf(each); }) + labelMargin;
    const double width = fromWidth + labelWidth + widest([&](const auto& each) { return nodeOf(each.to); });
    const auto rows =
        static_cast<std::size_t>(std::clamp((room_.height - firstRow) / rowHeight + 0.5, 1.0, mostRows));
    const std::size_t page =
        rows * static_cast<std::size_t>(std::clamp(room_.width / width, 1.0, mostColumns));
    const auto current =
        static_cast<std::size_t>(std::ranges::find_if(listed, isCurrent, &Transition::part) - listed.begin());
    const std::size_t first = current < listed.size() ? current / page * page : 0;
    const std::size_t count = std::min(page, listed.size() - first);

    Diagram diagram;
    diagram.isFolded = count < transitionCount_;
    std::string caption = counted(transitionCount_, "transition");
    if (transitionCount_ == 0) {
        caption = "No rule is useful, so it has no transitions.";
    } else if (diagram.isFolded) {
        caption += isOnlyWork ? "; those at work:"
                              : "; " + groupDigits(first + 1) + " to " + groupDigits(first + count) + ":";
    }
    diagram.add(labelled(figure_->type(), "size", caption, {Tone::quiet}));
    for (std::size_t place = 0; place < count; ++place) {
        const auto& [part, transition] = listed[first + place];
        const std::size_t column = place / rows;
        const double y = firstRow + rowHeight * static_cast<double>(place % rows);
        QRectF from = centredAt({0, y}, nodeOf(transition.from).box.size());
        QRectF to = centredAt({0, y}, nodeOf(transition.to).box.size());
        from.moveRight(width * static_cast<double>(column) + fromWidth);
        to.moveLeft(from.right() + labelWidth);
        Node label = labelOf(transition);
        label.box.moveCenter({from.right() + labelWidth / 2, y - labelRise});
        label.look.accent = isCurrent(part) ? Accent::current : Accent::none;
        const Look look = label.look;
        diagram.add(Link{straight(rightOf(from), leftOf(to)), look, true,
                         addState(transition.from, from, diagram), addState(transition.to, to, diagram),
                         diagram.add(std::move(label))});
    }
    return diagram;
}

} // namespace chartwright
