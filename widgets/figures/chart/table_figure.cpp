// The triangular table: a row for each start, a column for each end, and the constituents in the cells. It
// may also be a pyramid over the words.
#include "engine/parsers/chart/cky/cky_run.h"
#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/chart/span_map.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chartwright {
namespace {

enum class Pointers { forCky, always, hidden };
const ChoiceOption<Pointers> pointersOption{
    "pointers",
    "Back pointers",
    "Show what each entry is made of: for the CKY table only, always or never",
    {{"cky", Pointers::forCky}, {"on", Pointers::always}, {"off", Pointers::hidden}}};

enum class TableShape { any, triangle, pyramid };

const ChoiceOption<TableShape> tableShapeOption{
    "shape",
    "Shape",
    "Rows by start and columns by end, or a pyramid over the words; in a file, whichever fits",
    {{"auto", TableShape::any}, {"triangle", TableShape::triangle}, {"pyramid", TableShape::pyramid}}};

class TableFigure final : public Figure {
public:
    explicit TableFigure(Subject subject)
        : Figure(std::move(subject)), vertices_(run().lattice().vertexCount()),
          isSentence_(run().lattice().isSentence()), isCky_(dynamic_cast<const CkyRun*>(&run()) != nullptr),
          words_(wordItemsOf(*this)) {
        requireSpans();
        if (vertices_ > mostVertices || !fit()) {
            setRung(Rung::folded);
            map_.emplace(*this, shape_ == TableShape::pyramid ? SpanMap::Form::pyramid : SpanMap::Form::table,
                         Shading::items);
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

        Diagram diagram(form_ == Form::pyramid ? Structure::drawing : Structure::table);
        drawHeaders(snapshot, diagram);
        for (const auto& [span, cell] : grid_.cells) {
            Node frame{"c" + std::to_string(span.start) + "-" + std::to_string(span.end),
                       cell.box,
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
            diagram.addAt(cell.row, cell.column, std::move(frame));
            drawCell(snapshot, spotlight, span, cell, diagram);
        }
        if (rung() == Rung::folded && form_ == Form::triangle) {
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
        // A printed table is whole without its back pointers.
        diagram.isFolded = isPrinted() ? fullest_ > lines_ || !omissions().empty() : !diagram.notice.empty();
        if (shape_ == TableShape::pyramid && form_ != Form::pyramid) {
            diagram.notice += "Only a sentence with no empty constituent makes a pyramid. ";
        }
        diagram.notice += isCky_ ? describeWork(atWork) : "";
        return diagram;
    }

private:
    static constexpr Vertex mostVertices = 64;
    static constexpr double narrowestEntry = 30;
    static constexpr double stubWidth = 44;
    static constexpr double entryMargin = 7; ///< both sides together

    enum class Form {
        triangle,
        bands, ///< the triangle, whose columns go on under it where the room ends
        pyramid,
    };
    struct Cell {
        std::vector<ItemId> shown;
        std::span<const ItemId> all;
        QRectF box; ///< at first, the size that it needs
        std::size_t row = 0;
        std::size_t column = 0;
    };
    /// Of the cells that start or end at a vertex.
    struct Header {
        Vertex at;
        QRectF box;
        std::size_t row = 0;
        std::size_t column = 0;
    };
    struct Grid {
        std::map<std::string, std::size_t> opened;
        std::map<Span, Cell> cells;
        std::vector<Header> starts;
        std::vector<Header> ends;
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
               (rung() < Rung::rearranged || options()[pointersOption] == Pointers::always);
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
        const bool canBePyramid = isSentence_ && firstColumn_ == 1 && vertices_ > 1;
        const Form usual = shape_ == TableShape::pyramid && canBePyramid ? Form::pyramid : Form::triangle;
        const auto sizeAs = [&](Form form) {
            form_ = form;
            return layOut({});
        };
        const auto inAnyShape = [&] {
            const QSizeF size = sizeAs(usual);
            const bool mayChange =
                shape_ == TableShape::any && canBePyramid && isPrinted() && rung() > Rung::natural;
            return mayChange && !room().holds(size) ? sizeAs(Form::pyramid) : size;
        };
        lines_ = room().isLimited() ? mostLines : usualLines();
        if ((!room().isLimited() || fullest_ <= lines_) &&
            (descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated}, inAnyShape) ||
             (usual == Form::triangle && isPrinted() &&
              descend({Rung::abbreviated}, [&] { return sizeAs(Form::bands); })))) {
            return true;
        }
        form_ = usual;
        lines_ = std::isfinite(room().height) ? lines_ : usualLines();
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
            if ((height <= room().height || form_ == Form::pyramid) && room().holds(layOut({})) &&
                grid_.isLegible) {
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
        return form_ == Form::pyramid ? wordAt(end - 1)
                                      : wordAt(end - 1) + Phrase(" " + std::to_string(end), Face::note);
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
                const double width = largestOf(cell.shown, hasStub ? stubWidth : narrowestEntry,
                                               [&](ItemId item) { return widthOf(item); });
                cell.box.setSize({width + 2 * inset(), heightFor(lines)});
                grid_.cells.emplace(Span{start, end}, std::move(cell));
            }
        }
        return sizeOnPage(room(), form_ == Form::pyramid ? placePyramid() : placeTriangle());
    }

