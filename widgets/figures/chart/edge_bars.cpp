#include "widgets/figures/chart/edge_bars.h"

#include "widgets/figures/chart/chart_items.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chartwright {
namespace {

constexpr double barInset = 2;
constexpr double bridgeInset = 7; ///< at a gap, so that even one of no width shows
constexpr double barPadding = 5;
constexpr double narrowestBar = 5;
/// Under a folded chart, for the edges of this step.
constexpr std::size_t guestLanes = 3;

} // namespace

double laneHeightOn(Rung rung) {
    constexpr std::array heights{26.0, 21.0, 18.0, 18.0, tightRowHeight};
    return heights.at(static_cast<std::size_t>(rung));
}

Phrase edgeLabelOf(const Figure& figure, ItemId item, const Phrase& score) {
    const Run& run = figure.run();
    const Spans spans = run.spansOf(item);
    const bool isPlain = run.lattice().isSentence() || (spans.size() == 1 && spans[0].start <= spans[0].end);
    return (isPlain ? figure.labelOf(item) : figure.nameWithSpans(item)) +
           (run.kindOf(item) == ItemKind::constituent ? score : Phrase());
}

EdgeBars::EdgeBars(const Figure& figure, std::span<const ItemId> words, std::span<const ItemId> edges)
    : figure_(figure), edges_(edges), laneHeight_(laneHeightOn(figure.rung())),
      overhang_(WordLine::overhangOf(figure)) {
    if (figure.rung() == Rung::folded) {
        std::vector<ItemId> skeleton = vectorOf(skeletonOf(figure), &SkeletonNode::item);
        std::erase_if(skeleton, [&](ItemId item) { return !std::ranges::binary_search(edges, item); });
        placeWords(words, skeleton);
        choose(skeleton);
    } else {
        placeWords(words, edges);
        bars_ = vectorOf(edges, [&](ItemId item) { return barOf(item, false); });
    }
    const auto [above, below] = assignLanes(bars_);
    foldsTop_ = bandBottom_ + laneHeight_ * static_cast<double>(below);
    std::ranges::transform(bars_, std::inserter(shown_, shown_.end()), &Bar::item);
    if (shown_.size() < edges.size()) {
        fold();
    }
    bounds_ = QRectF(QPointF(-overhang_, -tightBoxHeight / 2 - laneHeight_ * static_cast<double>(above)),
                     QPointF(words_->width() + overhang_,
                             foldsTop_ + (folds_.empty() ? 0 : laneHeight_ * (1 + guestLanes))));
}

double EdgeBars::labelWidthOf(ItemId item) const {
    const Phrase label = edgeLabelOf(figure_, item, figure_.widestScoreNote(item));
    return figure_.type().width(label, figure_.becomesBold(item)) +
           (figure_.rung() == Rung::natural ? spacing::padding.width() : barPadding);
}

/// Each column is as wide as its word and the labels over it ask for, as far as the room allows.
void EdgeBars::placeWords(std::span<const ItemId> words, std::span<const ItemId> labelled) {
    constexpr double narrowestColumn = 30;
    const Lattice& lattice = figure_.run().lattice();
    const bool isFolded = figure_.rung() == Rung::folded;
    const double room = figure_.room().width - 2 * overhang_ - 1;
    const Vertex runLength =
        isFolded ? WordLine::runLengthFor(lattice, std::min(room / narrowestColumn, 200.0)) : 1;
    std::vector<double> widths(WordLine::columnsFor(lattice, runLength),
                               runLength == 1 ? narrowestColumn : 2 * narrowestColumn);
    const auto withWords = [&](double margin) {
        std::vector<double> wider = widths;
        for (Vertex at = 0; runLength == 1 && at < words.size(); ++at) {
            wider[at] = std::max(wider[at], figure_.type().width(figure_.wordAt(at), true) + margin);
        }
        return wider;
    };
    const auto sumOf = [](std::span<const double> some) {
        return std::accumulate(some.begin(), some.end(), 0.0);
    };
    for (const ItemId item : labelled | std::views::take(runLength == 1 ? labelled.size() : 0)) {
        const Spans spans =
            lattice.isSentence() ? figure_.run().spansOf(item) : Spans{*reachOf(figure_.run(), item)};
        const Span span = std::ranges::max(spans, {}, [](Span each) { return each.end - each.start; });
        const auto columns = std::span(widths).subspan(std::min<std::size_t>(span.start, widths.size() - 1),
                                                       std::max<Vertex>(span.end - span.start, 1));
        const bool isSimple = spans.size() == 1 && span.start < span.end;
        const double lack = labelWidthOf(item) + 2 * (isSimple ? barInset : bridgeInset) + 1 - sumOf(columns);
        for (double& width : columns) {
            width += std::max(lack, 0.0) / static_cast<double>(columns.size());
        }
    }
    // The words stand between the vertices if there is room, and else under them.
    const double wordMargin = 2 * overhang_ + 2;
    const bool isInline = runLength == 1 && (!isFolded || sumOf(withWords(wordMargin + 8)) <= room);
    widths = withWords(8 + (isInline ? wordMargin : 0));
    if (isFolded) {
        capToSum(widths, std::max(room, 8.0 * static_cast<double>(widths.size())));
        const double spare = (room - sumOf(widths)) / static_cast<double>(widths.size());
        for (double& width : widths) {
            width += std::clamp(spare, 0.0, std::isfinite(room) ? 160.0 : 40.0);
        }
    }
    words_.emplace(figure_, words, runLength, widths, isInline ? wordMargin : 0);
    wordsTop_ = isInline ? -tightBoxHeight / 2 : tightBoxHeight / 2;
    bandBottom_ = std::max(wordsTop_ + words_->height(), tightBoxHeight / 2);
}

