// The action and goto table that the GLR parser follows, with its conflicts marked and the rules numbered.
#include "widgets/figures/glr/lr_focus.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class LrTableFigure final : public Figure {
public:
    explicit LrTableFigure(Subject subject)
        : Figure(std::move(subject)), glr_(runAs<GlrRun>()), automaton_(glr_.automaton()),
          isWhole_(automaton_.isWhole() && automaton_.stateCount() <= 150 && glr_.cfg().symbolCount() <= 60) {
    }

    Diagram draw(const ViewState& viewState) override {
        const LrFocus focus(glr_, std::min(viewState.step, recording().end()));
        if (!isWhole_) {
            grid_ = gridAround(focus, viewState);
        } else if (!grid_) {
            grid_ = gridOf({automaton_.states().begin(), automaton_.states().end()},
                           {glr_.cfg().symbols().begin(), glr_.cfg().symbols().end()});
        }
        Diagram diagram(Structure::table);
        drawHeaders(focus, diagram);
        for (std::size_t row = 0; row < grid_->rows.size(); ++row) {
            for (std::size_t column = 0; column < grid_->columns.size(); ++column) {
                const Entry& entry = grid_->entries[row][column];
                const Look look{entry.isConflict ? Tone::warning : Tone::quiet,
                                focus.accentOf({grid_->rows[row], grid_->columns[column]})};
                addCell(row + 1, column + 1, entry.text, look, diagram);
            }
        }
        drawRules(focus, diagram);
        const std::string kind = glr_.lookahead() ? "SLR(1)" : "LR(0)";
        diagram.isFolded = !isWhole_;
        if (isWhole_) {
            diagram.notice = kind + " table with " +
                             (grid_->conflicts == 0 ? "no conflict."
                                                    : counted(grid_->conflicts, "conflict") +
                                                          ", where the parser takes every action.");
        } else {
            diagram.notice = "The part of the " + kind +
                             " table that this step uses. A ? is a state that has not been needed.";
            const double bottom = spacing::boxHeight * static_cast<double>(grid_->rows.size() + 1);
            diagram.add(stub(type(), "rows", "more rows", {0, bottom + stubGap}));
        }
        return diagram;
    }

