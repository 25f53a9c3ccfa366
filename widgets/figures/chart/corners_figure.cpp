// The left-corner or head-corner relation: for each category its own corners, and then theirs.
#include "engine/parsers/chart/textbook/deduction_run.h"
#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chartwright {
namespace {

class CornersFigure final : public Figure {
public:
    explicit CornersFigure(Subject subject)
        : Figure(std::move(subject)), chart_(runAs<DeductionRun>()), grammar_(chart_.cfg()) {
        std::ranges::copy_if(grammar_.symbols(), std::back_inserter(rows_),
                             [this](SymbolId symbol) { return !grammar_.rulesOf(symbol).empty(); });
        categoryCount_ = rows_.size();
        const bool isSmall = categoryCount_ <= (room().isLimited() ? 2 * usualRows : usualRows);
        if (!isSmall || !descend({Rung::natural, Rung::tight, Rung::rearranged}, [&] {
                return sizeOnPage(room(), rung() == Rung::rearranged ? wrap() : measure());
            })) {
            fold();
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const auto use = viewState.step > 0 && viewState.step < recording().end()
                             ? chart_.cornerUsedIn(viewState.step)
                             : std::nullopt;
        const std::vector<SymbolId> chain = use ? chainOf(*use) : std::vector<SymbolId>();
        Diagram diagram(Structure::table);
        std::size_t row = 0;
        double y = 0;
        const auto addRow = [&](std::array<std::vector<Node>, 3> cells, std::size_t lines) {
            const double height = rowHeight() * static_cast<double>(lines);
            double left = 0;
            for (std::size_t column = 0; column < cells.size(); ++column) {
                for (Node& node : cells.at(column)) {
                    node.box.translate(left, y);
                    diagram.addAt(row, column, std::move(node));
                }
                const QRectF box(left, y, widths_.at(column), height);
                diagram.addAt(row, column, {{}, box, Shape::cell, {row == 0 ? Tone::finished : Tone::quiet}});
                left = box.right();
            }
            y += height;
            ++row;
        };
        std::array<std::vector<Node>, 3> heads;
        for (std::size_t column = 0; column < heads.size(); ++column) {
            heads.at(column) = {nodeFor({}, headingOf(column), {}, column)};
            flowIntoRows(heads.at(column), linesOf(column, 1));
        }
        addRow(heads, 1);
        for (const SymbolId category : rowsWith(chain)) {
            const std::size_t lines =
                valueOr(lines_, category, 1) + 2 * viewState.timesOpened(keyOf(category));
            addRow(rowOf(category, chain, use, lines), lines);
        }
        diagram.isFolded = rung() == Rung::folded;
        diagram.notice =
            rows_.size() < categoryCount_
                ? "Of " + counted(categoryCount_, "category", "categories") +
                      ", those nearest to the start, and those that lead to this step's rule."
                : "A ∠ B holds if A is B or stands in B's row. A rule of A is only begun if such "
                  "a B is wanted.";
        return diagram;
    }

private:
    static constexpr std::size_t usualRows = 30;
    static constexpr double widestColumn = 1500;

    /// A corner, and the category that it is a direct corner of.
    using Corners = std::vector<std::pair<SymbolId, SymbolId>>;

    double rowHeight() const { return rung() == Rung::natural ? 28 : tightRowHeight + 1; }
    static std::string keyOf(SymbolId category) { return "corners-" + std::to_string(indexOf(category)); }
    Phrase nameOf(SymbolId symbol) const { return shortened(grammar_.describe(symbol)); }

    Phrase headingOf(std::size_t column) const {
        const char* own = chart_.rules().hasTwoDots() ? "its head corners" : "its left corners";
        return {std::array{"category", own, "and theirs"}.at(column), Face::note};
    }

    /// Makes the columns wide enough for all corners.
    QSizeF measure() {
        const auto widthOf = [&](const Phrase& text) { return boxFor(text).width() + spacing::boxGap; };
        for (std::size_t column = 0; column < widths_.size(); ++column) {
            widths_.at(column) = widthOf(headingOf(column)) + spacing::boxGap;
        }
        for (const SymbolId category : rows_) {
            std::array<double, 3> widths{widthOf(nameOf(category))};
            for (const auto& [corner, parent] : cornersUnder(category)) {
                double& width = widths.at(parent == category ? 1 : 2);
                width += width < widestColumn ? widthOf(nameOf(corner)) : 0;
            }
            for (std::size_t column = 0; column < widths.size(); ++column) {
                widths_.at(column) = std::max(widths_.at(column), widths.at(column) + spacing::boxGap);
            }
        }
        return {std::accumulate(widths_.begin(), widths_.end(), 0.0),
                rowHeight() * static_cast<double>(rows_.size() + 1)};
    }

    /// Narrows the columns to the room, and gives each row the lines that it then needs.
    QSizeF wrap() {
        constexpr std::size_t mostLines = 8;
        narrowTo(room().width);
        std::size_t total = 1;
        for (const SymbolId category : rows_) {
            const auto isFolded = [&](std::size_t column) {
                const auto nodes =
                    cellOf(category, column, lines_[category], [](SymbolId) { return Accent::none; });
                return std::ranges::any_of(
                    nodes, [](const Node& node) { return !node.opens.empty() || !node.hint.empty(); });
            };
            for (lines_[category] = 1; isFolded(1) || isFolded(2);) {
                if (++lines_[category] > mostLines) {
                    return {room().width + 1, room().height + 1};
                }
            }
            total += lines_[category];
        }
        return {std::accumulate(widths_.begin(), widths_.end(), 0.0),
                rowHeight() * static_cast<double>(total)};
    }

    void narrowTo(double width) {
        measure();
        std::vector<double> widths(widths_.begin(), widths_.end());
        capToSum(widths, width);
        std::ranges::copy(widths, widths_.begin());
    }

    void fold() {
        constexpr QSizeF usualSize{1100, 240};
        setRung(Rung::folded);
        lines_.clear();
        const double height = std::isfinite(room().height) ? room().height : usualSize.height();
        const auto most = static_cast<std::size_t>(std::clamp(height / rowHeight() - 1, 2.0, 100.0));
        if (rows_.size() > most) {
            std::vector<SymbolId> nearest{chart_.task().goal};
            std::ranges::copy(cornersUnder(nearest[0]) | std::views::keys, std::back_inserter(nearest));
            nearest.insert(nearest.end(), rows_.begin(), rows_.end());
            rows_.clear();
            for (const SymbolId symbol : nearest) {
                if (rows_.size() < most && !grammar_.rulesOf(symbol).empty() &&
                    std::ranges::count(rows_, symbol) == 0) {
                    rows_.push_back(symbol);
                }
            }
        }
        narrowTo(std::isfinite(room().width) ? room().width : usualSize.width());
    }

    /// The categories of the chain take the place of the last rows that are not in it.
    std::vector<SymbolId> rowsWith(const std::vector<SymbolId>& chain) const {
        std::vector<SymbolId> rows = rows_;
        const auto missing = filtered(chain, [&](SymbolId symbol) {
            return !grammar_.rulesOf(symbol).empty() && std::ranges::count(rows, symbol) == 0;
        });
        auto next = missing.rbegin();
        for (SymbolId& row : rows | std::views::reverse) {
            if (next != missing.rend() && std::ranges::count(chain, row) == 0) {
                row = *next++;
            }
        }
        return rows;
    }

    /// Nearest first.
    const Corners& cornersUnder(SymbolId category) {
        const auto [known, isNew] = corners_.try_emplace(category);
        Corners& found = known->second;
        if (!isNew) {
            return found;
        }
        IdVector<SymbolId, bool> seen(grammar_.symbolCount());
        const auto visit = [&](SymbolId parent) {
            for (const RuleId rule : grammar_.rulesOf(parent)) {
                budget().tick();
                if (const SymbolId corner = chart_.rules().anchorOf(rule);
                    corner != none<SymbolId> && !seen[corner]) {
                    seen[corner] = true;
                    found.emplace_back(corner, parent);
                }
            }
        };
        visit(category);
        // NOLINTNEXTLINE(modernize-loop-convert): visiting adds to the list
        for (std::size_t next = 0; next < found.size(); ++next) {
            visit(found[next].first);
        }
        return found;
    }

    /// From the wanted category down to that of the rule, and on to the symbol that was found.
    std::vector<SymbolId> chainOf(const DeductionRun::CornerUse& use) {
        const Corners& corners = cornersUnder(use.wanted);
        std::vector<SymbolId> chain{grammar_.rule(use.rule).lhs};
        while (chain.back() != use.wanted) {
            chain.push_back(
                std::ranges::find(corners, chain.back(), &std::pair<SymbolId, SymbolId>::first)->second);
        }
        std::ranges::reverse(chain);
        if (const SymbolId anchor = chart_.rules().anchorOf(use.rule); anchor != none<SymbolId>) {
            chain.push_back(anchor);
        }
        return chain;
    }

    Node nodeFor(std::string name, const Phrase& text, Look look, std::size_t column) const {
        const double most = widths_.at(column) - 2 * spacing::boxGap;
        const Phrase label = cutToWidth(type(), text, most - spacing::boxGap);
        const QSizeF size = boxFor(label).boundedTo({most, rowHeight()});
        return {.name = std::move(name),
                .box = {QPointF(), size},
                .look = look,
                .lines = {label},
                .hint = label == text ? "" : text.text()};
    }

    /// Of a cell whose corner is the origin.
    std::vector<QRectF> linesOf(std::size_t column, std::size_t count) const {
        return vectorOf(std::views::iota(std::size_t{0}, count), [&](std::size_t line) {
            return QRectF(spacing::boxGap, rowHeight() * static_cast<double>(line),
                          widths_.at(column) - 2 * spacing::boxGap, rowHeight());
        });
    }

    /// As many as fit, and then a stub. A corner of this step that would be left out takes the last place.
    std::vector<Node> cellOf(SymbolId category, std::size_t column, std::size_t lines,
                             const std::function<Accent(SymbolId)>& accentOf) {
        std::vector<SymbolId> corners;
        for (const auto& [corner, parent] : cornersUnder(category)) {
            if ((parent == category) == (column == 1)) {
                corners.push_back(corner);
            }
        }
        const auto nodeOf = [&](SymbolId corner) {
            return nodeFor("r" + std::to_string(indexOf(category)) + "-" + std::to_string(indexOf(corner)),
                           nameOf(corner), {.accent = accentOf(corner)}, column);
        };
        const std::vector<QRectF> rows = linesOf(column, lines);
        const std::size_t most = lines * static_cast<std::size_t>(widths_.at(column) / 16 + 1);
        auto plain = vectorOf(corners | std::views::take(most), nodeOf);
        flowIntoRows(plain, rows);
        if (plain.size() == corners.size()) {
            return plain;
        }
        const auto isLit = [&](SymbolId corner) { return accentOf(corner) != Accent::none; };
        for (;; plain.pop_back()) {
            std::vector<Node> nodes = plain;
            std::ranges::transform(filtered(corners | std::views::drop(plain.size()), isLit),
                                   std::back_inserter(nodes), nodeOf);
            nodes.push_back(stub(type(), keyOf(category), "+" + groupDigits(corners.size() - nodes.size())));
            nodes.back().name += "-" + std::to_string(column);
            const std::size_t count = nodes.size();
            flowIntoRows(nodes, rows);
            if (nodes.size() == count || plain.empty()) {
                return nodes;
            }
        }
    }

    std::array<std::vector<Node>, 3> rowOf(SymbolId category, const std::vector<SymbolId>& chain,
                                           const std::optional<DeductionRun::CornerUse>& use,
                                           std::size_t lines) {
        const bool isWanted = use && use->wanted == category;
        const auto link = std::ranges::find(chain, category);
        const auto accentOf = [&](SymbolId corner) {
            if (isWanted && corner == grammar_.rule(use->rule).lhs && corner != category) {
                return Accent::current;
            }
            return chain.end() - link > 1 && link[1] == corner ? Accent::premise : Accent::none;
        };
        std::vector<Node> own{nodeFor("r" + std::to_string(indexOf(category)), nameOf(category),
                                      {.accent = isWanted ? Accent::current : Accent::none}, 0)};
        flowIntoRows(own, linesOf(0, 1));
        return {own, cellOf(category, 1, lines, accentOf), cellOf(category, 2, lines, accentOf)};
    }

    const DeductionRun& chart_;
    const Cfg& grammar_;
    std::size_t categoryCount_ = 0;
    std::vector<SymbolId> rows_;
    std::array<double, 3> widths_{};
    std::map<SymbolId, std::size_t> lines_; ///< of the rows, if they are wrapped
    std::map<SymbolId, Corners> corners_;
};

} // namespace

View cornersView() {
    return {"Corners",
            "The left-corner or head-corner relation, with the chain that admits this step's rule",
            Place::result,
            {marksOption},
            [](Subject subject) { return underWords(std::move(subject), makeFigure<CornersFigure>); }};
}

} // namespace chartwright
