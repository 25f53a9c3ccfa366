// A step of the push-down automaton: its transition, the stack fragments that it composes, and the result.
#include "engine/parsers/unification/explanation/transitions.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace unification {
namespace {

class StacksFigure final : public Figure {
public:
    explicit StacksFigure(Subject subject) : Figure(std::move(subject)), run_(runAs<UnificationRun>()) {
        // Measuring is slow, so of many items a sample must do.
        const std::size_t stride = 1 + graph().itemCount() / 400;
        for (std::size_t index = 0; index < graph().itemCount(); index += stride) {
            if (const auto item = idAt<ItemId>(index); isFragment(item)) {
                width_ = std::max(width_, type().width(shortened(run_.topOf(run_.item(item)))) + cellMargin);
            }
        }
        arrange();
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const bool isSelected = snapshot.isKnown(viewState.selected) && isFragment(viewState.selected);
        if (!isSelected && snapshot.step() == recording().end()) {
            return frame_.chart(viewState, "The chart at the end. Click an item to see how it was made.");
        }
        Diagram diagram;
        diagram.reserve({{}, size()});
        const StepNo step = isSelected ? trace().discoveredAt(viewState.selected) : snapshot.step();
        const Event event = snapshot.isUnderWay() || isSelected ? run_.eventAt(step) : Event{{Action::words}};
        if (const auto transition = transitionOf(run_, event.attempt)) {
            drawTransition(*transition, diagram);
            drawPremises(event.attempt, snapshot, diagram);
        }
        const ItemId shown = event.result != none<ItemId> ? event.result : snapshot.focus();
        const bool fails = event.fate == Event::Fate::clash && event.attempt.action != Action::accept;
        const bool isAlone = diagram.nodes.empty();
        const QPointF corner = isAlone ? QPointF() : resultCorner_;
        if (fails) {
            Node warning = wrapped(
                type(),
                captionAt(type(), {}, "Unification fails, so the transition does not apply", Tone::warning),
                size().width() - corner.x() - spacing::padding.width());
            warning.box.moveTopLeft(corner);
            diagram.add(std::move(warning));
        } else if (snapshot.isKnown(shown) && isFragment(shown)) {
            const char* const ofResult =
                event.fate == Event::Fate::subsumed ? "give an instance of" : "give the item";
            diagram.add(captionAt(type(), corner, isAlone ? "The item" : ofResult, Tone::heading));
            const double bottom =
                drawFragment(shown, corner + QPointF(0, spacing::headingHeight), snapshot, diagram);
            drawRest(shown, {corner.x(), bottom}, diagram);
        } else {
            diagram.add(captionAt(type(), {}, "No transition is applied in this step.", Tone::quiet));
        }
        diagram.focus = {};
        diagram.notice = "The top of a stack is uppermost. The pale cells are not part of the item.";
        return frame_.withWords(std::move(diagram), snapshot);
    }

private:
    static constexpr double cellHeight = spacing::rowHeight;
    static constexpr double gap = 44;
    static constexpr double margin = 30;
    static constexpr double premisesTop = 88;
    static constexpr double resultTop = 176;

    static constexpr double narrowestCell = 130;
    static constexpr double widestCell = 300;
    static constexpr double cellMargin = 16; ///< around the text, both sides together
    static constexpr double leastCellMargin = 12;
    static constexpr double arrowGap = 8;

    QSizeF size() const {
        return {std::max(2 * width_ + gap, resultCorner_.x() + width_) + margin,
                std::max(resultTop, resultCorner_.y() + spacing::headingHeight +
                                        cellHeight * static_cast<double>(mostCells_ + 1))};
    }

    /// The result stands under the premises or, in a low room, beside them. Then the stack under it gets
    /// shorter.
    void arrange() {
        constexpr double leastCell = 60;
        const Room room = frame_.room();
        const double widest = width_;
        const auto widthFor = [&](double columns) {
            const double share = (room.width - margin - (columns - 1) * gap) / columns;
            return std::max(leastCell,
                            std::min({widest, share, room.isLimited() ? 2 * widestCell : widestCell}));
        };
        width_ = widthFor(2);
        const double leastHeight = resultTop + spacing::headingHeight + 4 * cellHeight;
        const bool cutsNothing = widthFor(3) == width_;
        if (size().height() > room.height && (cutsNothing || leastHeight > room.height)) {
            width_ = widthFor(3);
            resultCorner_ = {2 * (width_ + gap), 0};
        }
        while (mostCells_ > 2 && size().height() > room.height) {
            --mostCells_;
        }
    }