EdgeBars::Bar EdgeBars::barOf(ItemId item, bool mayCut) const {
    constexpr double narrowestCut = 34;
    const Run& run = figure_.run();
    const double height =
        figure_.rung() == Rung::natural ? spacing::boxHeight : std::min(tightBoxHeight, laneHeight_ - 2);
    Spans spans = run.lattice().isSentence() ? run.spansOf(item) : Spans{*reachOf(run, item)};
    std::ranges::sort(spans);
    Bar bar{.item = item, .isBelow = run.kindOf(item) == ItemKind::partial};
    for (const Span& span : spans) {
        const double left = words_->xOf(span.start) + (&span == &spans.front() ? barInset : bridgeInset);
        const double right = words_->xOf(span.end) - (&span == &spans.back() ? barInset : bridgeInset);
        const double width = std::max(right - left, narrowestBar);
        const double start = right - left < narrowestBar ? words_->xOf(span.start) - width / 2 : left;
        bar.pieces.emplace_back(start, -height / 2, width, height);
    }
    bar.left = bar.pieces.front().left();
    bar.right = bar.pieces.back().right();
    const QRectF widest = std::ranges::max(bar.pieces, {}, &QRectF::width);
    const double width = std::min(labelWidthOf(item), spacing::widestRule);
    bar.label = widest;
    if (width <= widest.width() || (mayCut && widest.width() >= narrowestCut)) {
        return bar;
    }
    for (std::size_t i = 1; i < bar.pieces.size(); ++i) {
        const QRectF gap(bar.pieces[i - 1].topRight(), bar.pieces[i].bottomLeft());
        if (gap.width() >= width + 2 * bridgeInset) {
            bar.label = centredAt(gap.center(), {width, height});
            return bar;
        }
    }
    const double after = words_->width() - bar.right;
    const bool goesAfter = after >= std::min(width, bar.left);
    if (const double room = std::min(width, goesAfter ? after : bar.left); room > widest.width()) {
        bar.label = {goesAfter ? bar.right : bar.left - room, -height / 2, room, height};
        bar.left = std::min(bar.left, bar.label.left());
        bar.right = std::max(bar.right, bar.label.right());
    }
    return bar;
}

/// The shorter and the older lie nearer to the words.
std::array<std::size_t, 2> EdgeBars::assignLanes(std::vector<Bar>& bars) const {
    const auto keyOf = [](const Bar& bar) {
        return std::pair(bar.pieces.back().right() - bar.pieces.front().left(), bar.item);
    };
    if (!std::ranges::is_sorted(bars, {}, keyOf)) {
        std::ranges::sort(bars, {}, keyOf);
    }
    std::array<std::size_t, 2> lanes{};
    for (auto bar = bars.begin(); bar != bars.end(); ++bar) {
        figure_.budget().tick();
        std::vector<std::size_t> taken{0};
        for (const Bar& lower : std::span(bars.begin(), bar)) {
            if (lower.isBelow == bar->isBelow && lower.left < bar->right && bar->left < lower.right) {
                taken.push_back(lower.lane);
            }
        }
        // A constituent lies above its parts. Active edges make no tree, and fill any hole.
        sortDistinct(taken);
        const auto hole =
            std::ranges::adjacent_find(taken, [](std::size_t a, std::size_t b) { return a + 1 < b; });
        bar->lane = 1 + (bar->isBelow && hole != taken.end() ? *hole : taken.back());
        std::size_t& most = lanes.at(bar->isBelow ? 1 : 0);
        most = std::max(most, bar->lane);
    }
    return lanes;
}

