// The action and goto table that the GLR parser follows, with its conflicts marked and the rules numbered.
#include "widgets/figures/glr/lr_focus.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

class LrTableFigure final : public Figure {
public:
    explicit LrTableFigure(Subject subject)
        : Figure(std::move(subject)), glr_(runAs<GlrRun>()), automaton_(glr_.automaton()),
          frame_(frameIn(room(), {600, isPrinted() ? 330.0 : 200.0})) {
        if (!automaton_.isWhole() || automaton_.stateCount() > 150 || glr_.cfg().symbolCount() > 60 ||
            !descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated},
                     [this] { return layOutWhole(); })) {
            setRung(Rung::folded);
            words_.emplace(*this);
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const LrFocus focus(*this, snapshot.step());
        Diagram diagram(Structure::table);
        if (words_) {
            layOutAround(focus, snapshot);
        }
        drawCells(focus, diagram);
        drawRules(focus, diagram);
        diagram.reserve(bounds_);
        const std::string kind = glr_.lookahead() ? "SLR(1)" : "LR(0)";
        diagram.isFolded = words_.has_value();
        if (words_) {
            diagram = words_->withWords(std::move(diagram), snapshot);
            diagram.notice = "The " + kind + " table around this step: " + std::to_string(rows_.size()) +
                             " of " + counted(automaton_.stateCount(), "state") +
                             (automaton_.isWhole() ? "." : ". A ? is one that has not been needed.");
            if (rows_.size() < automaton_.stateCount()) {
                diagram.add(stub(type(), "rows", "+" + counted(automaton_.stateCount() - rows_.size(), "row"),
                                 {0, table_.bottom() + stubGap}));
            }
            return diagram;
        }
        std::size_t conflicts = 0;
        for (const Column& column : columns_) {
            conflicts += static_cast<std::size_t>(std::ranges::count_if(column.entries, &Entry::isConflict));
        }
        diagram.notice =
            kind + " table with " +
            (conflicts == 0 ? "no conflict."
                            : counted(conflicts, "conflict") + ", where the parser takes every action.");
        return diagram;
    }

