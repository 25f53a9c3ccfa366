#include "widgets/figures/irtg/finder_table.h"

#include <algorithm>

namespace chartwright {
namespace {

Node overflowNote(Typesetter& type, std::size_t count) {
    constexpr double height = 20;
    const Phrase text(briefSurplus(count), Face::note);
    return {.box = {0, 0, type.width(text) + spacing::boxGap, height}, .lines = {text}};
}

} // namespace

FinderTable::FinderTable(const Figure& figure, const IrtgPass& pass, OperationId operation,
                         const std::array<std::vector<FinderBin>, 2>& bins, std::string name)
    : figure_(&figure), pass_(&pass), operation_(operation), name_(std::move(name)),
      widestKey_(figure.type().boxFor(pass.algebra().describe(operation)).width() + operationMargin) {
    // Measuring is slow, and in a large table the first rows are like the rest.
    constexpr std::size_t mostMeasured = 60;
    std::map<Bin, Row> rows;
    for (const std::uint32_t side : {0U, 1U}) {
        for (const FinderBin& bin : bins.at(side)) {
            Row& row = rows.try_emplace(bin.key, Row{bin.key}).first->second;
            row.sides.at(side) = bin.entries;
            if (samples_.at(side).size() >= mostMeasured && &bin != &bins.at(side).back()) {
                continue;
            }
            const auto widthOf = [&](const auto& entry) { return chipOf(figure, entry.item).box.width(); };
            const auto newest = bin.entries | std::views::reverse | std::views::take(8);
            samples_.at(side).emplace_back(bin.entries.size(),
                                           largestOf(newest, 0, widthOf) + spacing::boxGap);
            const Phrase key = pass.decomposition->describe(operation, bin.key);
            widestKey_ = std::max(widestKey_, figure.type().boxFor(key).width() + spacing::boxGap);
        }
    }
    rows_ = vectorOf(rows | std::views::values, [](Row& row) { return std::move(row); });
}

void FinderTable::setExtent(const Extent& extent) {
    constexpr double narrowestCut = 90;
    Typesetter& type = figure_->type();
    extent_ = extent;
    for (const std::uint32_t side : {0U, 1U}) {
        widths_.at(side) = largestOf(
            samples_.at(side), type.boxFor(indexOn(side)).width() + indexMargin, [&](const auto& sample) {
                const auto [count, widest] = sample;
                const std::size_t shown =
                    std::min(count, widest > wideChip ? (extent.perCell + 2) / 3 : extent.perCell);
                const double note = shown < count ? overflowNote(type, 999).box.width() : 0;
                return widest * static_cast<double>(shown) + note + spacing::boxGap;
            });
    }
    keyWidth_ = widestKey_;
    if (size().width() > extent.width) {
        const double operation = type.boxFor(pass_->algebra().describe(operation_)).width() + spacing::boxGap;
        keyWidth_ = std::max(std::min(keyWidth_, extent.width / 4), operation);
        const double both = extent.width - keyWidth_;
        widths_[0] = std::min(widths_[0], std::max({both - widths_[1], both / 2, narrowestCut}));
        widths_[1] = std::min(widths_[1], std::max(both - widths_[0], narrowestCut));
    }
}

QSizeF FinderTable::size() const {
    const auto rows = static_cast<double>(std::clamp<std::size_t>(rows_.size(), 1, extent_.rows));
    return {widths_[0] + keyWidth_ + widths_[1],
            extent_.rowHeight * (rows + 1) + (isFolded() ? footHeight : 0)};
}

QPointF FinderTable::inlet(std::uint32_t side, double x) const {
    const double left = side == 0 ? 0 : widths_[0] + keyWidth_;
    const double nearest = std::clamp(x, left + spacing::boxGap, left + widths_.at(side) - spacing::boxGap);
    return {nearest == x ? x : left + widths_.at(side) / 2, size().height()};
}

QPointF FinderTable::upperInlet(std::uint32_t side) const {
    return {side == 0 ? indexMargin / 2 : size().width() - indexMargin / 2, extent_.rowHeight};
}

Node FinderTable::chipOf(const Figure& figure, ItemId item) {
    const auto& run = figure.runAs<IrtgRun>();
    const Phrase text =
        figure.type().elided(IrtgRun::describe(run.passOf(item), run.partOf(item)), spacing::widestState);
    Node chip = labelled(figure.type(), {}, text, {Tone::finished}, Shape::box);
    chip.item = item;
    return chip;
}

// A folded table shows the bins of this step, and then those that were used last.
std::vector<const FinderTable::Row*> FinderTable::rowsShown(const Scene& scene, std::size_t& hidden) const {
    const StepNo now = scene.snapshot.step();
    std::vector<std::pair<StepNo, const Row*>> used;
    for (const Row& row : rows_) {
        StepNo last = 0;
        for (const auto& entries : row.sides) {
            const auto end = std::ranges::upper_bound(entries, now, {}, &FinderBin::Entry::step);
            last = end == entries.begin() ? last : std::max(last, std::prev(end)->step);
        }
        if (last > 0 || !isFolded()) {
            used.emplace_back(last, last > 0 ? &row : nullptr);
        }
    }
    if (used.size() > extent_.rows) {
        hidden = used.size() - extent_.rows;
        const auto cut = used.begin() + static_cast<std::ptrdiff_t>(extent_.rows);
        std::ranges::nth_element(used, cut, std::greater());
        used.erase(cut, used.end());
        std::ranges::sort(used, {}, &std::pair<StepNo, const Row*>::second);
    }
    std::vector<const Row*> rows(std::clamp<std::size_t>(rows_.size(), 1, extent_.rows));
    std::ranges::copy(used | std::views::values, rows.begin());
    return rows;
}

// States stand outwards from the key, oldest first. A full cell keeps those that the step is about.
void FinderTable::drawCell(const Scene& scene, const Row& row, std::uint32_t side, const QRectF& box) const {
    const auto& all = row.sides.at(side);
    const std::span entries(
        all.begin(), std::ranges::upper_bound(all, scene.snapshot.step(), {}, &FinderBin::Entry::step));
    const bool isLookedUp = scene.visit && std::ranges::count(scene.visit->bins, row.key) > 0;
    const auto accentOf = [&](ItemId item) {
        if (isLookedUp && side == scene.visit->side) {
            return item == scene.visit->item ? Accent::current : Accent::none;
        }
        return isLookedUp && scene.visit->siblings.contains(item) ? Accent::premise : Accent::none;
    };
    std::vector<std::size_t> order;
    for (const bool wantsLit : {true, false}) {
        for (std::size_t i = 0; i < entries.size() && order.size() < extent_.perCell; ++i) {
            if ((accentOf(entries[i].item) != Accent::none || entries[i].item == scene.snapshot.selected()) ==
                wantsLit) {
                order.push_back(i);
            }
        }
    }
    Typesetter& type = figure_->type();
    std::map<std::size_t, Node> chips;
    double room = box.width() - spacing::boxGap;
    for (const std::size_t index : order) {
        Node chip = chipOf(*figure_, entries[index].item);
        const std::size_t left = entries.size() - chips.size() - 1;
        const double spare = room - spacing::boxGap - (left > 0 ? overflowNote(type, left).box.width() : 0);
        if (chip.box.width() > spare + spacing::hairline && !chips.empty()) {
            break;
        }
        if (chip.box.width() > spare + spacing::hairline) {
            chip.hint = chip.lines.front().text();
            chip.lines = {type.elided(chip.lines.front(), spare - spacing::padding.width())};
            chip.box.setWidth(spare);
        }
        room -= chip.box.width() + spacing::boxGap;
        chip.name = name_ + "-" + std::to_string(&row - rows_.data()) + (side == 0 ? "-left-" : "-right-") +
                    std::to_string(index);
        chip.look.accent = accentOf(chip.item);
        chip.look.selected = chip.item == scene.snapshot.selected();
        chips.emplace(index, std::move(chip));
    }
    if (chips.size() < entries.size()) {
        chips.emplace(entries.size(), overflowNote(type, entries.size() - chips.size()));
    }
    double offset = spacing::boxGap;
    for (auto& [index, chip] : chips) {
        const double width = chip.box.width();
        chip.box.moveCenter({side == 0 ? box.right() - offset - width / 2 : box.left() + offset + width / 2,
                             box.center().y()});
        offset += width + spacing::boxGap;
        scene.diagram.add(std::move(chip));
    }
}

std::size_t FinderTable::draw(const Snapshot& snapshot, const std::optional<Visit>& visit, QPointF corner,
                              Diagram& diagram) const {
    const Scene scene{snapshot, visit, diagram};
    const auto cellAt = [&](std::size_t row, std::size_t column) {
        const std::array lefts{0.0, widths_[0], widths_[0] + keyWidth_, size().width()};
        return QRectF(corner + QPointF(lefts.at(column), extent_.rowHeight * static_cast<double>(row)),
                      QSizeF(lefts.at(column + 1) - lefts.at(column), extent_.rowHeight));
    };
    for (const std::uint32_t side : {0U, 1U}) {
        const QRectF box = cellAt(0, 2 * std::size_t{side});
        const Phrase index =
            figure_->type().elided(indexOn(side), box.width() - indexMargin - spacing::padding.width());
        diagram.add(
            Node{.box = box.adjusted(side == 0 ? indexMargin : 0, indexDrop, side == 0 ? 0 : -indexMargin, 0),
                 .lines = {index},
                 .align = side == 0 ? Align::right : Align::left});
    }
    const auto lookOf = [](bool isLit) { return Look{Tone::quiet, isLit ? Accent::premise : Accent::none}; };
    std::size_t hidden = 0;
    std::size_t place = 0;
    for (const Row* row : rowsShown(scene, hidden)) {
        ++place;
        const bool isLookedUp = row != nullptr && visit && std::ranges::count(visit->bins, row->key) > 0;
        for (const std::uint32_t side : {0U, 1U}) {
            const QRectF box = cellAt(place, 2 * std::size_t{side});
            const bool isSearched = isLookedUp && side != visit->side;
            diagram.add(Node{{}, box, Shape::cell, lookOf(isSearched)});
            if (row != nullptr) {
                drawCell(scene, *row, side, box);
            }
        }
        diagram.add(Node{{}, cellAt(place, 1), Shape::cell, lookOf(isLookedUp)});
        if (row != nullptr) {
            const Phrase key = pass_->decomposition->describe(operation_, row->key);
            diagram.add(Node{.box = cellAt(place, 1), .lines = {figure_->type().elided(key, keyWidth_ - 2)}});
        }
    }
    if (isFolded()) {
        const QRectF foot(cellAt(place + 1, 0).topLeft(), QSizeF(size().width(), footHeight));
        diagram.add(Node{.box = foot, .shape = Shape::cell, .look = {Tone::quiet}});
    }
    if (hidden > 0) {
        Node more = stub(figure_->type(), "bins", "+" + counted(hidden, "bin"));
        more.name = name_ + "-more";
        more.box.moveCenter(corner + QPointF(size().width() / 2, size().height() - footHeight / 2));
        diagram.add(std::move(more));
    }
    constexpr QMarginsF clearOfCells{2, 0, 2, 3};
    return diagram.add(Node{.name = name_,
                            .box = head().translated(corner).marginsRemoved(clearOfCells),
                            .shape = Shape::box,
                            .look = {Tone::plain, visit ? Accent::current : Accent::none},
                            .lines = {pass_->algebra().describe(operation_)}});
}

} // namespace chartwright
