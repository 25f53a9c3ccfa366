// The classic item sets: a column for each position, with the dotted rules that end there, each with its
// origin and the step that made it.
#include "engine/parsers/chart/textbook/deduction_run.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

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
            if (isMember(item)) {
                sets_[chart_.edge(item).end].push_back(item);
            }
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const Vertex focus =
            snapshot.isKnown(snapshot.focus()) && snapshot.step() > 1 ? chart_.edge(snapshot.focus()).end : 0;
        const Vertex first = pageStart(focus, static_cast<Vertex>(sets_.size()), pageSize);
        if (columns_.empty() || columns_.front().at != first || opened_ != viewState.opened) {
            layOut(first, viewState);
        }
        Diagram diagram(Structure::table);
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
        for (const Column& column : columns_) {
            drawColumn(column, snapshot, spotlight, accents, diagram);
        }
        if (diagram.isFolded || sets_.size() > pageSize) {
            diagram.isFolded = true;
            diagram.notice = "Large sets keep the items that are in a parse, and those of this step.";
        }
        return diagram;
    }

private:
    static constexpr Vertex pageSize = 24;
    static constexpr std::size_t guestRows = 2;
    static constexpr double headHeight = 26;
    static constexpr double headInset = 2;
    static constexpr double frameMargin = 6;       ///< above and below the rows together
    static constexpr double foldedRuleWidth = 240; ///< at least, so that any guest can be read
    static constexpr double widestRule = 400;
    static constexpr double originRoom = 30;
    static constexpr double noteGap = 2;

    struct Column {
        Vertex at;
        double left;
        double ruleWidth;
        double noteWidth;
        std::vector<ItemId> shown;

        double width() const { return ruleWidth + noteWidth + 2 * spacing::boxGap; }
    };

    bool isMember(ItemId item) const { return isDotted(chart_.edge(item).label); }
    static std::string keyOf(Vertex at) { return "set-" + std::to_string(at); }

    Phrase originOf(ItemId item) const { return ", " + run().lattice().nameOf(chart_.edge(item).start); }
    Phrase labelOf(ItemId item) const { return run().labelOf(item) + originOf(item); }
    Phrase noteOf(ItemId item) const {
        return {options()[madeByOption] ? chart_.inferenceOf(trace().discoveredAt(item))->name : "",
                Face::note};
    }

    Phrase headingOf(Vertex at) const {
        const Phrase name = "Set " + run().lattice().nameOf(at);
        return isSentence_ && at > 0 ? name + Phrase("  after ", Face::note) + wordAt(at - 1) : name;
    }

    void layOut(Vertex first, const ViewState& viewState) {
        opened_ = viewState.opened;
        columns_.clear();
        rows_ = 1;
        double left = 0;
        for (Vertex at = first; at < std::min<std::size_t>(sets_.size(), first + pageSize); ++at) {
            Column column{at, left, 0, 0, sets_[at]};
            const std::size_t room = 20 + 20 * viewState.timesOpened(keyOf(at));
            const bool isFolded = column.shown.size() > room;
            if (isFolded) {
                const auto kept = column.shown.begin() + static_cast<std::ptrdiff_t>(room - 8);
                std::ranges::partial_sort(column.shown, kept, {}, [&](ItemId item) {
                    return std::tuple(!recording().isInBestParse(item), !recording().forest().isUseful(item),
                                      item);
                });
                column.shown.erase(kept, column.shown.end());
                std::ranges::sort(column.shown);
            }
            column.ruleWidth = isFolded ? foldedRuleWidth : 0;
            for (const ItemId item : column.shown) {
                column.ruleWidth =
                    std::max(column.ruleWidth, std::min(widestRule, boxFor(item, labelOf(item)).width()));
                column.noteWidth =
                    std::max(column.noteWidth, type().width(noteOf(item)) + spacing::padding.width());
            }
            column.ruleWidth =
                std::max(column.ruleWidth, type().boxFor(headingOf(at)).width() - column.noteWidth);
            rows_ = std::max(rows_, column.shown.size() + (isFolded ? 1 + guestRows : 0));
            left += column.width();
            columns_.push_back(std::move(column));
        }
    }

    void drawColumn(const Column& column, const Snapshot& snapshot, const std::vector<ItemId>& spotlight,
                    const std::map<ItemId, Accent>& accents, Diagram& diagram) const {
        const std::size_t number = column.at - columns_.front().at;
        const std::string key = keyOf(column.at);
        const QRectF head(column.left, -headHeight, column.width(), headHeight);
        const double height = spacing::rowHeight * static_cast<double>(rows_) + frameMargin;
        diagram.addAt(0, number, {key + "-head", head, Shape::cell, {Tone::finished}});
        diagram.addAt(0, number,
                      {key, grown(head, -headInset), Shape::text, {}, {headingOf(column.at)}, Align::left});
        diagram.add(
            Node{key + "-frame", {column.left, 0, column.width(), height}, Shape::cell, {Tone::quiet}});

        const auto add = [&](Node node, std::size_t row) {
            node.box.moveTop(spacing::boxGap + spacing::rowHeight * static_cast<double>(row));
            diagram.addAt(row + 1, number, std::move(node));
        };
        const auto addItem = [&](ItemId item, std::size_t row) {
            const QRectF box(column.left + spacing::boxGap, 0, column.ruleWidth, spacing::boxHeight);
            const bool fits = boxFor(item, labelOf(item)).width() <= box.width();
            Node node = snapshot.node(
                item,
                fits ? labelOf(item)
                     : type().elided(run().labelOf(item), box.width() * 0.88 - originRoom) + originOf(item),
                box);
            node.shape = Shape::text;
            node.align = Align::left;
            node.look.accent = valueOr(accents, item, node.look.accent);
            add(std::move(node), row);
            if (!noteOf(item).empty() &&
                type().width(noteOf(item)) + spacing::padding.width() <= column.noteWidth) {
                add({.name = nodeName(item) + "-step",
                     .box = {box.right() + noteGap, 0, column.noteWidth, box.height()},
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
            if (guests.size() < guestRows && std::ranges::binary_search(all, item) &&
                !std::ranges::binary_search(column.shown, item) && guests.insert(item).second) {
                addItem(item, column.shown.size() + guests.size());
                --hidden;
            }
        }
        if (hidden > 0) {
            add(stub(type(), key, "+" + counted(hidden, "more item"), {column.left + 2 * spacing::boxGap, 0}),
                column.shown.size());
        }
        diagram.isFolded = diagram.isFolded || column.shown.size() < all.size();
    }

    const DeductionRun& chart_;
    bool isSentence_;
    std::vector<std::vector<ItemId>> sets_;
    std::map<std::string, std::size_t> opened_;
    std::vector<Column> columns_;
    std::size_t rows_ = 1;
};

} // namespace

View itemSetsView() {
    return {"Item sets",
            "The dotted rules by where they end, each with the position where it began",
            Place::work,
            {madeByOption, highlightOption},
            makeFigure<ItemSetsFigure>};
}

} // namespace chartwright