    QSizeF placeTriangle() {
        std::vector<double> widths(vertices_); // by the end
        for (const auto& [span, cell] : grid_.cells) {
            widths[span.end] = std::max(
                {widths[span.end], cell.box.width(), boxFor(headerOf(span.end), true).width() + 2 * inset()});
        }
        const double margin = boxFor(startOf(0)).width() + 2;
        if (rung() == Rung::folded) {
            narrowColumns(widths, room().width - margin - 1);
        }
        const double headers = grid_.words ? grid_.words->height() + 2 : lineHeight() + 2;
        QSizeF size(0, -headers);
        std::size_t row = 0;
        for (Vertex first = firstColumn_; first < vertices_;) {
            std::vector<double> xs{0};
            for (Vertex end = first; end < vertices_ && (end == first || form_ != Form::bands ||
                                                         margin + xs.back() + widths[end] <= room().width);
                 ++end) {
                xs.push_back(xs.back() + widths[end]);
            }
            const double top = size.height() + headers + (row > 0 ? spacing::termGap : 0);
            size = {std::max(size.width(), xs.back()), placeBand(first, xs, top, row)};
            first += static_cast<Vertex>(xs.size() - 1);
        }
        return size + QSizeF(margin, headers);
    }

    /// The columns from `first` on, between `xs`. It counts up `row`, and returns the bottom.
    double placeBand(Vertex first, const std::vector<double>& xs, double y, std::size_t& row) {
        const auto end = static_cast<Vertex>(first + xs.size() - 1);
        for (Vertex at = first; at < end; ++at) {
            const double width = xs[at - first + 1] - xs[at - first];
            grid_.ends.push_back(
                {at,
                 {xs[at - first] + inset() / 2, y - lineHeight() - 2, width - inset(), entryHeight()},
                 row,
                 at - first + 1});
        }
        ++row;
        for (Vertex start = 0; start < vertices_; ++start) {
            const std::ranges::subrange cells(grid_.cells.lower_bound({start, first}),
                                              grid_.cells.lower_bound({start, end}));
            const double height =
                largestOf(cells | std::views::values, 0, [](const Cell& cell) { return cell.box.height(); });
            for (auto& [span, cell] : cells) {
                cell.row = row;
                cell.column = span.end - first + 1;
                cell.box = {QPointF(xs[cell.column - 1], y), QPointF(xs[cell.column], y + height)};
            }
            if (!cells.empty()) {
                const double width = boxFor(startOf(start)).width();
                grid_.starts.push_back(
                    {start,
                     {cells.front().second.box.left() - 1 - width, y + inset(), width, entryHeight()},
                     row++,
                     0});
            }
            y += height;
        }
        return y;
    }

    /// A cell stands midway between those of its first and its last word, and so is as wide as their mean.
    QSizeF placePyramid() {
        const auto numberWidth = [&](Vertex at) { return type().width(startOf(at)) + 2; };
        std::vector<double> widths(vertices_ - 1);
        std::vector<double> heights(vertices_); // by the length
        for (Vertex at = 0; at < widths.size(); ++at) {
            widths[at] = std::max(grid_.cells.at({at, at + 1}).box.width(),
                                  boxFor(wordAt(at), true).width() + numberWidth(at + 1));
        }
        for (const auto& [span, cell] : grid_.cells) {
            const double lack =
                std::max(cell.box.width() - (widths[span.start] + widths[span.end - 1]) / 2, 0.0);
            double& first = widths[span.start];
            double& last = widths[span.end - 1];
            const double gap = std::min(std::abs(first - last), 2 * lack); // the narrower gains first
            (first < last ? first : last) += gap;
            first += lack - gap / 2;
            last += lack - gap / 2;
            heights[span.end - span.start] = std::max(heights[span.end - span.start], cell.box.height());
        }
        const double widest = std::ranges::max(widths);
        if (const double margins = numberWidth(vertices_ - 1);
            widest * static_cast<double>(widths.size()) + margins <= room().width) {
            std::ranges::fill(widths, widest);
        }
        std::vector<double> xs{0};
        std::partial_sum(widths.begin(), widths.end(), std::back_inserter(xs));
        std::partial_sum(heights.begin(), heights.end(), heights.begin());
        for (auto& [span, cell] : grid_.cells) {
            cell.box = {
                QPointF((xs[span.start] + xs[span.end - 1]) / 2, -heights[span.end - span.start]),
                QPointF((xs[span.start + 1] + xs[span.end]) / 2, -heights[span.end - span.start - 1])};
        }
        for (Vertex at = 0; at < vertices_; ++at) {
            grid_.starts.push_back({at, {xs[at] - numberWidth(at) / 2, 2, numberWidth(at), entryHeight()}});
            if (at > 0) {
                grid_.ends.push_back(
                    {at, {grid_.starts[at - 1].box.topRight(), grid_.starts[at].box.bottomLeft()}});
            }
        }
        return {xs.back() + numberWidth(vertices_ - 1), heights.back() + 2 + entryHeight()};
    }