/// What comes after the skeleton: all edges if they are few, or else the constituents of other parses, or
/// else the likely ones among those.
std::vector<ItemId> EdgeBars::runnersUp(std::span<const ItemId> skeleton) const {
    constexpr std::size_t most = 200;
    constexpr double leastPosterior = 0.1;
    constexpr std::size_t mostArcs = 1'000'000; // beyond that the posteriors would hold up the picture
    const Recording& recording = figure_.recording();
    const std::set<ItemId> taken(skeleton.begin(), skeleton.end());
    std::vector<ItemId> others = filtered(edges_, [&](ItemId item) {
        figure_.budget().tick();
        return (edges_.size() <= most ||
                (recording.forest().isUseful(item) && figure_.run().kindOf(item) != ItemKind::partial)) &&
               !taken.contains(item);
    });
    if (others.size() > most && figure_.graph().arcCount() > mostArcs) {
        return {};
    }
    if (others.size() > most) {
        const Posteriors& posteriors = recording.posteriors(figure_.budget());
        std::erase_if(others, [&](ItemId item) {
            return posteriors.of(item) < leastPosterior || figure_.isHelper(item);
        });
        std::ranges::stable_sort(others, {}, [&](ItemId item) { return -posteriors.of(item); });
        others.resize(std::min(others.size(), most));
        return others;
    }
    return foremostOf(figure_, others, most);
}

/// Takes each edge in turn, unless there would then be too many lanes.
void EdgeBars::choose(std::span<const ItemId> skeleton) {
    constexpr std::size_t mostTries = 400;
    constexpr double narrowest = 22;
    const double band = bandBottom_ + tightBoxHeight / 2;
    const double lanes = std::min((figure_.room().height - band) / laneHeight_, 40.0);
    std::vector<Bar> rivals;
    const auto offer = [&](std::span<const ItemId> items, bool isSkeleton) {
        for (const ItemId item : items) {
            const Bar bar = barOf(item, isSkeleton);
            const double length = bar.pieces.back().right() - bar.pieces.front().left();
            const bool isInside = std::ranges::count(bar.pieces, bar.label) > 0;
            const bool isLegible = words_->runLength() == 1 ? isInside || isSkeleton || bar.isBelow
                                                            : isInside && length >= narrowest;
            if (rivals.size() < mostTries && (isLegible || rivals.empty())) {
                rivals.push_back(bar);
            }
        }
    };
    offer(skeleton, true);
    offer(runnersUp(skeleton), false);
    const auto fits = [&](std::vector<Bar>& bars, std::size_t more) {
        const auto [above, below] = assignLanes(bars);
        return static_cast<double>(above + below + more) <= lanes;
    };
    if (std::vector<Bar> all = rivals; all.size() == edges_.size() && fits(all, 0)) {
        bars_ = std::move(all);
        return;
    }
    for (const Bar& bar : rivals) {
        bars_.push_back(bar);
        if (!fits(bars_, 1 + guestLanes) && bars_.size() > 1) {
            std::erase_if(bars_, [&](const Bar& each) { return each.item == bar.item; });
        }
    }
}

void EdgeBars::fold() {
    constexpr double narrowestStub = 50;
    std::vector<std::size_t> foldOf;
    for (std::size_t column = 0; column < words_->columns(); ++column) {
        const double left = words_->leftOfColumn(column);
        if (folds_.empty() ||
            (left - folds_.back().left >= narrowestStub && words_->width() - left >= narrowestStub)) {
            folds_.push_back({left});
        }
        folds_.back().right = words_->leftOfColumn(column + 1);
        foldOf.push_back(folds_.size() - 1);
    }
    for (const ItemId item : edges_) {
        figure_.budget().tick();
        if (!shown_.contains(item)) {
            folds_[foldOf[words_->columnAfter(reachOf(figure_.run(), item)->start)]].items.push_back(item);
        }
    }
}

Diagram EdgeBars::draw(const Snapshot& snapshot) const {
    Diagram diagram;
    diagram.reserve(bounds_);
    // With no legs to follow, the vertices show where this step's edges begin and end.
    std::map<Vertex, Accent> accents;
    for (const ItemId item : snapshot.spotlight()) {
        for (const Span span : figure_.run().spansOf(item)) {
            for (const Vertex at : {span.start, span.end}) {
                accents[at] = std::max(accents[at], snapshot.lookOf(item).accent);
            }
        }
    }
    words_->drawWords(snapshot, wordsTop_, false, diagram);
    for (const Bar& bar : bars_) {
        if (const double distance = laneHeight_ * static_cast<double>(bar.lane); snapshot.isKnown(bar.item)) {
            const double half = bar.label.height() / 2;
            drawBar(snapshot, bar,
                    bar.isBelow ? bandBottom_ + distance - half : -tightBoxHeight / 2 - distance + half,
                    diagram);
        }
    }
    if (!folds_.empty()) {
        drawFolds(snapshot, diagram);
    }
    words_->drawVertices(0, accents, diagram);
    return diagram;
}

