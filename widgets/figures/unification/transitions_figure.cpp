// The push-down automaton that the grammar compiles to, rule by rule, with the transition of this step lit.
#include "engine/parsers/unification/explanation/transitions.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <array>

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
        std::vector<bool> isTried(all_.size());
        for (StepNo step = trace().length(); step > 0; --step) {
            budget().tick();
            if (const auto index = indexAt(step)) {
                isTried[*index] = true;
                firstUses_[*index] =
                    run_.eventAt(step).fate == Event::Fate::clash ? firstUses_[*index] : step;
            }
        }
        listed_ = vectorOf(std::views::iota(std::size_t{0}, all_.size()), std::identity());
        descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated}, [&] {
            if (rung() == Rung::abbreviated && room().isLimited() && std::ranges::count(isTried, true) > 0) {
                std::erase_if(listed_, [&](std::size_t index) { return !isTried[index]; });
            }
            // A table that is too long for a page is as bad as one that is too wide.
            const QSizeF size = arrange();
            return onPage(room()).holds(size) ? size : QSizeF(infinity, infinity);
        });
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
        const auto place =
            static_cast<std::size_t>(std::ranges::lower_bound(listed_, last.value_or(0)) - listed_.begin());
        const std::size_t first = place / pageSize() * pageSize();
        if (page_.nodes.empty() || first != first_) {
            layOut(first);
        }
        Diagram diagram(Structure::table);
        diagram.reserve(page_.bounds);
        for (Node node : page_.nodes) {
            if (node.row > 0) {
                const std::size_t index = listed_[first + static_cast<std::size_t>(node.row) - 1];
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
        diagram.isFolded = listed_.size() > pageSize() || listed_.size() < all_.size();
        if (listed_.size() > pageSize()) {
            diagram.notice = "Transitions " + groupDigits(first + 1) + " to " +
                             groupDigits(std::min(first + pageSize(), listed_.size())) + " of " +
                             groupDigits(listed_.size()) +
                             (listed_.size() < all_.size() ? " that the run tries" : "") +
                             ", round the last one applied.";
        } else {
            diagram.notice =
                diagram.isFolded
                    ? "The run tries only these of the " + counted(all_.size(), "transition") + "."
                    : "The top of a stack is on the right. Pale transitions have not been applied yet.";
        }
        return diagram;
    }

private:
    static constexpr std::size_t mostRows = 120;
    static constexpr double widestSymbol = 460;

    using Row = std::array<Phrase, 4>;

    std::size_t pageSize() const { return rows_ * tables_; }
    double rowHeight() const {
        return (rung() == Rung::natural || lines_ > 1 ? spacing::padding.height() : 0) +
               Typesetter::lineHeight * static_cast<double>(lines_);
    }
    double tableWidth() const {
        return widths_[0] + widths_[1] + widths_[2] + widths_[3] + 4 * spacing::boxGap;
    }

    /// Settles the columns, and how many tables of how many rows stand side by side. Returns the size that
    /// all the listed transitions would need.
    QSizeF arrange() {
        widths_ = {};
        const std::size_t stride = 1 + listed_.size() / mostRows;
        widen(headings(), true);
        for (std::size_t place = 0; place < listed_.size(); place += stride) {
            widen(rowOf(listed_[place]), false);
        }
        if (const double stacks = widths_[2] + widths_[3]; rung() == Rung::abbreviated) {
            // Of many only a sample has been measured, so the rest may need more.
            const double share =
                std::clamp((room().width - 1 - tableWidth() + stacks) / stacks, 0.2, stride > 1 ? 1.5 : 1);
            widths_[2] *= share;
            widths_[3] *= share;
            // On a page a stack takes more lines, and is cut short only then.
            lines_ = std::isinf(room().height)
                         ? std::min<std::size_t>(3, static_cast<std::size_t>(std::ceil(1 / share)))
                         : 1;
        }
        const auto fitting = [](double count, std::size_t most) {
            return static_cast<std::size_t>(
                std::clamp(count, 1.0, static_cast<double>(std::max<std::size_t>(most, 1))));
        };
        const std::size_t count = std::max<std::size_t>(listed_.size(), 1);
        rows_ = rung() < Rung::rearranged ? std::min(count, mostRows)
                                          : fitting(onPage(room()).height / rowHeight() - 1, mostRows);
        tables_ = rung() < Rung::rearranged || !room().isLimited()
                      ? 1
                      : fitting((room().width + spacing::columnGap) / (tableWidth() + spacing::columnGap),
                                std::min((count + rows_ - 1) / rows_, mostRows / rows_));
        rows_ = std::min(rows_, (count + tables_ - 1) / tables_);
        const std::size_t needed = (count + tables_ - 1) / tables_;
        return {static_cast<double>(tables_) * (tableWidth() + spacing::columnGap) - spacing::columnGap,
                rowHeight() * static_cast<double>(needed + 1)};
    }

    void widen(const Row& row, bool bold) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths_.at(column) = std::max(widths_.at(column), type().boxFor(row.at(column), bold).width());
        }
    }

    static Row headings() { return {"kind", "step", "replaces", "by"}; }

    Row rowOf(std::size_t index) const {
        const StackChange change = changeOf(run_.task(), all_[index]);
        return {all_[index].kind(), nameOf(all_[index].action), textOf(change.before), textOf(change.after)};
    }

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
        return joined(stack, " ", [&](const Phrase& each) {
            return "⟨" + type().elided(shortened(each), widestSymbol) + "⟩";
        });
    }

    /// `number` is its row in the diagram's structure.
    void addRow(const Row& row, QPointF corner, int number, Tone tone, StepNo jumpsTo) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            const double width = widths_.at(column);
            const double room = width - spacing::padding.width() + 1;
            std::vector<Phrase> lines =
                lines_ > 1 ? type().wrapped(row.at(column), room) : std::vector{row.at(column)};
            if (lines.size() > lines_) {
                lines.resize(lines_);
                lines.back() += " …";
            }
            lines.back() = type().elided(lines.back(), room);
            page_.add(Node{.box = {corner, QSizeF(width, rowHeight())},
                           .look = {tone},
                           .lines = lines,
                           .align = Align::left,
                           .jumpsTo = jumpsTo,
                           .row = number,
                           .column = static_cast<int>(column),
                           .hint = lines.front() == row.at(column) ? "" : row.at(column).text()});
            corner.rx() += width + spacing::boxGap;
        }
    }

    void layOut(std::size_t first) {
        first_ = first;
        page_ = {};
        const double stride = tableWidth() + spacing::columnGap;
        page_.reserve({-spacing::boxGap / 2, 0, static_cast<double>(tables_) * stride - spacing::columnGap,
                       rowHeight() * static_cast<double>(rows_ + 1)});
        for (std::size_t place = 0; place < std::min(pageSize(), listed_.size() - first); ++place) {
            const std::size_t index = listed_[first + place];
            const std::size_t table = place / rows_;
            const QPointF corner(stride * static_cast<double>(table),
                                 rowHeight() * static_cast<double>(place % rows_ + 1));
            if (place % rows_ == 0) {
                addRow(headings(), {corner.x(), 0}, table == 0 ? 0 : -1, Tone::heading, never);
            }
            const int number = static_cast<int>(place) + 1;
            addRow(rowOf(index), corner, number, Tone::plain, firstUses_[index]);
            page_.add(Node{.box = {corner.x() - spacing::boxGap / 2, corner.y(), tableWidth(), rowHeight()},
                           .shape = Shape::cell,
                           .row = number});
            if (place % rows_ == 0 || all_[index].rule != all_[listed_[first + place - 1]].rule) {
                page_.add(Link{straight(corner, corner + QPointF(tableWidth() - spacing::boxGap, 0)),
                               {Tone::quiet}});
            }
        }
    }

    const UnificationRun& run_;
    std::vector<Transition> all_;
    IdVector<RuleId, std::size_t> firstOfRule_;
    std::vector<StepNo> firstUses_;
    /// Indices of all_, in order.
    std::vector<std::size_t> listed_;
    std::array<double, 4> widths_{};
    std::size_t rows_ = 1;
    std::size_t tables_ = 1;
    std::size_t lines_ = 1; ///< of a row
    /// The page that is laid out, by its first place in listed_.
    std::size_t first_ = 0;
    Diagram page_;
};

} // namespace
} // namespace unification

View transitionsView() {
    return {"Transitions",
            "The PUSH, SWAP and POP transitions that the grammar compiles to",
            Place::work,
            {marksOption},
            [](Subject subject) {
                return underWords(std::move(subject), makeFigure<unification::TransitionsFigure>);
            }};
}

} // namespace chartwright