    bool isFragment(ItemId item) const {
        return run_.item(item).role != Role::word && run_.item(item).role <= Role::constituent;
    }

    void addCell(const Phrase& text, QPointF corner, Look look, ItemId item, Diagram& diagram) const {
        diagram.add(Node{.box = {corner, QSizeF(width_, cellHeight)},
                         .shape = Shape::cell,
                         .look = look,
                         .lines = {type().elided(shortened(text), width_ - leastCellMargin)},
                         .item = item,
                         .hint = item == none<ItemId> ? text.text() : ""});
    }

    void addSign(const Phrase& sign, double top, Diagram& diagram) const {
        diagram.add(Node{.box = {width_ + margin - spacing::boxGap, top + cellHeight,
                                 gap - margin + 2 * spacing::boxGap, cellHeight},
                         .lines = {sign}});
    }

    void drawTransition(const Transition& transition, Diagram& diagram) const {
        const StackChange change = changeOf(run_.task(), transition);
        const Phrase title = nameOf(transition.action) + ", a " + transition.kind() +
                             (change.reads.empty() ? Phrase() : " that reads " + change.reads);
        diagram.add(captionAt(type(), {}, type().elided(title, 1.6 * width_ + gap), Tone::heading));
        double left = 0;
        for (const std::vector<Phrase>* stack : {&change.before, &change.after}) {
            double top = spacing::headingHeight + cellHeight;
            for (const Phrase& symbol : *stack) {
                addCell(symbol, {left, top}, {}, none<ItemId>, diagram);
                top -= cellHeight;
            }
            left += width_ + gap;
        }
        const double middle = spacing::headingHeight + 1.5 * cellHeight;
        diagram.add(Link{straight({width_ + arrowGap, middle}, {width_ + gap - arrowGap, middle}), {}, true});
    }

    void drawPremises(const Attempt& attempt, const Snapshot& snapshot, Diagram& diagram) const {
        const bool isPop = attempt.action == Action::giveBack;
        diagram.add(
            captionAt(type(), {0, premisesTop}, isPop ? "and the two items" : "and the item", Tone::heading));
        drawFragment(attempt.left, {0, premisesTop + spacing::headingHeight}, snapshot, diagram);
        if (isPop) {
            addSign("∘", premisesTop + cellHeight / 2, diagram);
            drawFragment(attempt.right, {width_ + gap, premisesTop + spacing::headingHeight}, snapshot,
                         diagram);
        }
    }

    /// Each cell has the position that the input was at. Returns the lower edge.
    double drawFragment(ItemId id, QPointF corner, const Snapshot& snapshot, Diagram& diagram) const {
        const Item& item = run_.item(id);
        Look look = snapshot.lookOf(id);
        look.faded = look.best = false;
        for (const auto& [symbol, at] :
             {std::pair(run_.topOf(item), item.end), {run_.underTopOf(item), item.start}}) {
            if (!symbol.empty()) {
                addCell(symbol, corner, look, id, diagram);
                const Phrase position =
                    type().elided({run_.lattice().nameOf(at), Face::note}, margin - 2 * spacing::boxGap);
                diagram.add(Node{
                    .box = {corner + QPointF(width_ + 1, 0), QSizeF(type().width(position) + 2, cellHeight)},
                    .lines = {position}});
                corner.ry() += cellHeight;
            }
        }
        return corner.y();
    }

    /// One of the stacks that the fragment is the top of: that of the callers that came first.
    void drawRest(ItemId item, QPointF corner, Diagram& diagram) const {
        ItemId caller = run_.lineage(item).caller;
        if (run_.task().components == ItemShape::two) {
            if (caller == none<ItemId>) {
                return;
            }
            caller = run_.lineage(caller).caller;
        }
        for (std::size_t cells = 2; caller != none<ItemId> && cells < mostCells_;
             ++cells, caller = run_.lineage(caller).caller) {
            addCell(run_.topOf(run_.item(caller)), corner, {Tone::quiet}, caller, diagram);
            corner.ry() += cellHeight;
        }
        addCell(caller == none<ItemId> ? "$" : "…", corner, {Tone::quiet}, none<ItemId>, diagram);
    }

    const UnificationRun& run_;
    StepFrame frame_{*this};
    double width_ = narrowestCell;
    QPointF resultCorner_{0, resultTop};
    std::size_t mostCells_ = 6;
};

} // namespace
} // namespace unification

View stacksView() {
    return {"Stacks",
            "The transition of this step, and the stack fragments that it composes",
            Place::work,
            {marksOption},
            makeFigure<unification::StacksFigure>};
}

} // namespace chartwright