private:
    static constexpr double partGap = 5;
    static constexpr double narrowestEntry = 30;
    static constexpr double stubGap = 6;
    static constexpr double rulesGap = 16; ///< between the table and the rules
    static constexpr double ruleColumnGap = 8;

    struct Entry {
        std::string text;
        bool isConflict = false;
    };

    struct Grid {
        std::vector<LrState> rows;
        std::vector<SymbolId> columns; ///< the words, the end of the input, and the categories
        std::vector<std::vector<Entry>> entries;
        std::vector<std::pair<double, double>> tracks; ///< left and width, the states' column first
        std::set<RuleId> rules;
        std::size_t conflicts = 0;
    };

    bool isGoto(SymbolId symbol) const {
        return symbol != Lookahead::endOfInput && !glr_.cfg().isWord(symbol);
    }

    static std::string numberOf(LrState state) {
        return state == none<LrState> ? "?" : std::to_string(indexOf(state));
    }

    static Entry entryOf(const LrActions& actions, Grid& grid) {
        constexpr std::size_t mostReductions = 3;
        std::vector<std::string> parts;
        if (actions.shifts || actions.accepts) {
            parts.push_back(actions.accepts ? "acc" : "s" + numberOf(actions.target));
        }
        for (const RuleId rule : actions.reductions | std::views::take(mostReductions)) {
            parts.push_back("r" + std::to_string(indexOf(rule) + 1));
            grid.rules.insert(rule);
        }
        if (actions.reductions.size() > mostReductions) {
            parts.push_back("+" + std::to_string(actions.reductions.size() - mostReductions));
        }
        grid.conflicts += actions.isConflict() ? 1 : 0;
        return {joined(parts, "/"), actions.isConflict()};
    }

    Grid gridOf(std::vector<LrState> rows, std::vector<SymbolId> symbols) const {
        symbols.push_back(Lookahead::endOfInput);
        std::ranges::sort(symbols, {}, [this](SymbolId symbol) { return std::pair(isGoto(symbol), symbol); });
        symbols.erase(std::ranges::unique(symbols).begin(), symbols.end());
        Grid grid{std::move(rows), std::move(symbols)};
        for (const LrState state : grid.rows) {
            const LrRow row(automaton_, glr_.lookahead(), state);
            auto& entries = grid.entries.emplace_back();
            for (const SymbolId symbol : grid.columns) {
                entries.push_back(!isGoto(symbol) ? entryOf(row.on(symbol), grid)
                                                  : Entry{automaton_.reads(state, symbol)
                                                              ? numberOf(automaton_.target(state, symbol))
                                                              : ""});
            }
        }
        grid.tracks.emplace_back(0, type().boxFor("state").width() + spacing::boxGap);
        for (std::size_t column = 0; column < grid.columns.size(); ++column) {
            const double width = largestOf(
                grid.entries,
                std::max(narrowestEntry,
                         type().boxFor(describeLookahead(glr_.cfg(), grid.columns[column])).width()),
                [&](const auto& entries) { return type().boxFor(entries[column].text).width(); });
            const bool beginsPart = column == 0 || grid.columns[column - 1] == Lookahead::endOfInput;
            grid.tracks.emplace_back(grid.tracks.back().first + grid.tracks.back().second +
                                         (beginsPart ? partGap : 0),
                                     width + spacing::boxGap);
        }
        return grid;
    }

    /// The rows and columns of the lit cells, and some of the transitions that those rows have.
    Grid gridAround(const LrFocus& focus, const ViewState& viewState) const {
        const std::size_t room = 4 + 10 * viewState.timesOpened("rows");
        std::set<LrState> rows{focus.acting};
        std::set<SymbolId> columns;
        for (const Accent accent : {Accent::premise, Accent::current}) {
            std::size_t taken = 0;
            for (const auto& [cell, lit] : focus.cells) {
                if (lit == accent && taken++ < room) {
                    rows.insert(cell.first);
                    columns.insert(cell.second);
                }
            }
        }
        for (const LrState state :
             automaton_.states() | std::views::take(10 * viewState.timesOpened("rows"))) {
            rows.insert(state);
        }
        for (const LrState state : rows) {
            for (const auto& transition : automaton_.transitions(state)) {
                if (columns.size() < 9) {
                    columns.insert(transition.symbol);
                }
            }
        }
        return gridOf({rows.begin(), rows.end()}, {columns.begin(), columns.end()});
    }

    void addCell(std::size_t row, std::size_t column, const Phrase& text, Look look, Diagram& diagram) const {
        const auto [left, width] = grid_->tracks[column];
        const QRectF box(left, spacing::boxHeight * static_cast<double>(row), width, spacing::boxHeight);
        const std::string name = std::to_string(row) + "-" + std::to_string(column);
        const QRectF frame = look.tone == Tone::warning ? grown(box, -1) : box;
        diagram.addAt(row, column, {"c" + name, frame, Shape::cell, look});
        if (!text.empty()) {
            const Tone tone = look.tone == Tone::warning ? Tone::warning : Tone::plain;
            diagram.addAt(row, column, {"e" + name, frame, Shape::text, {tone}, {text}});
        }
    }

    void drawHeaders(const LrFocus& focus, Diagram& diagram) const {
        addCell(0, 0, "state", {Tone::finished}, diagram);
        for (std::size_t column = 0; column < grid_->columns.size(); ++column) {
            addCell(0, column + 1, describeLookahead(glr_.cfg(), grid_->columns[column]), {Tone::finished},
                    diagram);
        }
        for (std::size_t row = 0; row < grid_->rows.size(); ++row) {
            addCell(row + 1, 0, numberOf(grid_->rows[row]),
                    {Tone::finished, focus.accentOf(grid_->rows[row])}, diagram);
        }
    }

    void drawRules(const LrFocus& focus, Diagram& diagram) const {
        const std::size_t perColumn = std::max<std::size_t>(grid_->rows.size() + 1, 10);
        QPointF top(diagram.bounds.right() + rulesGap, 0);
        std::size_t count = 0;
        for (const RuleId rule : grid_->rules) {
            if (count > 0 && count % perColumn == 0) {
                top.setX(diagram.bounds.right() + ruleColumnGap);
            }
            const Phrase line =
                "r" + std::to_string(indexOf(rule) + 1) + "  " + run().grammar().describe(rule);
            const QRectF box(top + QPointF(0, spacing::boxHeight * static_cast<double>(count++ % perColumn)),
                             type().boxFor(line));
            const QRectF inSight = diagram.focus;
            diagram.add(Node{"r" + std::to_string(indexOf(rule)),
                             box,
                             Shape::text,
                             {.accent = rule == focus.rule ? Accent::premise : Accent::none},
                             {line},
                             Align::left});
            diagram.focus = inSight;
        }
    }

    const GlrRun& glr_;
    const LrAutomaton& automaton_;
    bool isWhole_;
    std::optional<Grid> grid_;
};

} // namespace

View lrTableView() {
    return {"LR table",
            "The action and goto table, with its conflicts marked",
            Place::result,
            {},
            makeFigure<LrTableFigure>};
}

} // namespace chartwright
