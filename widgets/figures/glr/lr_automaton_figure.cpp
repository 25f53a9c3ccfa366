// The LR(0) automaton, with the item set in each state: as a graph, as a tree, or as a list of its states. Of
// a large one, the state that acts and those after it.
#include "engine/core/text/unicode.h"
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/glr/lr_focus.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

const FlagOption closureOption{"closure", "Closure items",
                               "Show the items that the closure adds to each kernel", true};

const FlagOption wordStatesOption{
    "word-states", "States for single words",
    "Show the states that have only read the one word of a rule, and the items that lead to them", true};

class LrAutomatonFigure final : public Figure {
public:
    explicit LrAutomatonFigure(Subject subject)
        : Figure(std::move(subject)), glr_(runAs<GlrRun>()), automaton_(glr_.automaton()),
          frame_(frameIn(room(), {widestAround, 330}).boundedTo({widestAround, 2000})) {
        std::size_t transitions = 0;
        for (const LrState state : automaton_.states()) {
            if (automaton_.isWhole() && isShown(state)) {
                states_.push_back(state);
                transitions += transitionsOf(state).size();
            }
        }
        isTangled_ = 10 * transitions > 13 * states_.size();
        if (states_.empty() || states_.size() > mostStates || transitions > mostTransitions ||
            !descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated},
                     [this] { return layOutWhole(); })) {
            setRung(Rung::folded);
            words_.emplace(*this);
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const LrFocus focus(*this, snapshot.step());
        if (words_) {
            return drawAround(focus, snapshot);
        }
        Diagram diagram = drawWhole(focus);
        diagram.isFolded = options()[closureOption] && !shows(closureOption);
        diagram.notice = counted(automaton_.stateCount(), "state") + " and " +
                         counted(automaton_.transitionCount(), "transition") +
                         (diagram.isFolded ? ", without the closure items." : ".") +
                         (isGraph_ ? "" : " An arrow that ends at a number leads to that state.");
        return diagram;
    }

