// The triangular table: a row for each start, a column for each end, and the constituents in the cells.
#include "engine/parsers/chart/cky/cky_run.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

#include <algorithm>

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
          showsPointers_(options()[pointersOption] == Pointers::forCky
                             ? isCky_
                             : options()[pointersOption] == Pointers::always),
          mostLines_(linesFor(vertices_)), words_(vertices_, none<ItemId>) {
        requireSpans();
        for (const ItemId item : graph().items()) {
            budget().tick();
            const ItemKind kind = run().kindOf(item);
            const bool isEntry = kind == ItemKind::constituent || kind == ItemKind::word ||
                                 (isCky_ && kind == ItemKind::partial);
            const auto span = isEntry ? cellOf(item) : std::nullopt;
            if (span && kind == ItemKind::word && isSentence_) {
                words_[span->end] = item;
            } else if (span) {
                cells_[*span].push_back(item);
                firstColumn_ = span->end <= span->start ? 0 : firstColumn_;
            }
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const std::vector<Span>& atWork = snapshot.narration().cells;
        auto focus = atWork.empty() ? std::nullopt : std::optional(atWork[0]);
        focus = snapshot.isKnown(snapshot.focus()) ? cellOf(snapshot.focus()) : focus;
        const Span corner = focus ? Span{pageOf(focus->start), pageOf(focus->end)} : Span{0, 0};
        if (!grid_ || grid_->corner != corner || grid_->opened != viewState.opened) {
            grid_ = gridAt(corner, viewState);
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
        for (const auto& [span, cell] : grid_->cells) {
            Node frame{"c" + std::to_string(span.start) + "-" + std::to_string(span.end),
                       boxOf(span),
                       Shape::cell,
                       {Tone::quiet, valueOr(accents, span, Accent::none)}};
            diagram.addAt(rowOf(span.start), columnOf(span.end), std::move(frame));
            drawCell(snapshot, spotlight, span, cell, diagram);
        }
        if (vertices_ > pageSize) {
            diagram.isFolded = true;
            diagram.notice = "Only the cells around this step are shown. ";
        }
        if (isCky_) {
            diagram.notice += describeWork(atWork);
        }
        return diagram;
    }

private:
    static constexpr Vertex pageSize = 48;
    static constexpr double lineGap = spacing::rowHeight - spacing::boxHeight;
    static constexpr double narrowestEntry = 30;
    static constexpr double stubWidth = 70;
    static constexpr double elidedMargin = 16; ///< the padding, and room for a bold face

    struct Cell {
        std::vector<ItemId> shown;
        std::span<const ItemId> all;
    };

    /// The part of the table that is laid out.
    struct Grid {
        Span corner;
        std::map<std::string, std::size_t> opened;
        std::map<Span, Cell> cells;
        std::map<Vertex, std::pair<double, double>> rows; ///< top and height
        std::map<Vertex, std::pair<double, double>> columns;
    };

    static std::size_t linesFor(Vertex vertices) {
        if (vertices <= 11) {
            return 6;
        }
        return vertices <= 26 ? 3 : 2;
    }

    std::optional<Span> cellOf(ItemId item) const {
        const Spans spans = run().spansOf(item);
        return spans.empty() ? std::nullopt : std::optional(Span{spans.front().start, spans.back().end});
    }

    Vertex pageOf(Vertex at) const { return pageStart(at, vertices_, pageSize); }

    std::string describeWork(const std::vector<Span>& cells) const {
        const Lattice& lattice = run().lattice();
        const auto nameOf = [&](Span cell) { return "[" + nameOfSpans(lattice, {cell}) + "]"; };
        if (cells.empty()) {
            return showsPointers_ ? "After ← stand an entry's two parts, with the split point between them."
                                  : "";
        }
        return "Filling cell " + nameOf(cells[0]) +
               (cells.size() == 1 ? "."
                                  : ", split at " + lattice.nameOf(cells[1].end) + ": " + nameOf(cells[1]) +
                                        " with " + nameOf(cells[2]) + ".");
    }

    /// "← V |2| NP": the parts by which an entry has its score, and where they meet.
    Phrase pointerOf(const std::optional<ScoreChange>& score) const {
        if (!showsPointers_ || !score || score->arc == none<ArcId> ||
            run().kindOf(graph().head(score->arc)) != ItemKind::constituent) {
            return {};
        }
        std::string text;
        for (const ItemId tail : graph().tails(score->arc)) {
            text += text.empty() || !cellOf(tail) ? " "
                                                  : " |" + run().lattice().nameOf(cellOf(tail)->start) + "| ";
            text += run().kindOf(tail) == ItemKind::partial ? "…" : run().labelOf(tail).bareText();
        }
        return {text.empty() ? "" : "  ←" + text, Face::note};
    }

    double widthOf(ItemId item) const {
        const Phrase label = labelOf(item) + widestScoreNote(item);
        return largestOf(
            trace().scoreHistory(item, showsPointers_ ? never : 0), boxFor(item, label).width(),
            [&](const ScoreChange& change) { return boxFor(item, label + pointerOf(change)).width(); });
    }

    static std::string keyOf(Span span) {
        return "cell-" + std::to_string(span.start) + "-" + std::to_string(span.end);
    }

    Phrase labelOf(ItemId item) const {
        return run().spansOf(item).size() > 1 ? run().nameOf(item) : run().labelOf(item);
    }

    Phrase headerOf(Vertex end) const {
        if (!isSentence_ || end == 0) {
            return {run().lattice().nameOf(end), Face::note};
        }
        return wordAt(end - 1) + Phrase(" " + std::to_string(end), Face::note);
    }

    /// A full cell keeps the items of the best parse, then those of any parse, then the earliest.
    Cell cellAt(Span span, const ViewState& viewState) const {
        const auto found = cells_.find(span);
        if (found == cells_.end()) {
            return {};
        }
        Cell cell{found->second, found->second};
        if (const std::size_t room = mostLines_ + 8 * viewState.timesOpened(keyOf(span));
            cell.all.size() > room) {
            std::ranges::stable_sort(cell.shown, {}, [&](ItemId item) {
                return std::tuple(run().kindOf(item) == ItemKind::partial, !recording().isInBestParse(item),
                                  !recording().forest().isUseful(item));
            });
            cell.shown.resize(room - 1);
            std::ranges::sort(cell.shown);
        }
        return cell;
    }

    Grid gridAt(Span corner, const ViewState& viewState) const {
        Grid grid{corner, viewState.opened};
        for (Vertex start = corner.start; start < std::min(vertices_, corner.start + pageSize); ++start) {
            for (Vertex end = corner.end; end < std::min(vertices_, corner.end + pageSize); ++end) {
                Cell cell = cellAt({start, end}, viewState);
                if (end < start + firstColumn_ && cell.all.empty()) {
                    continue;
                }
                const bool hasStub = cell.shown.size() < cell.all.size();
                const double least = std::max(type().boxFor(headerOf(end), true).width(),
                                              hasStub ? stubWidth : narrowestEntry);
                const double width = largestOf(cell.shown, least, [&](ItemId item) { return widthOf(item); });
                const auto lines = std::max<std::size_t>(cell.shown.size() + (hasStub ? 1 : 0), 1);
                double& height = grid.rows[start].second;
                height = std::max(height, spacing::rowHeight * static_cast<double>(lines) +
                                              2 * spacing::boxGap - lineGap);
                grid.columns[end].second = std::max(grid.columns[end].second, width + 2 * spacing::boxGap);
                grid.cells.emplace(Span{start, end}, std::move(cell));
            }
        }
        for (auto* tracks : {&grid.rows, &grid.columns}) {
            double at = 0;
            for (auto& [vertex, track] : *tracks) {
                track.first = std::exchange(at, at + track.second);
            }
        }
        return grid;
    }

    QRectF boxOf(Span span) const {
        const auto [top, height] = grid_->rows.at(span.start);
        const auto [left, width] = grid_->columns.at(span.end);
        return {left, top, width, height};
    }

    // The first row and column have the headers.
    std::size_t rowOf(Vertex start) const { return start - grid_->rows.begin()->first + 1; }
    std::size_t columnOf(Vertex end) const { return end - grid_->columns.begin()->first + 1; }

    /// A split point is lit twice: as the end of the left cell, and as the start of the right one.
    void drawHeaders(const Snapshot& snapshot, Diagram& diagram) const {
        const std::vector<Span>& atWork = snapshot.narration().cells;
        const auto isSplit = [&](Vertex at) { return atWork.size() == 3 && atWork[1].end == at; };
        for (const auto& [end, column] : grid_->columns) {
            const QRectF box(column.first + spacing::boxGap / 2, -spacing::rowHeight - lineGap,
                             column.second - spacing::boxGap, spacing::boxHeight);
            Node header = snapshot.isKnown(words_[end])
                              ? snapshot.node(words_[end], headerOf(end), box)
                              : Node{.box = box, .look = {Tone::quiet}, .lines = {headerOf(end)}};
            header.name = "end" + std::to_string(end);
            header.look.accent = isSplit(end) ? Accent::premise : header.look.accent;
            diagram.addAt(0, columnOf(end), std::move(header));
        }
        Vertex previous = UINT32_MAX;
        for (const auto& [span, cell] : grid_->cells) {
            if (std::exchange(previous, span.start) != span.start) {
                const Phrase number(run().lattice().nameOf(span.start), Face::note);
                Node header = labelled(type(), "start" + std::to_string(span.start), number);
                header.box.moveTopRight(boxOf(span).topLeft() + QPointF(-1, spacing::boxGap));
                header.look.accent = isSplit(span.start) ? Accent::premise : Accent::none;
                diagram.addAt(rowOf(span.start), 0, std::move(header));
            }
        }
    }

    void drawCell(const Snapshot& snapshot, const std::vector<ItemId>& spotlight, Span span, const Cell& cell,
                  Diagram& diagram) const {
        QRectF line = grown(boxOf(span), -spacing::boxGap);
        line.setHeight(spacing::boxHeight);
        const auto addItem = [&](ItemId item, bool hasRoom) {
            const Phrase label = labelOf(item) + scoreNote(item, snapshot.step()) +
                                 pointerOf(trace().scoreAt(item, snapshot.step()));
            const bool fits = hasRoom || boxFor(item, label).width() <= line.width();
            Node node = snapshot.node(
                item, fits ? label : type().elided(labelOf(item), line.width() - elidedMargin), line);
            node.shape = Shape::text;
            node.align = Align::left;
            diagram.addAt(rowOf(span.start), columnOf(span.end), std::move(node));
        };
        std::size_t hidden = snapshot.knownOf(cell.all).size();
        for (const ItemId item : cell.shown) {
            if (snapshot.isKnown(item)) {
                addItem(item, true);
                --hidden;
            }
            line.translate(0, spacing::rowHeight);
        }
        if (hidden == 0) {
            return;
        }
        // An item of this step that is folded away takes the place of the stub.
        const auto guest = std::ranges::find_if(spotlight, [&](ItemId item) {
            return std::ranges::binary_search(cell.all, item) &&
                   !std::ranges::binary_search(cell.shown, item);
        });
        if (guest != spotlight.end()) {
            addItem(*guest, false);
            return;
        }
        Node more = stub(type(), keyOf(span), "+" + std::to_string(hidden) + " more",
                         line.topLeft() + QPointF(0, lineGap));
        more.shape = Shape::text;
        diagram.addAt(rowOf(span.start), columnOf(span.end), std::move(more));
    }

    Vertex vertices_;
    bool isSentence_;
    bool isCky_; ///< if so, the table is all that the parser has, and holds its partial items too
    bool showsPointers_;
    std::size_t mostLines_;
    Vertex firstColumn_ = 1;    ///< 0 if some constituent has no width
    std::vector<ItemId> words_; ///< by their ends
    std::map<Span, std::vector<ItemId>> cells_;
    std::optional<Grid> grid_;
};

} // namespace

View tableView() {
    return {"Table",
            "The constituents by where they start and end",
            Place::work,
            {weightsOption, pointersOption, highlightOption},
            makeFigure<TableFigure>,
            hasPositions};
}

} // namespace chartwright