    void narrowColumns(std::vector<double>& widths, double total) {
        constexpr double narrowestColumn = 46;
        const std::vector<double> wishes = widths;
        capToSum(widths, total);
        bool headersFit = true;
        for (Vertex end = firstColumn_; end < vertices_; ++end) {
            grid_.isLegible = grid_.isLegible && widths[end] >= std::min(wishes[end], narrowestColumn);
            headersFit = headersFit && boxFor(headerOf(end), true).width() <= widths[end] - inset();
        }
        if (!headersFit && !words_.empty()) {
            grid_.words.emplace(*this, words_, 1, std::vector(widths.begin() + 1, widths.end()));
        }
    }

    /// In the corner under the diagonal.
    std::vector<QRectF> cornerRows() const {
        constexpr double margin = 36;
        constexpr double narrowest = 120;
        std::vector<QRectF> rows;
        const double bottom = grid_.cells.empty() ? 0 : grid_.cells.rbegin()->second.box.bottom();
        for (int line = 1; line * tightRowHeight < bottom / 2; ++line) {
            const double y = bottom - line * tightRowHeight;
            double left = std::numeric_limits<double>::infinity();
            for (const Cell& cell : grid_.cells | std::views::values) {
                left = cell.box.bottom() > y ? std::min(left, cell.box.left()) : left;
            }
            if (left - margin >= narrowest) {
                rows.emplace(rows.begin(), 0, y, left - margin, tightRowHeight);
            }
        }
        return rows;
    }

    Phrase startOf(Vertex start) const { return {run().lattice().nameOf(start), Face::note}; }

    /// A split point is lit twice: as the end of the left cell, and as the start of the right one.
    void drawHeaders(const Snapshot& snapshot, Diagram& diagram) const {
        const std::vector<Span>& atWork = snapshot.narration().cells;
        // An item of no width may have no cell, and then lights its position.
        const Spans focus = snapshot.isUnderWay() && snapshot.focus() != none<ItemId>
                                ? run().spansOf(snapshot.focus())
                                : Spans();
        const auto isSplit = [&](Vertex at) {
            return (atWork.size() == 3 && atWork[1].end == at) ||
                   (focus.size() == 1 && focus[0] == Span{at, at});
        };
        Diagram words;
        if (grid_.words) {
            grid_.words->drawWords(snapshot, -2, true, words);
        }
        for (const auto& [end, box, row, column] : grid_.ends) {
            if (grid_.words && end == 0) {
                continue;
            }
            const ItemId word = end > 0 && isSentence_ ? words_[end - 1] : none<ItemId>;
            const Phrase label = cutToWidth(type(), headerOf(end), box.width(), true);
            Node header = snapshot.isKnown(word) ? snapshot.node(word, label, box)
                                                 : Node{.box = box, .look = {Tone::quiet}, .lines = {label}};
            if (grid_.words) {
                header = words.nodes[end - 1];
                header.box.translate(grid_.ends[1 - firstColumn_].box.left() - inset() / 2, 0);
            }
            header.name = "end" + std::to_string(end);
            header.isPinned = row == 0;
            header.look.accent =
                isSplit(end) && form_ != Form::pyramid ? Accent::premise : header.look.accent;
            diagram.addAt(row, column, std::move(header));
        }
        for (const auto& [start, box, row, column] : grid_.starts) {
            diagram.addAt(row, column,
                          {.name = "start" + std::to_string(start) + "-" + std::to_string(row),
                           .box = box,
                           .look = {.accent = isSplit(start) ? Accent::premise : Accent::none},
                           .lines = {startOf(start)}});
        }
    }

    void drawCell(const Snapshot& snapshot, const std::vector<ItemId>& spotlight, Span span, const Cell& cell,
                  Diagram& diagram) const {
        QRectF line = grown(cell.box, -inset());
        line.setHeight(entryHeight());
        const Align align = form_ == Form::pyramid ? Align::centre : Align::left;
        const auto addItem = [&](ItemId item) {
            const Phrase label = entryOf(item) + scoreNote(item, snapshot.step()) +
                                 pointerOf(trace().scoreAt(item, snapshot.step()));
            Node node = snapshot.node(
                item, cutToWidth(type(), label, line.width() - entryMargin, becomesBold(item)), line);
            // It leaves the rest of a cell of one line free to be clicked.
            if (linesAt(span) == 1 && align == Align::left) {
                node.box.setWidth(std::min(line.width(), widthOf(item)));
            }
            node.shape = Shape::text;
            node.align = align;
            diagram.addAt(cell.row, cell.column, std::move(node));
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
            more.align = align;
            diagram.addAt(cell.row, cell.column, std::move(more));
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
    TableShape shape_ = options()[tableShapeOption];
    Form form_ = Form::triangle;
    Grid grid_;
    std::optional<SpanMap> map_; ///< in place of the grid
};

} // namespace

View tableView() {
    return {"Table",
            "The constituents by where they start and end",
            Place::work,
            {weightsOption, pointersOption, tableShapeOption, marksOption, highlightOption},
            makeFigure<TableFigure>,
            hasPositions};
}

} // namespace chartwright
