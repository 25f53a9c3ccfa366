// The action and goto table that the GLR parser follows, with its conflicts marked and the rules numbered.
#include "widgets/figures/glr/lr_focus.h"
#include "widgets/figures/glr/sentence_strip.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class LrTableFigure final : public Figure {
public:
    explicit LrTableFigure(Subject subject)
        : Figure(std::move(subject)), glr_(runAs<GlrRun>()), automaton_(glr_.automaton()),
          frame_(frameIn(room(), {600, 200})) {
        if (!automaton_.isWhole() || automaton_.stateCount() > 150 || glr_.cfg().symbolCount() > 60 ||
            !descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated},
                     [this] { return layOutWhole(); })) {
            setRung(Rung::folded);
            words_.emplace(*this, frame_.width());
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const LrFocus focus(glr_, snapshot.step());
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
            words_->draw(snapshot, diagram);
            diagram.notice = "The " + kind + " table around this step: " + std::to_string(rows_.size()) +
                             " of " + counted(automaton_.stateCount(), "state") +
                             (automaton_.isWhole() ? "." : ". A ? is one that has not been needed.");
            if (rows_.size() < automaton_.stateCount()) {
                diagram.add(stub(type(), "rows", "more rows", {0, blockHeight() + stubGap}));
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
    static constexpr double stubRoom = 84;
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

    bool isGoto(SymbolId symbol) const {
        return symbol != Lookahead::endOfInput && !glr_.cfg().isWord(symbol);
    }
    double rowHeight() const { return boxFor("0").height(); }
    double blockHeight() const { return rowHeight() * static_cast<double>(blockRows_ + 1); }
    double blockWidth() const { return columns_.back().left + columns_.back().width; }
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

    /// The words, the end of the input, and the categories.
    void placeColumns() {
        std::ranges::sort(columns_, {}, [this](const Column& column) {
            return std::pair(isGoto(column.symbol), column.symbol);
        });
        double left = stateWidth() + partGap;
        bool hasGotos = false;
        for (Column& column : columns_) {
            left += !std::exchange(hasGotos, isGoto(column.symbol)) && hasGotos ? partGap : 0;
            column.left = std::exchange(left, left + column.width);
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

    /// When it is rearranged, the rows go on in further blocks, and the rules may stand under them.
    /// When it is abbreviated, only the step's rule does.
    QSizeF layOutWhole() {
        rows_ = {automaton_.states().begin(), automaton_.states().end()};
        columns_ = vectorOf(glr_.cfg().symbols(), [this](SymbolId symbol) { return columnOf(symbol); });
        columns_.push_back(columnOf(Lookahead::endOfInput));
        placeColumns();
        std::set<RuleId> rules;
        for (const Column& column : columns_) {
            for (const Entry& entry : column.entries) {
                rules.insert(entry.rules.begin(), entry.rules.end());
            }
        }
        const std::size_t mostBlocks = rung() < Rung::rearranged ? 1 : 4;
        for (std::size_t blocks = 1; blocks <= mostBlocks; ++blocks) {
            blockRows_ = (rows_.size() + blocks - 1) / blocks;
            const QRectF table(0, 0, (blockWidth() + blockGap) * static_cast<double>(blocks) - blockGap,
                               blockHeight());
            if (rung() == Rung::abbreviated) {
                rules_.clear();
                bounds_ = table.adjusted(0, 0, 0, footHeight);
            } else {
                const auto lines = rung() < Rung::rearranged ? 10 : countIn(frame_.height(), rowHeight());
                bounds_ = placeRules(rules, table, table.topRight() + QPointF(blockGap, 0),
                                     std::max(blockRows_ + 1, lines));
            }
            for (std::size_t lines = 1;
                 rung() == Rung::rearranged && lines <= rules.size() && bounds_.width() > room().width;
                 ++lines) {
                bounds_ = placeRules(rules, table, table.bottomLeft() + QPointF(0, stubGap), lines);
            }
            if (room().holds(bounds_.size())) {
                break;
            }
        }
        return bounds_.size();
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
        blockRows_ = std::min(lines - 1 + 10 * snapshot.timesOpened("rows"), automaton_.stateCount());
        chooseRows(focus, snapshot.step(), blockRows_);
        chooseColumns(focus);
        placeColumns();
        rules_.clear();
        bounds_ = {0, 0, frame_.width(), blockHeight() + footHeight};
    }

    /// In the block that begins at the row `first`. Row 0 and column 0 are the headings.
    void addCell(std::size_t first, std::size_t row, std::size_t column, Node entry, Look look,
                 Diagram& diagram) const {
        const std::size_t block = first / blockRows_;
        const double start = (blockWidth() + blockGap) * static_cast<double>(block);
        const QRectF box(start + (column == 0 ? 0 : columns_[column - 1].left),
                         row == 0 ? 0 : rowHeight() * static_cast<double>(row - first),
                         column == 0 ? stateWidth() : columns_[column - 1].width, rowHeight());
        const bool isRepeated = row == 0 && block > 0;
        const std::string name =
            (isRepeated ? "h" + std::to_string(block) : std::to_string(row)) + "-" + std::to_string(column);
        entry.name = "e" + name;
        entry.box = look.tone == Tone::warning ? grown(box, -1) : box;
        entry.look.tone = look.tone == Tone::warning ? Tone::warning : Tone::plain;
        entry.row = isRepeated ? -1 : static_cast<int>(row);
        entry.column = isRepeated ? -1 : static_cast<int>(column);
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

    void drawCells(const LrFocus& focus, Diagram& diagram) const {
        for (std::size_t first = 0; first < rows_.size(); first += blockRows_) {
            const auto add = [&](std::size_t row, std::size_t column, Node entry, Look look) {
                addCell(first, row, column, std::move(entry), look, diagram);
            };
            add(0, 0, {.lines = {corner()}}, {Tone::finished});
            for (std::size_t column = 0; column < columns_.size(); ++column) {
                add(0, column + 1, {.lines = {columns_[column].heading}}, {Tone::finished});
            }
            for (std::size_t row = first; row < std::min(first + blockRows_, rows_.size()); ++row) {
                add(row + 1, 0, {.lines = {numberOf(rows_[row])}},
                    {Tone::finished, focus.accentOf(rows_[row])});
                for (std::size_t column = 0; column < columns_.size(); ++column) {
                    const Entry& entry = columns_[column].entries[row];
                    const std::string hint =
                        rules_.empty()
                            ? joined(entry.rules, "\n", [this](RuleId rule) { return lineOf(rule).text(); })
                            : "";
                    add(row + 1, column + 1, {.lines = {entry.text}, .hint = hint},
                        {entry.isConflict ? Tone::warning : Tone::quiet,
                         focus.accentOf({rows_[row], columns_[column].symbol})});
                }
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
            const QPointF start(words_ ? stubRoom : 0, blockHeight() + stubGap - 1);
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
    std::optional<SentenceStrip> words_;
    std::vector<LrState> rows_;
    std::vector<Column> columns_;
    std::size_t blockRows_ = 1;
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