private:
    static constexpr double partGap = 5;
    static constexpr double stubGap = 6;
    static constexpr double stubRoom = 100;
    static constexpr double footHeight = stubGap + spacing::boxHeight;
    static constexpr double blockGap = 12; ///< also between the table and the rules
    static constexpr double ruleColumnGap = 8;
    static constexpr double widestHeading = 130;

    struct Entry {
        std::string text;
        bool isConflict = false;
        std::vector<RuleId> rules;
    };

    struct Column {
        SymbolId symbol;
        Phrase heading;
        std::vector<Entry> entries;
        double width = 0;
        double left = 0;
    };

    /// A part of the table, with headings of its own.
    struct Block {
        QPointF corner;
        std::vector<std::size_t> rows;
        std::vector<std::size_t> columns;
    };

    bool isGoto(SymbolId symbol) const {
        return symbol != Lookahead::endOfInput && !glr_.cfg().isWord(symbol);
    }
    double rowHeight() const { return boxFor("0").height(); }
    Phrase corner() const { return rung() == Rung::natural ? "state" : ""; }
    double stateWidth() const {
        return widthFor(rung() == Rung::natural ? corner() : std::to_string(automaton_.stateCount()));
    }
    double widthFor(const Phrase& text) const {
        return std::max(boxFor(text).width(), rung() == Rung::natural ? 30.0 : 19.0) +
               (rung() == Rung::natural ? spacing::boxGap : 2);
    }

    static std::string numberOf(LrState state) {
        return state == none<LrState> ? "?" : std::to_string(indexOf(state));
    }
    static std::string numberOf(RuleId rule) { return "r" + std::to_string(indexOf(rule) + 1); }
    Phrase lineOf(RuleId rule) const {
        return numberOf(rule) + "  " + shortened(run().grammar().describe(rule));
    }

    static Entry entryOf(const LrActions& actions) {
        constexpr std::size_t mostReductions = 3;
        std::vector<std::string> parts;
        std::vector<RuleId> rules;
        if (actions.shifts || actions.accepts) {
            parts.push_back(actions.accepts ? "acc" : "s" + numberOf(actions.target));
        }
        for (const RuleId rule : actions.reductions | std::views::take(mostReductions)) {
            parts.push_back(numberOf(rule));
            rules.push_back(rule);
        }
        if (actions.reductions.size() > mostReductions) {
            parts.push_back("+" + std::to_string(actions.reductions.size() - mostReductions));
        }
        return {joined(parts, "/"), actions.isConflict(), std::move(rules)};
    }

    Column columnOf(SymbolId symbol) const {
        Column column{symbol, type().elided(shortened(describeLookahead(glr_.cfg(), symbol)), widestHeading)};
        for (const LrState state : rows_) {
            column.entries.push_back(!isGoto(symbol)
                                         ? entryOf(LrRow(automaton_, glr_.lookahead(), state).on(symbol))
                                         : Entry{automaton_.reads(state, symbol)
                                                     ? numberOf(automaton_.target(state, symbol))
                                                     : ""});
        }
        column.width = largestOf(column.entries, widthFor(column.heading),
                                 [&](const Entry& entry) { return widthFor(entry.text); });
        return column;
    }

    /// The words, the end of the input, and the categories. Where these are wider than `width`, they go on in
    /// further bands, which leave out their empty rows, and the categories begin one. Otherwise the rows are
    /// shared among `count` blocks side by side.
    void placeBlocks(std::size_t count, double width = infinity) {
        std::ranges::sort(columns_, {}, [this](const Column& column) {
            return std::pair(isGoto(column.symbol), column.symbol);
        });
        std::vector<Block> bands(1);
        double left = stateWidth() + partGap;
        double widest = 0;
        for (std::size_t at = 0; at < columns_.size(); ++at) {
            const bool beginsGotos =
                at > 0 && isGoto(columns_[at].symbol) && !isGoto(columns_[at - 1].symbol);
            left += beginsGotos ? partGap : 0;
            if (at > 0 && (left + columns_[at].width > width ||
                           (beginsGotos && bands.size() == 1 && std::isfinite(width)))) {
                bands.emplace_back();
                left = stateWidth() + partGap;
            }
            bands.back().columns.push_back(at);
            columns_[at].left = std::exchange(left, left + columns_[at].width);
            widest = std::max(widest, left);
        }
        blocks_.clear();
        table_ = {};

        for (const Block& band : bands) {
            const auto rows = filtered(std::views::iota(std::size_t{0}, rows_.size()), [&](std::size_t row) {
                return bands.size() == 1 || std::ranges::any_of(band.columns, [&](std::size_t column) {
                           return !columns_[column].entries[row].text.empty();
                       });
            });
            const std::size_t each = (rows.size() + count - 1) / count;
            QPointF corner(0, blocks_.empty() ? 0 : table_.bottom() + blockGap);
            for (std::size_t first = 0; first < rows.size(); first += each) {
                const auto own = std::span(rows).subspan(first, std::min(each, rows.size() - first));
                blocks_.push_back({corner, {own.begin(), own.end()}, band.columns});
                table_ |= QRectF(corner, QSizeF(widest, rowHeight() * static_cast<double>(each + 1)));
                corner.rx() += widest + blockGap;
            }
        }
    }

    /// In columns of so many lines. Returns the area of the table and the rules.
    QRectF placeRules(const std::set<RuleId>& rules, QRectF area, QPointF top, std::size_t perColumn) {
        rules_.clear();
        double right = top.x();
        for (const RuleId rule : rules) {
            const std::size_t row = rules_.size() % perColumn;
            top.setX(row == 0 ? right : top.x());
            const Phrase line = lineOf(rule);
            const QRectF box(top + QPointF(0, rowHeight() * static_cast<double>(row)),
                             QSizeF(type().boxFor(line).width(), rowHeight()));
            rules_.emplace(rule, box);
            right = std::max(right, box.right() + ruleColumnGap);
            area |= box;
        }
        return area;
    }

    /// When it is rearranged, the rows or the columns go on in further blocks, and the rules may stand under
    /// them. When it is abbreviated, only the step's rule does.
    QSizeF layOutWhole() {
        rows_ = {automaton_.states().begin(), automaton_.states().end()};
        columns_ = vectorOf(glr_.cfg().symbols(), [this](SymbolId symbol) { return columnOf(symbol); });
        columns_.push_back(columnOf(Lookahead::endOfInput));
        std::set<RuleId> rules;
        for (const Column& column : columns_) {
            for (const Entry& entry : column.entries) {
                rules.insert(entry.rules.begin(), entry.rules.end());
            }
        }
        const std::size_t mostBlocks = rung() < Rung::rearranged ? 1 : 4;
        for (std::size_t blocks = 1; blocks <= mostBlocks; ++blocks) {
            placeBlocks(blocks);
            const bool isTooWide = blocks == 1 && table_.width() > room().width;
            if (isTooWide && rung() >= Rung::rearranged) {
                placeBlocks(1, room().width);
            }
            const QRectF table = table_;
            if (rung() == Rung::abbreviated) {
                rules_.clear();
                bounds_ = table.adjusted(0, 0, 0, footHeight);
            } else {
                const auto lines = rung() < Rung::rearranged ? 10 : countIn(frame_.height(), rowHeight());
                bounds_ = placeRules(rules, table, table.topRight() + QPointF(blockGap, 0),
                                     std::max(countIn(table.height() + 1, rowHeight()), lines));
            }
            for (std::size_t lines = 1;
                 rung() == Rung::rearranged && lines <= rules.size() && bounds_.width() > room().width;
                 ++lines) {
                bounds_ = placeRules(rules, table, table.bottomLeft() + QPointF(0, stubGap), lines);
            }
            if (isTooWide || room().holds(sizeOnPage(room(), bounds_.size()))) {
                break;
            }
        }
        return sizeOnPage(room(), bounds_.size());
    }

    /// The rows of the lit cells and states, and then the states that were last on the stack.
    void chooseRows(const LrFocus& focus, StepNo step, std::size_t most) {
        std::set<LrState> rows;
        const auto offer = [&](LrState state) {
            if (rows.size() < most) {
                rows.insert(state);
            }
        };
        offer(focus.acting);
        if (const auto taken = focus.taken()) {
            offer(taken->first);
        }
        std::ranges::for_each(focus.cells | std::views::keys | std::views::keys, offer);
        std::ranges::for_each(focus.states | std::views::keys, offer);
        std::ranges::for_each(focus.popped | std::views::keys, offer);
        for (std::size_t node = glr_.stack().nodeCountAt(step); node > 0 && rows.size() < most; --node) {
            offer(glr_.stack()[idAt<StackNodeId>(node - 1)].state);
        }
        std::ranges::for_each(automaton_.states() | std::views::take(most), offer);
        rows_ = {rows.begin(), rows.end()};
    }

    /// The columns of the lit cells, and then those of the rows' transitions, as long as they fit.
    void chooseColumns(const LrFocus& focus) {
        std::vector<SymbolId> symbols;
        if (const auto taken = focus.taken()) {
            symbols.push_back(taken->second);
        }
        std::ranges::copy(focus.cells | std::views::keys | std::views::values, std::back_inserter(symbols));
        std::ranges::copy(focus.popped | std::views::values, std::back_inserter(symbols));
        symbols.insert(symbols.end(), {Lookahead::endOfInput, automaton_.goal()});
        for (const LrState state : rows_ | std::views::reverse) {
            for (const auto& transition : automaton_.transitions(state)) {
                symbols.push_back(transition.symbol);
            }
        }
        columns_.clear();
        double width = stateWidth() + 2 * partGap;
        for (const SymbolId symbol : symbols) {
            if (std::ranges::count(columns_, symbol, &Column::symbol) == 0) {
                Column column = columnOf(symbol);
                if (width += column.width; width > frame_.width() && !columns_.empty()) {
                    break;
                }
                columns_.push_back(std::move(column));
            }
        }
    }

    void layOutAround(const LrFocus& focus, const Snapshot& snapshot) {
        const std::size_t lines = countIn(frame_.height() - words_->height() - footHeight, rowHeight(), 3);
        chooseRows(focus, snapshot.step(),
                   std::min(lines - 1 + 10 * snapshot.timesOpened("rows"), automaton_.stateCount()));
        chooseColumns(focus);
        placeBlocks(1);
        rules_.clear();
        bounds_ = {0, 0, frame_.width(), table_.bottom() + footHeight};
    }

    /// A heading that is repeated beside the first has no row.
    static void addCell(const std::string& name, Node entry, Look look, Diagram& diagram) {
        entry.name = "e" + name;
        entry.box = look.tone == Tone::warning ? grown(entry.box, -1) : entry.box;
        entry.look.tone = look.tone == Tone::warning ? Tone::warning : Tone::plain;
        diagram.add(Node{.name = "c" + name,
                         .box = entry.box,
                         .shape = Shape::cell,
                         .look = look,
                         .row = entry.row,
                         .column = entry.column});
        if (!entry.lines.front().empty()) {
            diagram.add(std::move(entry));
        }
    }

    /// Its rules, unless they are listed.
    std::string hintOf(const Entry& entry) const {
        return rules_.empty() ? joined(entry.rules, "\n", [this](RuleId rule) { return lineOf(rule).text(); })
                              : "";
    }

    void drawCells(const LrFocus& focus, Diagram& diagram) const {
        int row = 0;
        for (const Block& block : blocks_) {
            const bool repeatsHeadings = block.corner.x() > 0;
            double y = block.corner.y();
            // In a line, place 0 has the state.
            const auto add = [&](std::size_t place, Node entry, Look look) {
                const bool hasRow = !repeatsHeadings || y > block.corner.y();
                const Column* column = place == 0 ? nullptr : &columns_[block.columns[place - 1]];
                entry.box = {block.corner.x() + (column ? column->left : 0), y,
                             column ? column->width : stateWidth(), rowHeight()};
                entry.row = hasRow ? row : -1;
                entry.column = hasRow ? static_cast<int>(place) : -1;
                addCell((hasRow ? "" : "h") + std::to_string(row) + "-" + std::to_string(place),
                        std::move(entry), look, diagram);
            };
            add(0, {.lines = {corner()}}, {Tone::finished});
            for (std::size_t place = 1; const std::size_t column : block.columns) {
                add(place++, {.lines = {columns_[column].heading}}, {Tone::finished});
            }
            row += repeatsHeadings ? 0 : 1;
            for (const std::size_t at : block.rows) {
                y += rowHeight();
                add(0, {.lines = {numberOf(rows_[at])}}, {Tone::finished, focus.accentOf(rows_[at])});
                for (std::size_t place = 1; const std::size_t column : block.columns) {
                    const Entry& entry = columns_[column].entries[at];
                    add(place++, {.lines = {entry.text}, .hint = hintOf(entry)},
                        {entry.isConflict ? Tone::warning : Tone::quiet,
                         focus.accentOf({rows_[at], columns_[column].symbol})});
                }
                ++row;
            }
        }
    }

    void drawRules(const LrFocus& focus, Diagram& diagram) const {
        const QRectF inSight = diagram.focus;
        const auto add = [&](RuleId rule, const Phrase& line, const QRectF& box) {
            const Look look{.accent = rule == focus.rule ? Accent::premise : Accent::none};
            diagram.add(Node{numberOf(rule), box, Shape::text, look, {line}, Align::left});
        };
        for (const auto& [rule, box] : rules_) {
            add(rule, lineOf(rule), box);
        }
        if (rules_.empty() && focus.rule != none<RuleId>) {
            const QPointF start(words_ ? stubRoom : 0, table_.bottom() + stubGap - 1);
            const Phrase line =
                type().elided(lineOf(focus.rule), bounds_.width() - start.x() - 2 * spacing::padding.width());
            add(focus.rule, line, {start, type().boxFor(line)});
        }
        diagram.focus = inSight;
    }

    const GlrRun& glr_;
    const LrAutomaton& automaton_;
    QSizeF frame_;
    /// Only a folded table has them.
    std::optional<StepFrame> words_;
    std::vector<LrState> rows_;
    std::vector<Column> columns_;
    std::vector<Block> blocks_;
    QRectF table_;
    /// Empty if only the step's rule is shown.
    std::map<RuleId, QRectF> rules_;
    QRectF bounds_;
};

} // namespace

View lrTableView() {
    return {"LR table",
            "The action and goto table, with its conflicts marked",
            Place::result,
            {marksOption},
            makeFigure<LrTableFigure>};
}

} // namespace chartwright
