// The triangular table: a row for each start, a column for each end, and the constituents in the cells.
#include "engine/parsers/chart/cky/cky_run.h"
#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/chart/span_map.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

enum class Pointers { forCky, always, hidden };
const ChoiceOption<Pointers> pointersOption{
    "pointers",
    "Back pointers",
    "Show what each entry is made of: for the CKY table only, always or never",
    {{"cky", Pointers::forCky}, {"on", Pointers::always}, {"off", Pointers::hidden}}};

class TableFigure final : public Figure {
public:
    explicit TableFigure(Subject subject)
        : Figure(std::move(subject)), vertices_(run().lattice().vertexCount()),
          isSentence_(run().lattice().isSentence()), isCky_(dynamic_cast<const CkyRun*>(&run()) != nullptr),
          words_(wordItemsOf(*this)) {
        requireSpans();
        if (vertices_ > mostVertices || !fit()) {
            setRung(Rung::folded);
            map_.emplace(*this, SpanMap::Form::table, Shading::items);
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const std::vector<Span>& atWork = snapshot.narration().cells;
        if (map_) {
            Diagram diagram = map_->draw(snapshot);
            diagram.isFolded = true;
            diagram.notice = "The entries are left out. " + diagram.notice;
            return diagram;
        }
        if (grid_.opened != viewState.opened) {
            layOut(viewState.opened);
        }
        std::map<Span, Accent> accents;
        for (const Span span : atWork) {
            accents.emplace(span, accents.empty() ? Accent::current : Accent::premise);
        }
        const auto spotlight = snapshot.spotlight();
        for (const ItemId item : spotlight) {
            if (const auto span = cellOf(item)) {
                accents[*span] = std::max(accents[*span], snapshot.lookOf(item).accent);
            }
        }

        Diagram diagram(Structure::table);
        drawHeaders(snapshot, diagram);
        for (const auto& [span, cell] : grid_.cells) {
            Node frame{"c" + std::to_string(span.start) + "-" + std::to_string(span.end),
                       boxOf(span),
                       Shape::cell,
                       {Tone::quiet, valueOr(accents, span, Accent::none)}};
            if (const std::size_t known = snapshot.knownOf(cell.all).size(); known > cell.shown.size()) {
                frame.opens = keyOf(span);
                frame.hint = counted(known, "entry", "entries");
                // There is no line for a stub.
                frame.look.shade =
                    linesAt(span) == 1
                        ? 0.5 * std::sqrt(static_cast<double>(known) / static_cast<double>(fullest_))
                        : 0;
            }
            diagram.addAt(rowOf(span.start), columnOf(span.end), std::move(frame));
            drawCell(snapshot, spotlight, span, cell, diagram);
        }
        if (rung() == Rung::folded) {
            listStepItems(*this, snapshot, cornerRows(), diagram);
        }
        std::vector<std::string> omitted = omissions();
        if (wantsPointers() && !showsPointers()) {
            omitted.emplace_back("back pointers");
        }
        diagram.notice = noticeOfOmissions(omitted);
        if (fullest_ > lines_) {
            diagram.notice += lines_ == 1 ? "A shaded cell has more entries; a click opens it. "
                                          : "A full cell keeps what is in a parse. ";
        }
        diagram.isFolded = !diagram.notice.empty();
        diagram.notice += isCky_ ? describeWork(atWork) : "";
        return diagram;
    }

private:
    static constexpr Vertex mostVertices = 64;
    static constexpr double narrowestEntry = 30;
    static constexpr double stubWidth = 44;
    static constexpr double entryMargin = 7; ///< both sides together

    struct Cell {
        std::vector<ItemId> shown;
        std::span<const ItemId> all;
    };

    struct Grid {
        std::map<std::string, std::size_t> opened;
        std::map<Span, Cell> cells;
        std::map<Vertex, std::pair<double, double>> rows; ///< top and height
        std::map<Vertex, std::pair<double, double>> columns;
        /// In place of the headers, where those would be wider than their columns.
        std::optional<WordLine> words;
        bool isLegible = true;
    };

    double lineHeight() const { return rung() == Rung::natural ? spacing::rowHeight : tightBoxHeight; }
    double inset() const { return rung() == Rung::natural ? spacing::boxGap : 2; }
    double entryHeight() const { return rung() == Rung::natural ? spacing::boxHeight : tightBoxHeight - 1; }
    double heightFor(std::size_t lines) const {
        return lineHeight() * static_cast<double>(lines - 1) + entryHeight() + 2 * inset();
    }

    bool wantsPointers() const {
        return options()[pointersOption] == Pointers::forCky ? isCky_
                                                             : options()[pointersOption] == Pointers::always;
    }
    bool showsPointers() const {
        return wantsPointers() &&
               (rung() < Rung::abbreviated || options()[pointersOption] == Pointers::always);
    }

    void sortEntries() {
        for (const ItemId item : graph().items()) {
            budget().tick();
            const ItemKind kind = run().kindOf(item);
            const bool isEntry = kind == ItemKind::constituent || (kind == ItemKind::word && !isSentence_) ||
                                 (isCky_ && kind == ItemKind::partial);
            if (const auto span = isEntry ? cellOf(item) : std::nullopt) {
                std::vector<ItemId>& cell = cells_[*span];
                cell.push_back(item);
                fullest_ = std::max(fullest_, cell.size());
                firstColumn_ = span->end <= span->start ? 0 : firstColumn_;
            }
        }
    }

    /// Where the room sets no limit.
    std::size_t usualLines() const {
        if (vertices_ <= 11) {
            return 6;
        }
        return vertices_ <= 26 ? 3 : 2;
    }

    /// False if the room does not hold even one entry for each cell.
    bool fit() {
        constexpr std::size_t mostLines = 16;
        sortEntries();
        const bool isBounded = std::isfinite(room().height);
        lines_ = isBounded ? mostLines : usualLines();
        if ((!isBounded || fullest_ <= lines_) &&
            descend({Rung::natural, Rung::tight, Rung::abbreviated}, [&] { return layOut({}); })) {
            return true;
        }
        setRung(Rung::folded);
        std::vector<std::size_t> fullestOfRow(vertices_ - firstColumn_, 1);
        for (const auto& [span, items] : cells_) {
            fullestOfRow[span.start] = std::max(fullestOfRow[span.start], items.size());
        }
        for (; lines_ > 0; --lines_) {
            double height = tightBoxHeight;
            for (const std::size_t count : fullestOfRow) {
                height += heightFor(std::min(count, lines_));
            }
            if (height <= room().height && room().holds(layOut({})) && grid_.isLegible) {
                return true;
            }
        }
        return false;
    }

    std::optional<Span> cellOf(ItemId item) const {
        const Spans spans = run().spansOf(item);
        return spans.empty() ? std::nullopt : std::optional(Span{spans.front().start, spans.back().end});
    }

    std::string describeWork(const std::vector<Span>& cells) const {
        const Lattice& lattice = run().lattice();
        const auto nameOf = [&](Span cell) { return "[" + nameOfSpans(lattice, {cell}) + "]"; };
        if (cells.empty()) {
            return showsPointers() ? "After ← stand an entry's two parts, with the split point between them."
                                   : "";
        }
        return "Filling cell " + nameOf(cells[0]) +
               (cells.size() == 1 ? "."
                                  : ", split at " + lattice.nameOf(cells[1].end) + ": " + nameOf(cells[1]) +
                                        " with " + nameOf(cells[2]) + ".");
    }

    /// "← V |2| NP": the parts by which an entry has its score, and where they meet.
    Phrase pointerOf(const std::optional<ScoreChange>& score) const {
        if (!showsPointers() || !score || score->arc == none<ArcId> ||
            run().kindOf(graph().head(score->arc)) != ItemKind::constituent) {
            return {};
        }
        std::string text;
        for (const ItemId tail : graph().tails(score->arc)) {
            text += text.empty() || !cellOf(tail) ? " "
                                                  : " |" + run().lattice().nameOf(cellOf(tail)->start) + "| ";
            text += run().kindOf(tail) == ItemKind::partial ? "…" : labelOf(tail).bareText();
        }
        return {text.empty() ? "" : "  ←" + text, Face::note};
    }

    double widthOf(ItemId item) const {
        const Phrase label = entryOf(item) + widestScoreNote(item);
        const auto measure = [&](const Phrase& text) {
            return rung() == Rung::natural ? boxFor(item, text).width()
                                           : type().width(text, becomesBold(item)) + entryMargin + 1;
        };
        return largestOf(trace().scoreHistory(item, showsPointers() ? never : 0), measure(label),
                         [&](const ScoreChange& change) { return measure(label + pointerOf(change)); });
    }

    static std::string keyOf(Span span) {
        return "cell-" + std::to_string(span.start) + "-" + std::to_string(span.end);
    }

    Phrase entryOf(ItemId item) const {
        return run().spansOf(item).size() > 1 ? nameWithSpans(item) : labelOf(item);
    }

    Phrase headerOf(Vertex end) const {
        if (!isSentence_ || end == 0) {
            return {run().lattice().nameOf(end), Face::note};
        }
        return wordAt(end - 1) + Phrase(" " + std::to_string(end), Face::note);
    }

    /// A full cell gives its last line to a stub, unless it has only one.
    Cell cellAt(Span span) const {
        const auto found = cells_.find(span);
        if (found == cells_.end()) {
            return {};
        }
        const std::size_t lines = linesAt(span);
        Cell cell{foremostOf(*this, found->second,
                             found->second.size() > lines ? std::max<std::size_t>(lines - 1, 1) : lines),
                  found->second};
        std::ranges::sort(cell.shown);
        return cell;
    }

    std::size_t linesAt(Span span) const { return lines_ + 8 * valueOr(grid_.opened, keyOf(span), 0); }

    QSizeF layOut(const std::map<std::string, std::size_t>& opened) {
        grid_ = {opened};
        for (Vertex start = 0; start < vertices_; ++start) {
            for (Vertex end = 0; end < vertices_; ++end) {
                Cell cell = cellAt({start, end});
                if (end < start + firstColumn_ && cell.all.empty()) {
                    continue;
                }
                const std::size_t lines = std::clamp<std::size_t>(cell.all.size(), 1, linesAt({start, end}));
                const bool hasStub = cell.shown.size() < cell.all.size();
                const double least =
                    std::max(boxFor(headerOf(end), true).width(), hasStub ? stubWidth : narrowestEntry);
                const double width = largestOf(cell.shown, least, [&](ItemId item) { return widthOf(item); });
                grid_.rows[start].second = std::max(grid_.rows[start].second, heightFor(lines));
                grid_.columns[end].second = std::max(grid_.columns[end].second, width + 2 * inset());
                grid_.cells.emplace(Span{start, end}, std::move(cell));
            }
        }
        const double margin = boxFor(startOf(0)).width() + 2;
        if (rung() == Rung::folded) {
            narrowColumns(room().width - margin - 1);
        }
        const auto stack = [](auto& tracks) {
            double at = 0;
            for (auto& [vertex, track] : tracks) {
                track.first = std::exchange(at, at + track.second);
            }
            return at;
        };
        const double headers = grid_.words ? grid_.words->height() + 2 : lineHeight() + 2;
        return {margin + stack(grid_.columns), headers + stack(grid_.rows)};
    }

    void narrowColumns(double total) {
        constexpr double narrowestColumn = 46;
        auto widths = vectorOf(grid_.columns, [](const auto& column) { return column.second.second; });
        const std::vector<double> wishes = widths;
        capToSum(widths, total);
        bool headersFit = true;
        for (std::size_t i = 0; auto& [end, column] : grid_.columns) {
            column.second = widths[i];
            grid_.isLegible = grid_.isLegible && widths[i] >= std::min(wishes[i], narrowestColumn);
            headersFit = headersFit && boxFor(headerOf(end), true).width() <= widths[i] - inset();
            ++i;
        }
        if (!headersFit && !words_.empty()) {
            grid_.words.emplace(*this, words_, 1,
                                std::vector(widths.end() - std::ssize(words_), widths.end()));
        }
    }

    QRectF boxOf(Span span) const {
        const auto [top, height] = grid_.rows.at(span.start);
        const auto [left, width] = grid_.columns.at(span.end);
        return {left, top, width, height};
    }

    /// In the corner under the diagonal.
    std::vector<QRectF> cornerRows() const {
        constexpr double margin = 36;
        constexpr double narrowest = 120;
        std::vector<QRectF> rows;
        const double bottom = grid_.cells.empty() ? 0 : boxOf(grid_.cells.rbegin()->first).bottom();
        for (int line = 1; line * tightRowHeight < bottom / 2; ++line) {
            const double y = bottom - line * tightRowHeight;
            double left = std::numeric_limits<double>::infinity();
            for (const auto& [start, row] : grid_.rows) {
                if (row.first + row.second > y) {
                    left = std::min(left, boxOf(grid_.cells.lower_bound({start, 0})->first).left());
                }
            }
            if (left - margin >= narrowest) {
                rows.emplace(rows.begin(), 0, y, left - margin, tightRowHeight);
            }
        }
        return rows;
    }

    // The first row and column have the headers.
    std::size_t rowOf(Vertex start) const { return start - grid_.rows.begin()->first + 1; }
    std::size_t columnOf(Vertex end) const { return end - grid_.columns.begin()->first + 1; }

    Phrase startOf(Vertex start) const { return {run().lattice().nameOf(start), Face::note}; }

    /// A split point is lit twice: as the end of the left cell, and as the start of the right one.
    void drawHeaders(const Snapshot& snapshot, Diagram& diagram) const {
        const std::vector<Span>& atWork = snapshot.narration().cells;
        const auto isSplit = [&](Vertex at) { return atWork.size() == 3 && atWork[1].end == at; };
        Diagram words;
        if (grid_.words) {
            grid_.words->drawWords(snapshot, -2, true, words);
        }
        for (const auto& [end, column] : grid_.columns) {
            if (grid_.words && end == 0) {
                continue;
            }
            const QRectF box(column.first + inset() / 2, -lineHeight() - 2, column.second - inset(),
                             entryHeight());
            const ItemId word = end > 0 && isSentence_ ? words_[end - 1] : none<ItemId>;
            const Phrase label = cutToWidth(type(), headerOf(end), box.width(), true);
            Node header = snapshot.isKnown(word) ? snapshot.node(word, label, box)
                                                 : Node{.box = box, .look = {Tone::quiet}, .lines = {label}};
            if (grid_.words) {
                header = words.nodes[end - 1];
                header.box.translate(grid_.columns.at(1).first, 0);
            }
            header.name = "end" + std::to_string(end);
            header.isPinned = true;
            header.look.accent = isSplit(end) ? Accent::premise : header.look.accent;
            diagram.addAt(0, columnOf(end), std::move(header));
        }
        Vertex previous = UINT32_MAX;
        for (const auto& [span, cell] : grid_.cells) {
            if (std::exchange(previous, span.start) != span.start) {
                Node header = labelled(type(), "start" + std::to_string(span.start), startOf(span.start));
                header.box.setSize({boxFor(startOf(span.start)).width(), entryHeight()});
                header.box.moveTopRight(boxOf(span).topLeft() + QPointF(-1, inset()));
                header.look.accent = isSplit(span.start) ? Accent::premise : Accent::none;
                diagram.addAt(rowOf(span.start), 0, std::move(header));
            }
        }
    }

    void drawCell(const Snapshot& snapshot, const std::vector<ItemId>& spotlight, Span span, const Cell& cell,
                  Diagram& diagram) const {
        QRectF line = grown(boxOf(span), -inset());
        line.setHeight(entryHeight());
        const auto addItem = [&](ItemId item) {
            const Phrase label = entryOf(item) + scoreNote(item, snapshot.step()) +
                                 pointerOf(trace().scoreAt(item, snapshot.step()));
            Node node = snapshot.node(
                item, cutToWidth(type(), label, line.width() - entryMargin, becomesBold(item)), line);
            // It leaves the rest of a cell of one line free to be clicked.
            if (linesAt(span) == 1) {
                node.box.setWidth(std::min(line.width(), widthOf(item)));
            }
            node.shape = Shape::text;
            node.align = Align::left;
            diagram.addAt(rowOf(span.start), columnOf(span.end), std::move(node));
        };
        // An item of this step that is folded away takes the last line.
        const auto guest = std::ranges::find_if(spotlight, [&](ItemId item) {
            return std::ranges::binary_search(cell.all, item) &&
                   !std::ranges::binary_search(cell.shown, item);
        });
        const auto shown = snapshot.knownOf(cell.shown);
        const auto known = snapshot.knownOf(cell.all);
        if (linesAt(span) == 1 && !known.empty()) {
            const ItemId own = shown.empty() ? known[0] : shown[0];
            addItem(guest == spotlight.end() ? own : *guest);
            return;
        }
        for (const ItemId item : cell.shown) {
            if (snapshot.isKnown(item)) {
                addItem(item);
            }
            line.translate(0, lineHeight());
        }
        if (guest != spotlight.end()) {
            addItem(*guest);
        } else if (known.size() > shown.size()) {
            Node more = stub(type(), keyOf(span), briefSurplus(known.size() - shown.size()));
            more.box = line;
            more.shape = Shape::text;
            more.align = Align::left;
            diagram.addAt(rowOf(span.start), columnOf(span.end), std::move(more));
        }
    }

    Vertex vertices_;
    bool isSentence_;
    bool isCky_; ///< if so, the table is all that the parser has, and holds its partial items too
    std::vector<ItemId> words_;
    Vertex firstColumn_ = 1; ///< 0 if some constituent has no width
    std::map<Span, std::vector<ItemId>> cells_;
    std::size_t fullest_ = 0;
    std::size_t lines_ = 1; ///< the most in a cell that has not been opened
    Grid grid_;
    std::optional<SpanMap> map_; ///< in place of the grid
};

} // namespace

View tableView() {
    return {"Table",
            "The constituents by where they start and end",
            Place::work,
            {weightsOption, pointersOption, marksOption, highlightOption},
            makeFigure<TableFigure>,
            hasPositions};
}

} // namespace chartwright
