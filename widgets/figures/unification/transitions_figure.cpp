// The push-down automaton that the grammar compiles to, rule by rule, with the transition of this step lit.
#include "engine/parsers/unification/explanation/transitions.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace unification {
namespace {

class TransitionsFigure final : public Figure {
public:
    explicit TransitionsFigure(Subject subject) : Figure(std::move(subject)), run_(runAs<UnificationRun>()) {
        for (const RuleId rule : run_.task().backbone.rules()) {
            budget().tick();
            firstOfRule_.add(all_.size());
            std::ranges::copy(transitionsOf(run_.task(), rule), std::back_inserter(all_));
        }
        firstUses_.resize(all_.size(), never);
        for (StepNo step = trace().length(); step > 0; --step) {
            budget().tick();
            if (const auto index = indexAt(step); index && run_.eventAt(step).fate != Event::Fate::clash) {
                firstUses_[*index] = step;
            }
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const auto current = snapshot.isUnderWay() ? indexAt(snapshot.step()) : std::nullopt;
        // Between transitions, the page of the last one stays.
        std::optional<std::size_t> last;
        for (StepNo step = std::min(snapshot.step(), trace().length());
             !last && step > 0 && step + 1000 > snapshot.step(); --step) {
            last = indexAt(step);
        }
        const std::size_t first = last.value_or(0) / pageSize * pageSize;
        if (page_.nodes.empty() || first != first_) {
            layOut(first);
        }
        Diagram diagram(Structure::table);
        diagram.reserve(page_.bounds);
        for (Node node : page_.nodes) {
            if (node.row > 0) {
                const std::size_t index = first + static_cast<std::size_t>(node.row) - 1;
                node.look.tone = firstUses_[index] <= snapshot.step() ? Tone::plain : Tone::quiet;
                node.look.accent =
                    index == current && node.shape == Shape::cell ? Accent::current : Accent::none;
            }
            if (node.shape != Shape::cell || node.look.accent != Accent::none) {
                node.row = node.shape == Shape::cell ? -1 : node.row;
                diagram.add(std::move(node));
            }
        }
        diagram.links = page_.links;
        diagram.isFolded = all_.size() > pageSize;
        diagram.notice =
            diagram.isFolded
                ? "Transitions " + groupDigits(first + 1) + " to " +
                      groupDigits(std::min(first + pageSize, all_.size())) + " of " +
                      groupDigits(all_.size()) + ", round the last one applied."
                : "The top of a stack is on the right. Pale transitions have not been applied yet.";
        return diagram;
    }

private:
    static constexpr std::size_t pageSize = 120;
    static constexpr double widestSymbol = 460;

    std::optional<std::size_t> indexAt(StepNo step) const {
        const auto transition = transitionOf(run_, run_.eventAt(step).attempt);
        if (!transition) {
            return std::nullopt;
        }
        const auto from =
            all_.begin() + static_cast<std::ptrdiff_t>(firstOfRule_[transition->rule] + transition->dot);
        return static_cast<std::size_t>(std::find(from, all_.end(), *transition) - all_.begin());
    }

    Phrase textOf(const std::vector<Phrase>& stack) const {
        return joined(stack, " ",
                      [&](const Phrase& each) { return "⟨" + type().elided(each, widestSymbol) + "⟩"; });
    }

    void layOut(std::size_t first) {
        first_ = first;
        page_ = {};
        std::vector<std::array<Phrase, 4>> rows{{"kind", "step", "replaces", "by"}};
        const std::span shown = std::span(all_).subspan(first, std::min(pageSize, all_.size() - first));
        for (const Transition& transition : shown) {
            const StackChange change = changeOf(run_.task(), transition);
            rows.push_back(
                {transition.kind(), nameOf(transition.action), textOf(change.before), textOf(change.after)});
        }
        double left = 0;
        for (std::size_t column = 0; column < 4; ++column) {
            const double width = largestOf(rows, 0, [&](const auto& row) {
                return type().boxFor(row.at(column), &row == rows.data()).width();
            });
            for (std::size_t row = 0; row < rows.size(); ++row) {
                const QRectF box(left, spacing::boxHeight * static_cast<double>(row), width,
                                 spacing::boxHeight);
                page_.addAt(row, column,
                            {.box = box,
                             .look = {row == 0 ? Tone::heading : Tone::plain},
                             .lines = {rows[row].at(column)},
                             .align = Align::left,
                             .jumpsTo = row == 0 ? never : firstUses_[first + row - 1]});
            }
            left += width + spacing::boxGap;
        }
        for (std::size_t row = 1; row < rows.size(); ++row) {
            const double top = spacing::boxHeight * static_cast<double>(row);
            page_.add(Node{.box = {-spacing::boxGap / 2, top, left, spacing::boxHeight},
                           .shape = Shape::cell,
                           .row = static_cast<int>(row)});
            if (shown[row - 1].action == Action::select) {
                page_.add(Link{straight({0, top}, {left - spacing::boxGap, top}), {Tone::quiet}});
            }
        }
    }

    const UnificationRun& run_;
    std::vector<Transition> all_;
    IdVector<RuleId, std::size_t> firstOfRule_;
    std::vector<StepNo> firstUses_;
    std::size_t first_ = 0;
    Diagram page_;
};

} // namespace
} // namespace unification

View transitionsView() {
    return {"Transitions",
            "The PUSH, SWAP and POP transitions that the grammar compiles to",
            Place::work,
            {},
            makeFigure<unification::TransitionsFigure>};
}

} // namespace chartwright