/// A box over each span, and a bridge across each gap.
void EdgeBars::drawBar(const Snapshot& snapshot, const Bar& bar, double y, Diagram& diagram) const {
    const Phrase whole = edgeLabelOf(figure_, bar.item, figure_.scoreNote(bar.item, snapshot.step()));
    Node label = snapshot.node(
        bar.item, cutToWidth(figure_.type(), whole, bar.label.width() - 2, figure_.becomesBold(bar.item)),
        bar.label.translated(0, y));
    const Look look = label.look;
    const bool isInside = std::ranges::count(bar.pieces, bar.label) > 0;
    label.shape = isInside ? Shape::box : Shape::text;
    if (!isInside) {
        label.look = {.faded = look.faded, .best = look.best};
    }
    for (std::size_t i = 0; i < bar.pieces.size(); ++i) {
        const QRectF box = bar.pieces[i].translated(0, y);
        if (bar.pieces[i] != bar.label) {
            diagram.add(Node{.name = label.name + "-" + std::to_string(i),
                             .box = box,
                             .shape = Shape::box,
                             .look = look,
                             .item = bar.item});
        }
    }
    // Two rails, which are not to be taken for the outline of something else. They stop at a label.
    std::vector<QRectF> stops = bar.pieces;
    if (!isInside) {
        stops.push_back(bar.label);
    }
    std::ranges::sort(stops, {}, &QRectF::left);
    for (std::size_t i = 1; i < stops.size(); ++i) {
        for (const double rail : {y - 2, y + 2}) {
            if (stops[i].left() - stops[i - 1].right() > 1) {
                diagram.add(Link{straight({stops[i - 1].right(), rail}, {stops[i].left(), rail}), look});
            }
        }
    }
    diagram.add(std::move(label));
}

/// The stubs, and under them the edges of this step and those that the stubs have opened.
void EdgeBars::drawFolds(const Snapshot& snapshot, Diagram& diagram) const {
    std::vector<Bar> guests;
    const auto invite = [&](ItemId item, std::size_t firstLane, std::size_t lastLane) {
        if (shown_.contains(item) || !std::ranges::binary_search(edges_, item) ||
            std::ranges::count(guests, item, &Bar::item) > 0) {
            return;
        }
        Bar bar = barOf(item, false);
        const auto isInTheWay = [&](const Bar& other) {
            return other.lane == bar.lane && other.left < bar.right + 2 && bar.left < other.right + 2;
        };
        for (bar.lane = firstLane; std::ranges::any_of(guests, isInTheWay);) {
            ++bar.lane;
        }
        if (bar.lane <= lastLane) {
            guests.push_back(std::move(bar));
        }
    };
    for (const ItemId item : snapshot.spotlight()) {
        invite(item, 1, guestLanes);
    }
    std::size_t hiddenInAll = 0;
    for (std::size_t at = 0; at < folds_.size(); ++at) {
        const std::string key = "from-" + std::to_string(at);
        const auto known = snapshot.knownOf(folds_[at].items);
        if (const std::size_t opened = snapshot.timesOpened(key); opened > 0) {
            for (const ItemId item : foremostOf(figure_, known, 8 * opened)) {
                invite(item, guestLanes + 1, SIZE_MAX);
            }
        }
        const auto isHere = [&](ItemId item) { return std::ranges::binary_search(known, item); };
        const auto hidden =
            known.size() - static_cast<std::size_t>(std::ranges::count_if(guests, isHere, &Bar::item));
        hiddenInAll += hidden;
        if (hidden > 0) {
            Node more = stub(figure_.type(), key, briefSurplus(hidden));
            more.box.setWidth(std::min(more.box.width(), folds_[at].right - folds_[at].left));
            more.box.moveCenter(
                {(folds_[at].left + folds_[at].right) / 2, foldsTop_ + laneHeight_ - tightBoxHeight / 2});
            more.hint = counted(hidden, "more edge starts", "more edges start") + " here";
            diagram.add(std::move(more));
        }
    }
    for (const Bar& bar : guests) {
        drawBar(snapshot, bar,
                foldsTop_ + laneHeight_ * static_cast<double>(bar.lane + 1) - tightBoxHeight / 2, diagram);
    }
    diagram.isFolded = true;
    diagram.notice = counted(hiddenInAll, "edge is", "edges are") + " folded away" +
                     (snapshot.isUnderWay() ? "; this step's are shown at the bottom." : ".");
}

} // namespace chartwright