private:
    static constexpr std::size_t mostStates = 60;
    static constexpr std::size_t mostTransitions = 200;
    static constexpr double widestAround = 1100;

    static constexpr double listArrow = 13;
    static constexpr double listTarget = 21;

    /// A transition. It leads to its target's box or, where there is a place for that, to its number.
    struct Arrow {
        LrFocus::Cell cell;
        Curve curve;
        QRectF label; ///< null if the item at its start says it
        QRectF number;
    };

    std::vector<SymbolId> rightSideOf(LrAutomaton::Item item) const {
        return item.rule == none<RuleId> ? std::vector{automaton_.goal()} : glr_.cfg().rule(item.rule).rhs;
    }

    bool isShown(LrState state) const {
        return showsWordStates_ || state == none<LrState> ||
               !std::ranges::all_of(automaton_.kernelItems(state), [&](LrAutomaton::Item item) {
                   const auto right = rightSideOf(item);
                   return right.size() == 1 && glr_.cfg().isWord(right[0]);
               });
    }

    std::vector<LrAutomaton::Transition> transitionsOf(LrState state) const {
        return filtered(automaton_.transitions(state),
                        [&](const auto& each) { return isShown(each.target); });
    }

    LrState targetOf(LrFocus::Cell cell) const { return automaton_.target(cell.first, cell.second); }

    /// For each item that is not complete, its transition and its line in the state's box.
    std::vector<std::pair<LrFocus::Cell, double>> exitsOf(LrState state) const {
        std::vector<std::pair<LrFocus::Cell, double>> exits;
        double y = spacing::boxHeight / 2;
        for (const LrAutomaton::Item item : itemsOf(state, true)) {
            y += Typesetter::lineHeight;
            if (const auto right = rightSideOf(item); item.dot < right.size()) {
                exits.push_back({{state, right[item.dot]}, y});
            }
        }
        return exits;
    }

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
            std::ranges::copy_if(automaton_.closureItems(state), std::back_inserter(items),
                                 [&](LrAutomaton::Item item) {
                                     return showsWordStates_ || rightSideOf(item).empty() ||
                                            isShown(targetOf({state, rightSideOf(item)[0]}));
                                 });
        }
        return items;
    }

    Node nodeOf(LrState state, std::size_t mostItems, double width = spacing::widestRule) const {
        const auto items = itemsOf(state, words_ ? options()[closureOption] : shows(closureOption));
        const double room = width - spacing::padding.width() - 1;
        Node node{.name = "q" + std::to_string(indexOf(state)),
                  .shape = Shape::box,
                  .look = {isPrinted() ? Tone::plain : Tone::finished},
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
        if (rung() == Rung::rearranged && items.size() == 1 && automaton_.transitions(state).empty()) {
            node.lines = {node.lines[0] + ":  " + node.lines[1]};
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

    /// A graph with many more transitions than states is no figure for a paper, if another form can be had.
    QSizeF layOutWhole() {
        const bool hasChoice = room().isLimited() && shows(closureOption);
        QSizeF size(room().width + 1, room().height + 1);
        const auto attempt = [&](bool applies, const auto& layOut) {
            if (applies && (!room().holds(size) || !room().isLimited())) {
                boxes_.clear();
                arrows_.clear();
                size = layOut() ? sizeOnPage(room(), drawWhole(LrFocus(*this, 0)).bounds.size()) : size;
            }
        };
        const bool mayBeGraph = !(hasChoice && isPrinted() && isTangled_);
        attempt(mayBeGraph && rung() != Rung::rearranged, [&] { return layOutAsGraph(true, hasChoice); });
        attempt(mayBeGraph && rung() >= Rung::rearranged, [&] { return layOutAsGraph(false, hasChoice); });
        attempt(hasChoice && rung() == Rung::rearranged, [&] { return layOutAsTree(); });
        attempt(hasChoice && rung() == Rung::rearranged, [&] { return layOutAsList(); });
        return size;
    }

    /// False if it cannot fit or, if `mustBeClear`, if a line strikes a label.
    bool layOutAsGraph(bool leftToRight, bool mustBeClear) {
        GraphSpec spec{
            .leftToRight = leftToRight, .nodeGap = 12, .rankGap = rung() > Rung::natural ? 8.0 : 18.0};
        double area = 0;
        for (const LrState state : states_) {
            const QSizeF size = (boxes_[state] = nodeOf(state, 12)).box.size();
            area += size.width() * size.height();
            spec.nodes.push_back({size});
            for (const auto& [symbol, target] : transitionsOf(state)) {
                spec.edges.push_back({numberOf(state), numberOf(target), captionOf(symbol).box.size(),
                                      target > state ? 2 : 1});
                arrows_.push_back({{state, symbol}});
            }
        }
        // Graphviz is slow, and a graph takes several times the area of its boxes.
        if (2.5 * area > room().width * room().height) {
            return false;
        }
        GraphPlacement placement = layOutGraph(spec, budget());
        const bool isClear = clearLabels(placement);
        for (const LrState state : states_) {
            boxes_[state].box = placement.nodes[numberOf(state)];
        }
        for (std::size_t edge = 0; edge < arrows_.size(); ++edge) {
            arrows_[edge] = {arrows_[edge].cell, placement.edges[edge], placement.labels[edge]};
        }
        isGraph_ = true;
        return isClear || !mustBeClear;
    }

    /// Its place among the states that are shown.
    std::size_t numberOf(LrState state) const {
        return static_cast<std::size_t>(std::ranges::lower_bound(states_, state) - states_.begin());
    }

    static Arrow arrowToNumber(LrFocus::Cell cell, QPointF start, double length) {
        const QRectF number(start + QPointF(length, -Typesetter::lineHeight / 2),
                            QSizeF(listTarget, Typesetter::lineHeight));
        return {cell, straight(start, leftOf(number)), {}, number};
    }

    /// A column for each distance from the start. Only the first arrow into a state goes all the way, so that
    /// none cross.
    bool layOutAsTree() {
        constexpr double gap = 7;
        constexpr double channel = 4;
        std::vector<std::vector<LrState>> columns{{LrAutomaton::start}};
        std::vector<double> heights;
        std::map<LrState, LrFocus::Cell> entries;
        for (std::size_t column = 0; !columns[column].empty(); ++column) {
            columns.emplace_back();
            heights.push_back(0);
            for (const LrState state : columns[column]) {
                heights.back() += (boxes_[state] = nodeOf(state, SIZE_MAX)).box.height() + gap;
                for (const LrFocus::Cell& cell : exitsOf(state) | std::views::keys) {
                    if (entries.emplace(targetOf(cell), cell).second) {
                        columns.back().push_back(targetOf(cell));
                    }
                }
            }
        }
        const double height = std::ranges::max(heights);
        double right = 0;
        for (std::size_t column = 0; column < heights.size(); ++column) {
            const double channels = right;
            const double left = right + channel * static_cast<double>(columns[column].size()) + listArrow;
            double y = 0;
            for (std::size_t place = 0; place < columns[column].size(); ++place) {
                const LrState state = columns[column][place];
                QRectF& box = boxes_[state].box;
                box.moveTo(left, y);
                if (column > 0) {
                    // Level with its arrow, if the states under it then still fit.
                    Arrow& entry = *std::ranges::find(arrows_, entries.at(state), &Arrow::cell);
                    const QPointF start = entry.curve.front();
                    box.moveTop(
                        std::max(y, std::min(start.y() - spacing::boxHeight / 2, height - heights[column])));
                    const QPointF end(left, std::clamp(start.y(), box.top() + spacing::boxHeight / 2,
                                                       std::max(box.top() + spacing::boxHeight / 2,
                                                                box.bottom() - spacing::boxHeight / 2)));
                    const double x =
                        channels + channel * static_cast<double>(end.y() > start.y()
                                                                     ? columns[column].size() - place
                                                                     : place + 1);
                    entry.curve = end.y() == start.y()
                                      ? straight(start, end)
                                      : rounded({start, {x, start.y()}, {x, end.y()}, end}, 6);
                }
                y = box.bottom() + gap;
                heights[column] -= box.height() + gap;
                right = std::max(right, addExits(state, entries));
            }
        }
        isGraph_ = false;
        return true;
    }

    /// One arrow for each symbol. Those among the `entries` are only begun. Returns how far they reach.
    double addExits(LrState state, const std::map<LrState, LrFocus::Cell>& entries) {
        const QRectF box = boxes_[state].box;
        const auto exits = exitsOf(state);
        const auto labelOfExit = [&](LrFocus::Cell cell) { return captionOf(cell.second).box; };
        const double length = largestOf(exits | std::views::keys, 0, [&](LrFocus::Cell cell) {
            return entries.at(targetOf(cell)) == cell ? 0 : labelOfExit(cell).width() + 7;
        });
        double right = box.right();
        for (const auto& [cell, y] : exits) {
            if (std::ranges::count(arrows_, cell, &Arrow::cell) == 0) {
                const QPointF start = box.topRight() + QPointF(0, y);
                Arrow& arrow = arrows_.emplace_back(entries.at(targetOf(cell)) == cell
                                                        ? Arrow{cell, {start}}
                                                        : arrowToNumber(cell, start, length));
                arrow.label = {start + QPointF(0, -Typesetter::lineHeight), labelOfExit(cell).size()};
                right = std::max({right, arrow.label.right(), arrow.number.right()});
            }
        }
        return right;
    }

    /// In the lowest columns that the width allows, of which the last is at least half full.
    bool layOutAsList() {
        constexpr double gap = 5;
        for (const LrState state : states_) {
            boxes_[state] = nodeOf(state, SIZE_MAX);
        }
        const auto pack = [&](double height) {
            QRectF area;
            QPointF corner;
            for (auto& [state, node] : boxes_) {
                if (corner.y() > 0 && corner.y() + node.box.height() > height) {
                    corner = {area.right() + gap, 0};
                }
                node.box.moveTopLeft(corner);
                area |= node.box.adjusted(
                    0, 0, automaton_.transitions(state).empty() ? 0 : listArrow + listTarget, 0);
                corner.setY(node.box.bottom() + gap);
            }
            return area.size();
        };
        const double aspect = frame_.height() / frame_.width();
        for (std::size_t lines = 1; lines <= 4 * mostTransitions; ++lines) {
            const double height = Typesetter::lineHeight * static_cast<double>(lines);
            const QSizeF size = pack(std::min(height, room().height));
            const bool isEven = boxes_.rbegin()->second.box.bottom() >= size.height() / 2;
            if (height >= room().height ||
                (size.width() <= room().width && isEven && size.height() >= aspect * size.width())) {
                break;
            }
        }
        for (const auto& [state, node] : boxes_) {
            for (const auto& [cell, y] : exitsOf(state)) {
                arrows_.push_back(arrowToNumber(cell, node.box.topRight() + QPointF(0, y), listArrow));
            }
        }
        isGraph_ = false;
        return true;
    }

    double widestSymbol() const { return std::clamp(frame_.width() / 6, 66.0, 130.0); }

    Node captionOf(SymbolId symbol) const {
        const Phrase label = type().elided(shortened(glr_.cfg().describe(symbol)), widestSymbol());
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

    Diagram drawWhole(const LrFocus& focus) const {
        Diagram diagram(Structure::graph);
        for (auto [state, node] : boxes_) {
            node.look.accent = focus.accentOf(state);
            diagram.add(std::move(node));
        }
        for (const Arrow& arrow : arrows_) {
            const LrState target = targetOf(arrow.cell);
            Link link{arrow.curve,
                      {.accent = accentOf(arrow.cell, focus)},
                      true,
                      numberOf(arrow.cell.first),
                      numberOf(target)};
            if (!arrow.number.isNull()) {
                link.to = diagram.add(
                    Node{.box = arrow.number, .look = link.look, .lines = {std::to_string(indexOf(target))}});
            }
            if (arrow.label.isNull()) {
                diagram.add(std::move(link));
            } else {
                Node label = captionOf(arrow.cell.second);
                label.box = arrow.label;
                addTransition(focus, arrow.cell, std::move(label), std::move(link), diagram);
            }
        }
        return diagram;
    }

    Diagram drawAround(const LrFocus& focus, const Snapshot& snapshot) const {
        constexpr double inlet = spacing::boxHeight / 2; // under the top of a state
        constexpr double fork = 16;
        constexpr double cornerRadius = 8;
        constexpr double labelRise = 8;
        constexpr double targetGap = 8;
        const double targetLeft = fork + widestSymbol() + 24;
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
        diagram = words_->withWords(std::move(diagram), snapshot);

        std::vector<LrAutomaton::Transition> transitions = transitionsOf(centre);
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
    bool showsWordStates_ = options()[wordStatesOption];
    std::vector<LrState> states_; ///< those that are shown, in order
    bool isTangled_ = false;
    bool isGraph_ = false; ///< every arrow leads to its state
    std::map<LrState, Node> boxes_;
    std::vector<Arrow> arrows_;
    /// Only a folded automaton has them.
    std::optional<StepFrame> words_;
};

} // namespace

View lrAutomatonView() {
    return {"Automaton",
            "The LR(0) automaton, with its item sets",
            Place::work,
            {closureOption, wordStatesOption, marksOption},
            makeFigure<LrAutomatonFigure>};
}

} // namespace chartwright
