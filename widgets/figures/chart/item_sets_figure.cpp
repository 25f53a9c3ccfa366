// The classic item sets: a column for each position, with the dotted rules that end there, each with its
// origin and the step that made it.
#include "engine/parsers/chart/textbook/deduction_run.h"
#include "widgets/figures/chart/chart_items.h"
#include "widgets/figures/chart/word_line.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chartwright {
namespace {

const FlagOption madeByOption{"made-by", "Steps", "Show which kind of step made each item", true};

class ItemSetsFigure final : public Figure {
public:
    explicit ItemSetsFigure(Subject subject)
        : Figure(std::move(subject)), chart_(runAs<DeductionRun>()),
          isSentence_(run().lattice().isSentence()), sets_(run().lattice().vertexCount()) {
        for (const ItemId item : graph().items()) {
            budget().tick();
            if (isDotted(chart_.edge(item).label)) {
                sets_[chart_.edge(item).end].push_back(item);
            }
        }
        fullest_ = std::ranges::max(vectorOf(sets_, [](const auto& set) { return set.size(); }));
        const bool isSmall = sets_.size() <= (room().isLimited() ? 60 : 24) &&
                             fullest_ <= (room().isLimited() ? 100 : usualRows);
        if (!isSmall || !descend({Rung::natural, Rung::tight, Rung::rearranged, Rung::abbreviated},
                                 [&] { return sizeOnPage(room(), layOutWhole()); })) {
            fold();
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        std::vector<ItemId> spotlight = snapshot.spotlight();
        std::map<ItemId, Accent> accents;
        // The premise of Complete is a constituent; here it is shown as the rules that make it.
        for (const ItemId item : snapshot.spotlight()) {
            for (const ArcId arc : run().kindOf(item) == ItemKind::constituent
                                       ? recording().forest().arcsInto(item)
                                       : std::span<const ArcId>()) {
                if (const Look look = snapshot.lookOf(item);
                    snapshot.isKnown(arc) &&
                    (look.accent == Accent::premise || trace().addedAt(arc) == snapshot.step())) {
                    spotlight.push_back(graph().tails(arc)[0]);
                    accents[spotlight.back()] = look.accent;
                }
            }
        }
        Diagram diagram(Structure::table);
        if (rung() == Rung::folded) {
            turnPage(snapshot, spotlight);
            diagram.reserve(page_);
            diagram.notice =
                std::string(strip_ ? "The sets around this step; a click on the strip shows others. " : "") +
                "Large sets keep the items that are in a parse, and those of this step.";
        }
        if (strip_) {
            drawStrip(snapshot, diagram);
        }
        for (const Column& column : columns_) {
            drawColumn(column, snapshot, spotlight, accents, diagram);
        }
        if (options()[madeByOption] && !shows(madeByOption)) {
            diagram.notice = noticeOfOmissions({"steps"}) + diagram.notice;
        }
        diagram.isFolded = !diagram.notice.empty();
        return diagram;
    }

private:
    static constexpr std::size_t usualRows = 20;
    static constexpr std::size_t guestRows = 2;
    static constexpr double widestRule = 400;
    static constexpr double ruleMargin = 8;
    static constexpr double stripHeight = 16;

    struct Column {
        Vertex at;
        std::vector<ItemId> shown;
        double ruleWidth = 0;
        double noteWidth = 0;
        QPointF corner; ///< of its head
        std::size_t rows = 1;
        /// Where its head is in the table.
        std::size_t firstRow = 0;
        std::size_t number = 0;

        double width() const { return ruleWidth + noteWidth + 2 * spacing::boxGap; }
    };

    double rowHeight() const { return rung() == Rung::natural ? spacing::rowHeight : tightBoxHeight + 1; }
    double headHeight() const { return rowHeight() + 2; }
    double heightFor(std::size_t rows) const {
        return headHeight() + rowHeight() * static_cast<double>(rows) + 1.5 * spacing::boxGap;
    }

    static std::string keyOf(Vertex at) { return "set-" + std::to_string(at); }

    Phrase originOf(ItemId item) const { return ", " + run().lattice().nameOf(chart_.edge(item).start); }
    Phrase noteOf(ItemId item) const {
        return {shows(madeByOption) ? chart_.inferenceOf(trace().discoveredAt(item))->name : "", Face::note};
    }
    double noteWidthOf(const std::vector<ItemId>& items) const {
        return largestOf(items, 0, [&](ItemId item) {
            return shows(madeByOption) ? type().width(noteOf(item)) + spacing::padding.width() : 0;
        });
    }

    Phrase headingOf(Vertex at) const {
        const Phrase name = "Set " + run().lattice().nameOf(at);
        return isSentence_ && at > 0 ? name + Phrase("  after ", Face::note) + wordAt(at - 1) : name;
    }

    Phrase entryOf(ItemId item, double width) const {
        const bool bold = becomesBold(item);
        const Phrase whole = labelOf(item) + originOf(item);
        const double room = width - type().width(originOf(item), bold);
        return type().width(whole, bold) <= width || room < 0
                   ? cutToWidth(type(), whole, width, bold)
                   : cutToWidth(type(), labelOf(item), room, bold) + originOf(item);
    }

    /// From Rung::rearranged on, the sets go on in further bands, which are as few and as even as can be.
    QSizeF layOutWhole() {
        columns_.clear();
        for (Vertex at = 0; at < sets_.size(); ++at) {
            Column column{at, sets_[at], 0, noteWidthOf(sets_[at])};
            column.ruleWidth = largestOf(
                column.shown, type().boxFor(headingOf(at)).width() - column.noteWidth, [&](ItemId item) {
                    const double text = type().width(labelOf(item) + originOf(item), becomesBold(item));
                    return std::min(widestRule, text + (rung() == Rung::natural ? spacing::padding.width()
                                                                                : ruleMargin + 0.5));
                });
            column.rows = std::max<std::size_t>(column.shown.size(), 1);
            columns_.push_back(std::move(column));
        }
        std::vector<double> widths;
        for (std::size_t bands = 1; bands <= (rung() < Rung::rearranged ? 1 : columns_.size()); ++bands) {
            widths.assign((columns_.size() + bands - 1) / bands, 0);
            for (const Column& column : columns_) {
                widths[column.at % widths.size()] =
                    std::max(widths[column.at % widths.size()], column.width());
            }
            if (std::accumulate(widths.begin(), widths.end(), 0.0) <= room().width) {
                break;
            }
        }
        return placeInBands(widths, 0);
    }

    /// There is a width for each column of a band. Returns the size of it all.
    QSizeF placeInBands(const std::vector<double>& widths, double top) {
        QPointF corner(0, top);
        std::size_t firstRow = 0;
        for (std::size_t first = 0; first < columns_.size(); first += widths.size()) {
            const auto band =
                std::span(columns_).subspan(first, std::min(widths.size(), columns_.size() - first));
            const std::size_t rows = std::ranges::max(vectorOf(band, &Column::rows));
            for (std::size_t number = 0; Column& column : band) {
                column.ruleWidth += widths[number] - column.width();
                column.corner = corner;
                column.rows = rows;
                column.firstRow = firstRow;
                column.number = number;
                corner.rx() += widths[number++];
            }
            firstRow += rows + 1;
            corner = {0, corner.y() + heightFor(rows)};
        }
        return {std::accumulate(widths.begin(), widths.end(), 0.0), corner.y() - top};
    }

    /// As many sets as can be read side by side, or on paper in a few bands. If those are not all, a strip
    /// above them has the words.
    void fold() {
        constexpr double narrowestSet = 180;
        constexpr double usualWidth = 1400;
        setRung(Rung::folded);
        columns_.clear();
        double wish = narrowestSet;
        const std::size_t stride = 1 + sets_.size() / 20;
        for (std::size_t at = 0; at < sets_.size(); at += stride) {
            for (const ItemId item : foremostOf(*this, sets_[at], 4)) {
                wish =
                    std::max(wish, type().boxFor(labelOf(item) + originOf(item), true).width() + ruleMargin);
            }
        }
        wish = std::min(wish, 0.75 * widestRule);
        const auto count = static_cast<double>(sets_.size());
        const double width = std::min(std::isfinite(room().width) ? room().width - 1 : usualWidth,
                                      std::min(count, 24.0) * wish);
        slots_ = static_cast<std::size_t>(
            count * narrowestSet <= width ? count : std::max(std::floor(width / wish), 2.0));
        constexpr std::size_t rowsOnPaper = 48;
        constexpr std::size_t mostBands = 7;
        across_ = slots_ = std::min(slots_, sets_.size());
        std::size_t bands = (sets_.size() + across_ - 1) / across_;
        bands = isPrinted() && std::isinf(room().height) && bands <= mostBands ? bands : 1;
        slots_ = std::min(bands * across_, sets_.size());
        double top = 0;
        if (slots_ < sets_.size()) {
            const Vertex length = WordLine::runLengthFor(run().lattice(), width / 36);
            const std::size_t columns = WordLine::columnsFor(run().lattice(), length);
            stripStep_ = width / static_cast<double>(columns + 1);
            strip_.emplace(*this, wordItemsOf(*this), length, std::vector(columns, stripStep_));
            top = strip_->height() + stripHeight + 2 * spacing::boxGap;
        }
        const double rows = std::isfinite(room().height)
                                ? (room().height - top - heightFor(0)) / rowHeight()
                                : static_cast<double>(std::min(usualRows, rowsOnPaper / bands));
        rows_ = std::min(static_cast<std::size_t>(std::max(rows, guestRows + 2.0)),
                         std::max<std::size_t>(fullest_, 1));
        page_ = {0, top, width, heightFor(rows_) * static_cast<double>(bands)};
    }

    /// The page has the set of the step's item. A set with a premise takes the place of the furthest one.
    void turnPage(const Snapshot& snapshot, const std::vector<ItemId>& spotlight) {
        const bool hasFocus = snapshot.isKnown(snapshot.focus()) && snapshot.step() > 1;
        const Vertex focus = hasFocus ? chart_.edge(snapshot.focus()).end : 0;
        const std::size_t stride = std::max<std::size_t>(slots_ - 1, 1);
        const std::size_t first =
            std::min((std::max<Vertex>(focus, 1) - 1) / stride * stride, sets_.size() - slots_);
        std::vector<Vertex> wanted;
        const auto want = [&](Vertex at) {
            if (wanted.size() < slots_ && std::ranges::count(wanted, at) == 0) {
                wanted.push_back(at);
            }
        };
        want(focus);
        for (const ItemId item : spotlight) {
            if (isDotted(chart_.edge(item).label)) {
                want(chart_.edge(item).end);
            }
        }
        for (std::size_t slot = slots_; slot-- > 0;) {
            want(static_cast<Vertex>(first + slot));
        }
        std::ranges::sort(wanted);
        const std::size_t guests = isPrinted() && !snapshot.isUnderWay() ? 0 : guestRows;
        if (std::exchange(guests_, guests) == guests && wanted == vectorOf(columns_, &Column::at) &&
            opened_ == snapshot.viewState().opened) {
            return;
        }
        opened_ = snapshot.viewState().opened;
        const double width = page_.width() / static_cast<double>(across_);
        columns_.clear();
        for (const Vertex at : wanted) {
            const std::size_t rows = rows_ + usualRows * snapshot.timesOpened(keyOf(at));
            Column column{at,
                          foremostOf(*this, sets_[at], sets_[at].size() > rows ? rows - 1 - guests : rows)};
            std::ranges::sort(column.shown);
            column.noteWidth = std::min(noteWidthOf(column.shown), width / 3);
            column.ruleWidth = width - column.noteWidth - 2 * spacing::boxGap;
            column.rows = std::clamp(sets_[at].size(), rows_, rows);
            columns_.push_back(std::move(column));
        }
        placeInBands(std::vector(across_, width), page_.top());
    }

    /// Under the words a cell for each set, shaded by its size. Those of the page are outlined.
    void drawStrip(const Snapshot& snapshot, Diagram& diagram) const {
        Diagram words;
        strip_->drawWords(snapshot, strip_->height(), true, words);
        diagram.include(words, {stripStep_ / 2, 0});
        const Vertex length = strip_->runLength();
        const double fullest = std::max(static_cast<double>(fullest_), 1.0);
        for (std::size_t column = 0; column <= strip_->columns(); ++column) {
            const auto at = static_cast<Vertex>(std::min(column * length, sets_.size() - 1));
            const auto known = snapshot.knownOf(sets_[at]);
            const bool isShown = std::ranges::any_of(
                columns_, [&](const Column& each) { return (each.at + length - 1) / length == column; });
            const Phrase name = run().lattice().nameOf(at);
            diagram.add(
                Node{.name = "strip" + std::to_string(column),
                     .box = {stripStep_ * static_cast<double>(column) + 1.5, strip_->height() + 2,
                             stripStep_ - 3, stripHeight},
                     .shape = Shape::cell,
                     .look = {.best = isShown, .shade = 0.7 * static_cast<double>(known.size()) / fullest},
                     .lines = {type().width(name, true) <= stripStep_ - 3 ? name : Phrase()},
                     .item = known.empty() ? none<ItemId> : known.front(),
                     .hint = "set " + name.bareText() + " has " + counted(known.size(), "item")});
        }
    }

    void drawColumn(const Column& column, const Snapshot& snapshot, const std::vector<ItemId>& spotlight,
                    const std::map<ItemId, Accent>& accents, Diagram& diagram) const {
        const std::string key = keyOf(column.at);
        const QRectF head(column.corner, QSizeF(column.width(), headHeight()));
        const Phrase heading =
            cutToWidth(type(), headingOf(column.at), head.width() - spacing::padding.width());
        diagram.addAt(column.firstRow, column.number, {key + "-head", head, Shape::cell, {Tone::finished}});
        diagram.addAt(column.firstRow, column.number,
                      {.name = key,
                       .box = grown(head, -2),
                       .lines = {heading},
                       .align = Align::left,
                       .isPinned = !strip_ && column.firstRow == 0});
        diagram.add(Node{key + "-frame",
                         {head.bottomLeft(), QSizeF(head.width(), heightFor(column.rows) - headHeight())},
                         Shape::cell,
                         {Tone::quiet}});

        const auto add = [&](Node node, std::size_t row) {
            node.box.moveTop(head.bottom() + spacing::boxGap + rowHeight() * static_cast<double>(row));
            diagram.addAt(column.firstRow + row + 1, column.number, std::move(node));
        };
        const auto addItem = [&](ItemId item, std::size_t row) {
            const QRectF box(head.left() + spacing::boxGap, 0, column.ruleWidth, boxFor(heading).height());
            Node node = snapshot.node(item, entryOf(item, box.width() - ruleMargin), box);
            node.shape = Shape::text;
            node.align = Align::left;
            node.look.accent = valueOr(accents, item, node.look.accent);
            add(std::move(node), row);
            if (!noteOf(item).empty() &&
                type().width(noteOf(item)) + spacing::padding.width() <= column.noteWidth) {
                add({.name = nodeName(item) + "-step",
                     .box = {box.right() + 2, 0, column.noteWidth, box.height()},
                     .lines = {noteOf(item)},
                     .align = Align::left,
                     .jumpsTo = trace().discoveredAt(item)},
                    row);
            }
        };
        const std::vector<ItemId>& all = sets_[column.at];
        std::size_t hidden = snapshot.knownOf(all).size();
        for (std::size_t row = 0; row < column.shown.size() && snapshot.isKnown(column.shown[row]);
             ++row, --hidden) {
            addItem(column.shown[row], row);
        }
        std::set<ItemId> guests;
        for (const ItemId item : spotlight) {
            if (guests.size() < guests_ && std::ranges::binary_search(all, item) &&
                !std::ranges::binary_search(column.shown, item) && guests.insert(item).second) {
                addItem(item, column.shown.size() + guests.size());
                --hidden;
            }
        }
        if (hidden > 0) {
            add(stub(type(), key, "+" + counted(hidden, "more item"), {head.left() + 2 * spacing::boxGap, 0}),
                column.shown.size());
        }
    }

    const DeductionRun& chart_;
    bool isSentence_;
    std::vector<std::vector<ItemId>> sets_;
    std::size_t fullest_ = 0;
    std::vector<Column> columns_;

    // On Rung::folded.
    std::size_t slots_ = 1;
    std::size_t across_ = 1; ///< the slots in a band
    std::size_t guests_ = 0; ///< the rows that a full set keeps for the items of a step
    std::size_t rows_ = 1;
    QRectF page_;
    std::optional<WordLine> strip_;
    double stripStep_ = 0;
    std::map<std::string, std::size_t> opened_;
};

} // namespace

View itemSetsView() {
    return {"Item sets",
            "The dotted rules by where they end, each with the position where it began",
            Place::work,
            {madeByOption, marksOption, highlightOption},
            makeFigure<ItemSetsFigure>};
}

} // namespace chartwright
