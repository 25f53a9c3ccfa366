// The left-corner or head-corner relation: for each category its own corners, and then theirs.
#include "engine/parsers/chart/textbook/deduction_run.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class CornersFigure final : public Figure {
public:
    explicit CornersFigure(Subject subject)
        : Figure(std::move(subject)), chart_(runAs<DeductionRun>()), grammar_(chart_.cfg()) {
        std::ranges::copy_if(grammar_.symbols(), std::back_inserter(categories_),
                             [this](SymbolId symbol) { return !grammar_.rulesOf(symbol).empty(); });
    }

    Diagram draw(const ViewState& viewState) override {
        const auto use = viewState.step > 0 && viewState.step < recording().end()
                             ? chart_.cornerUsedIn(viewState.step)
                             : std::nullopt;
        const std::vector<SymbolId> chain = use ? chainOf(*use) : std::vector<SymbolId>();
        Diagram diagram(Structure::table);
        diagram.isFolded = categories_.size() > mostRows;
        std::vector<SymbolId> rows = diagram.isFolded ? chain : categories_;
        std::erase_if(rows, [this](SymbolId symbol) { return grammar_.isWord(symbol); });
        if (rows.empty()) {
            rows.push_back(chart_.task().goal);
        }
        rows.resize(std::min(rows.size(), mostRows));

        const std::string kind = chart_.rules().hasTwoDots() ? "head corner" : "left corner";
        std::vector<std::array<std::vector<Node>, 3>> cells{
            {{{heading("category")}, {heading("its " + kind + "s")}, {heading("and theirs")}}}};
        for (const SymbolId category : rows) {
            cells.push_back(rowOf(category, chain, use, viewState));
        }
        layOut(cells, diagram);
        diagram.notice = diagram.isFolded ? "Of " + counted(categories_.size(), "category", "categories") +
                                                ", those that lead from the wanted one to this step's rule."
                                          : "A ∠ B holds if A is B or stands in B's row. A rule of A is only "
                                            "begun if such a B is wanted.";
        return diagram;
    }

private:
    static constexpr std::size_t mostRows = 30;

    Node heading(const std::string& text) const { return captionAt(type(), {}, {text, Face::note}); }

    /// The corners of a category, nearest first, each with the category that it is a direct corner of.
    std::vector<std::pair<SymbolId, SymbolId>> cornersUnder(SymbolId category) const {
        std::vector<std::pair<SymbolId, SymbolId>> found;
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
    std::vector<SymbolId> chainOf(const DeductionRun::CornerUse& use) const {
        const auto corners = cornersUnder(use.wanted);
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

    Node nodeOf(SymbolId symbol, SymbolId row, Look look) const {
        return labelled(type(), "r" + std::to_string(indexOf(row)) + "-" + std::to_string(indexOf(symbol)),
                        grammar_.describe(symbol), look);
    }

    std::array<std::vector<Node>, 3> rowOf(SymbolId category, const std::vector<SymbolId>& chain,
                                           const std::optional<DeductionRun::CornerUse>& use,
                                           const ViewState& viewState) const {
        const bool isWanted = use && use->wanted == category;
        const auto accentOf = [&](SymbolId corner) {
            if (isWanted && corner == grammar_.rule(use->rule).lhs && corner != category) {
                return Accent::current;
            }
            return std::ranges::search(chain, std::array{category, corner}).empty() ? Accent::none
                                                                                    : Accent::premise;
        };
        std::array<std::vector<Node>, 3> cells;
        cells[0].push_back(nodeOf(category, category, {.accent = isWanted ? Accent::current : Accent::none}));
        cells[0][0].name += "-own";
        const std::string key = "corners-" + std::to_string(indexOf(category));
        const std::size_t room = 7 + 14 * viewState.timesOpened(key);
        std::array<std::size_t, 3> hidden{};
        for (const auto& [corner, parent] : cornersUnder(category)) {
            const std::size_t column = parent == category ? 1 : 2;
            if (cells.at(column).size() < room || accentOf(corner) != Accent::none) {
                cells.at(column).push_back(nodeOf(corner, category, {.accent = accentOf(corner)}));
            } else {
                ++hidden.at(column);
            }
        }
        for (const std::size_t column : {1, 2}) {
            if (hidden.at(column) > 0) {
                cells.at(column).push_back(stub(type(), key, "+" + groupDigits(hidden.at(column))));
                cells.at(column).back().name += "-" + std::to_string(column);
            }
        }
        return cells;
    }

    static void layOut(std::vector<std::array<std::vector<Node>, 3>>& cells, Diagram& diagram) {
        constexpr double rowHeight = 28;
        double left = 0;
        for (std::size_t column = 0; column < 3; ++column) {
            double width = 0;
            for (std::size_t row = 0; row < cells.size(); ++row) {
                double x = spacing::boxGap;
                for (Node& node : cells[row].at(column)) {
                    node.box.moveTo(left + x, rowHeight * static_cast<double>(row) +
                                                  (rowHeight - node.box.height()) / 2);
                    x += node.box.width() + spacing::boxGap;
                    diagram.addAt(row, column, std::move(node));
                }
                width = std::max(width, x);
            }
            for (std::size_t row = 0; row < cells.size(); ++row) {
                const QRectF box(left, rowHeight * static_cast<double>(row), width, rowHeight);
                diagram.addAt(row, column, {{}, box, Shape::cell, {row == 0 ? Tone::finished : Tone::quiet}});
            }
            left += width;
        }
    }

    const DeductionRun& chart_;
    const Cfg& grammar_;
    std::vector<SymbolId> categories_;
};

} // namespace

View cornersView() {
    return {"Corners",
            "The left-corner or head-corner relation, with the chain that admits this step's rule",
            Place::result,
            {},
            makeFigure<CornersFigure>};
}

} // namespace chartwright
