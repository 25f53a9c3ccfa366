#include "widgets/figures/chart/span_map.h"

#include "widgets/figures/chart/chart_items.h"

#include <QLineF>

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

constexpr QSizeF mapKeySize{170, 48};
constexpr double mapCornerGap = 12;

Vertex runLengthInMap(const Figure& figure) {
    constexpr QSizeF leastCell{30, 9};
    const Room& room = figure.room();
    return WordLine::runLengthFor(
        figure.run().lattice(),
        std::min({room.width / leastCell.width(), (room.height - 3 * tightBoxHeight) / leastCell.height(),
                  room.isLimited() ? 100.0 : 50.0}));
}

/// The shares of the line at which it enters and leaves the box. The first is larger if it misses the box.
std::pair<double, double> passageThrough(const QLineF& line, const QRectF& box) {
    double enters = 0;
    double leaves = 1;
    const auto narrow = [&](double start, double length, double low, double high) {
        length = length == 0 ? 1e-9 : length;
        enters = std::max(enters, std::min((low - start) / length, (high - start) / length));
        leaves = std::min(leaves, std::max((low - start) / length, (high - start) / length));
    };
    narrow(line.x1(), line.dx(), box.left(), box.right());
    narrow(line.y1(), line.dy(), box.top(), box.bottom());
    return {enters, leaves};
}

std::string amountInKey(double amount, Shading shading) {
    if (shading == Shading::posterior) {
        return std::to_string(std::lround(100 * amount)) + "%";
    }
    if (amount < 1000) {
        return std::to_string(std::lround(amount));
    }
    const bool isMillions = amount >= 1e6;
    const double rest = amount / (isMillions ? 1e6 : 1e3);
    return formatNumber(rest < 10 ? std::round(10 * rest) / 10 : std::round(rest), 4) +
           (isMillions ? "M" : "k");
}

} // namespace

SpanMap::SpanMap(const Figure& figure, Form form, Shading shading)
    : figure_(figure), form_(form), shading_(shading), isSentence_(figure.run().lattice().isSentence()),
      cells_(figure, runLengthInMap(figure), shading == Shading::work) {
    markSkeleton();
    layOut(wordItemsOf(figure));
    labelMarks();
}

QRectF SpanMap::boxOf(Span span) const {
    const double start = span.start;
    const double end = span.end;
    const double width = cellSize_.width();
    const double height = cellSize_.height();
    if (start == end && form_ == Form::table) {
        return {start * width - emptyRowHeight_, start * height, emptyRowHeight_,
                span.start == cells_.columns() ? emptyRowHeight_ : height};
    }
    if (start == end) {
        return QRectF((start - 0.35) * width, cells_.columns() * height, 0.7 * width, emptyRowHeight_) &
               triangle_.adjusted(-emptyRowHeight_, 0, emptyRowHeight_, 0);
    }
    return {form_ == Form::table
                ? QPointF((end - 1) * width, start * height)
                : QPointF((start + end - 1) / 2 * width, (cells_.columns() - end + start) * height),
            cellSize_};
}

void SpanMap::markSkeleton() {
    std::vector<std::size_t> markOfNode;
    std::map<std::size_t, std::size_t> markOfCell;
    for (const auto [item, parent] : skeletonOf(figure_)) {
        const std::size_t above = parent == noNode ? noNode : markOfNode[parent];
        const std::size_t cell = cells_.cellOf(item);
        const bool isWord = figure_.run().kindOf(item) == ItemKind::word;
        if (isWord && !isSentence_ && cells_[cell].hasWidth()) {
            pathWords_.push_back(item);
        }
        // What is shorter than a run of words cannot stand for its cell.
        const Span reach = *reachOf(figure_.run(), item);
        if (!isWord && reach.end - reach.start >= cells_.runLength() &&
            markOfCell.emplace(cell, marks_.size()).second) {
            marks_.push_back({cell, item, above});
        }
        markOfNode.push_back(valueOr(markOfCell, cell, above));
    }
}

void SpanMap::layOut(std::span<const ItemId> words) {
    constexpr double highestCell = 30;
    constexpr double widestCell = 130;
    constexpr double leastWish = 64;
    const Room& room = figure_.room();
    emptyRowHeight_ = cells_.hasEmptySpans() ? 9 : 0;
    double wish = largestOf(marks_, leastWish, [&](const Mark& mark) {
        return figure_.type().boxFor(figure_.labelOf(mark.item), true).width();
    });
    for (Vertex at = 0; cells_.runLength() == 1 && at < words.size(); ++at) {
        wish = std::max(wish, figure_.type().boxFor(figure_.wordAt(at), true).width());
    }
    wish = largestOf(pathWords_, wish,
                     [&](ItemId word) { return figure_.type().boxFor(figure_.labelOf(word), true).width(); });
    const double margin = std::max(emptyRowHeight_, isSentence_ ? 0 : WordLine::overhangOf(figure_));
    double width = std::min({wish, widestCell, (room.width - 2 * margin - 1) / cells_.columns()});
    // The key of a small triangle stands beside it, and takes some of its room.
    for (int tries = 0; tries == 0 || (tries < 12 && bounds_.width() > room.width); ++tries, width *= 0.94) {
        words_.emplace(figure_, words, cells_.runLength(),
                       std::vector(cells_.columns(), std::max(width, 4.0)));
        const double band = (isSentence_ ? words_->height() : 2 * tightBoxHeight) + spacing::boxGap;
        const double height = (room.height - band - emptyRowHeight_ - 1) / cells_.columns();
        cellSize_ = {std::max(width, 4.0), std::max(std::min({height, highestCell, width}), 2.0)};
        triangle_ = {0, 0, words_->width(), cells_.columns() * cellSize_.height() + emptyRowHeight_};
        bounds_ = triangle_.adjusted(-margin, form_ == Form::table ? -band : 0, margin,
                                     form_ == Form::table ? 0 : band);
        placeKeyAndList();
    }
}

void SpanMap::placeKeyAndList() {
    constexpr double narrowestRow = 110;
    constexpr double listWidth = 340;
    const double slope = cellSize_.width() / cellSize_.height();
    listRows_.clear();
    if (form_ == Form::table) {
        const auto diagonalAt = [&](double y) { return y * slope - cellSize_.width() - 2 * mapCornerGap; };
        key_ = {QPointF(0, triangle_.bottom() - mapKeySize.height()), mapKeySize};
        key_.moveRight(std::min(key_.right(), diagonalAt(key_.top())));
        bounds_ |= key_;
        double y = key_.top() - mapCornerGap - tightRowHeight;
        while (y > 0.4 * key_.top() && diagonalAt(y) >= narrowestRow) {
            listRows_.emplace(listRows_.begin(), 0, y, diagonalAt(y), tightRowHeight);
            y -= tightRowHeight;
        }
        return;
    }
    const double middle = triangle_.center().x();
    const auto reachAt = [&](double y) {
        return std::min(std::ceil(y / cellSize_.height()) * cellSize_.width() / 2, middle) + mapCornerGap;
    };
    key_ = {QPointF(), mapKeySize};
    key_.moveRight(std::min(key_.right(), middle - reachAt(key_.bottom())));
    bounds_ |= key_;
    const double wanted = middle + reachAt(4 * tightRowHeight) + listWidth;
    bounds_.setRight(std::max(bounds_.right(), std::min(wanted, bounds_.left() + figure_.room().width - 1)));
    const int rows = std::max(static_cast<int>(triangle_.bottom() / tightRowHeight), 4);
    for (int row = 0; row < rows; ++row) {
        const double y = row * tightRowHeight;
        if (const double left = middle + reachAt(y + tightRowHeight);
            bounds_.right() - left >= narrowestRow) {
            bounds_ |= listRows_.emplace_back(left, y, bounds_.right() - left, tightRowHeight);
        }
    }
}

/// From the root down, wherever a label is clear of the others and of the lines.
void SpanMap::labelMarks() {
    // Capitals need no more than the least, and so stay within a low cell.
    const double height = std::clamp(cellSize_.height(), 12.0, 16.0);
    std::vector<QRectF> taken{key_};
    taken.insert(taken.end(), listRows_.begin(), listRows_.end());
    for (std::size_t at = 0; at < marks_.size(); ++at) {
        figure_.budget().tick();
        Mark& mark = marks_[at];
        const double width = figure_.type().width(figure_.labelOf(mark.item), figure_.becomesBold(mark.item));
        const double most = std::max(cellSize_.width(), at == 0 ? 90.0 : 0.0);
        if (width > 2 * most && at > 0) {
            continue;
        }
        QRectF box =
            centredAt(boxOf(mark).center(), {std::min({width + 5, most, triangle_.width()}), height});
        if (box.width() < width + 2 && width < 60) {
            box = centredAt(box.center(), {width + 5, height});
        }
        box.moveTo(std::max(0.0, std::min(box.left(), triangle_.right() - box.width())),
                   std::max(0.0, std::min(box.top(), triangle_.bottom() - height)));
        const auto isStruckBy = [&](const Mark& other) {
            if (form_ == Form::table || other.parent == noNode || other.parent == at || &other == &mark) {
                return false;
            }
            const auto [enters, leaves] =
                passageThrough({boxOf(other).center(), boxOf(marks_[other.parent]).center()}, box);
            return enters < leaves;
        };
        const auto isCovered = [&](const QRectF& other) { return grown(other, -0.2).intersects(box); };
        if (at == 0 || (std::ranges::none_of(taken, isCovered) && std::ranges::none_of(marks_, isStruckBy))) {
            mark.label = box;
            taken.push_back(box);
            bounds_ |= box;
        }
    }
}

Diagram SpanMap::draw(const Snapshot& snapshot) const {
    const Recording& recording = figure_.recording();
    const auto& goal = recording.bestGoal();
    const bool isOver = snapshot.step() == recording.end();
    const bool showsMarks = isOver || (goal && snapshot.lookOf(goal->item).tone == Tone::finished);
    const bool lacksPosteriors = shading_ == Shading::posterior &&
                                 !(isOver && goal && recording.posteriors(figure_.budget()).isDefined());
    const Shading shading = lacksPosteriors ? Shading::items : shading_;
    const ShadeScale scale = cells_.scaleFor(shading, snapshot.viewState().marked != nullptr);

    Diagram diagram;
    diagram.reserve(bounds_);
    const double wordsAt = form_ == Form::table ? -spacing::boxGap : triangle_.bottom() + spacing::boxGap;
    words_->drawWords(snapshot, wordsAt, form_ == Form::table, diagram);
    if (!isSentence_) {
        const double row = form_ == Form::table ? -tightBoxHeight : tightBoxHeight;
        words_->drawVertices(wordsAt + row / 2, {}, diagram);
        if (showsMarks) {
            drawPathWords(snapshot, wordsAt + 1.5 * row, diagram);
        }
    }
    if (isOver && !goal && recording.ending() == Recording::Ending::complete) {
        diagram.notice = drawBreaks(diagram);
    } else if (showsMarks && goal) {
        diagram.notice =
            figure_.becomesBold(goal->item) ? "The best parse is outlined. " : "One parse is outlined. ";
    }
    drawCells(snapshot, shading, scale, showsMarks, diagram);
    if (showsMarks) {
        drawMarks(snapshot, diagram);
    }
    drawKey(shading, scale, diagram);
    if (const std::size_t cell =
            snapshot.isKnown(snapshot.selected()) ? cells_.cellOf(snapshot.selected()) : noNode;
        cell != noNode && listRows_.size() > 2) {
        listCell(snapshot, cells_[cell], diagram);
    } else {
        listStepItems(figure_, snapshot, listRows_, diagram);
    }
    if (lacksPosteriors) {
        diagram.notice += isOver ? "There are no posteriors. " : "Posteriors come at the end. ";
    }
    diagram.isFolded = cells_.runLength() > 1;
    if (diagram.isFolded) {
        diagram.notice +=
            "Each column holds " + counted(cells_.runLength(), isSentence_ ? "word" : "state") + ". ";
    }
    diagram.notice += "A click on a cell lists its items.";
    return diagram;
}

void SpanMap::drawCells(const Snapshot& snapshot, Shading shading, const ShadeScale& scale, bool showsMarks,
                        Diagram& diagram) const {
    std::map<std::size_t, Accent> accents;
    for (const Span span : snapshot.narration().cells) {
        accents.emplace(cells_.cellOf(span), accents.empty() ? Accent::current : Accent::premise);
    }
    for (const ItemId item : snapshot.spotlight()) {
        accents[cells_.cellOf(item)] = std::max(accents[cells_.cellOf(item)], snapshot.lookOf(item).accent);
    }
    std::map<std::size_t, ItemId> outlined;
    for (const Mark& mark : marks_ | std::views::take(showsMarks ? marks_.size() : 0)) {
        outlined[mark.cell] = mark.item;
    }
    const std::size_t selected =
        snapshot.isKnown(snapshot.selected()) ? cells_.cellOf(snapshot.selected()) : noNode;
    const std::vector<double> amounts = cells_.amountsAt(snapshot, shading);
    std::vector<Node> onTop; // or their neighbours would cover their outlines
    for (std::size_t at = 0; at < cells_.all().size(); ++at) {
        const Cell& cell = cells_[at];
        if (!cell.hasWidth() && !cells_.hasEmptySpans()) {
            continue;
        }
        Node node{"c" + std::to_string(cell.span.start) + "-" + std::to_string(cell.span.end),
                  boxOf(cell.span),
                  Shape::cell,
                  {.tone = Tone::quiet,
                   .accent = valueOr(accents, at, Accent::none),
                   .best = outlined.contains(at),
                   .selected = at == selected,
                   .shade = scale.shadeOf(amounts[at])}};
        if (const auto known = snapshot.knownOf(cell.items); !known.empty()) {
            node.item = valueOr(outlined, at, cell.firstConstituent);
            node.item = snapshot.isKnown(node.item) ? node.item : known.front();
            node.hint = "this cell has " + counted(known.size(), "item");
            if (shading == Shading::work) {
                node.hint += ", after " + counted(static_cast<std::size_t>(amounts[at]), "step");
            } else if (shading == Shading::posterior) {
                node.hint += "; the likeliest has " + amountInKey(amounts[at], shading);
            }
        }
        if (node.look.best || node.look.selected) {
            onTop.push_back(std::move(node));
        } else {
            diagram.add(std::move(node));
        }
    }
    std::ranges::stable_partition(onTop, [](const Node& node) { return !node.look.selected; });
    for (Node& node : onTop) {
        diagram.add(std::move(node));
    }
}

void SpanMap::drawMarks(const Snapshot& snapshot, Diagram& diagram) const {
    for (const Mark& mark : marks_) {
        if (!mark.label.isNull() && snapshot.isKnown(mark.item)) {
            const bool bold = figure_.becomesBold(mark.item);
            Node label = snapshot.node(
                mark.item,
                cutToWidth(figure_.type(), figure_.labelOf(mark.item), mark.label.width() - 2, bold),
                mark.label);
            // Within its cell it needs no box, which would hide the shade.
            label.shape = grown(boxOf(mark), 0.5).contains(mark.label) ? Shape::text : Shape::box;
            label.look.selected = false;
            diagram.add(std::move(label));
        }
        if (mark.parent != noNode && form_ == Form::pyramid) {
            const Mark& parent = marks_[mark.parent];
            const QLineF line(boxOf(parent).center(), boxOf(mark).center());
            const double from = passageThrough(line, boxOf(parent) | parent.label).second;
            const double to = passageThrough(line, boxOf(mark) | mark.label).first;
            if ((to - from) * line.length() > 1) {
                diagram.add(Link{straight(line.pointAt(from), line.pointAt(to)), {.best = true}});
            }
        }
    }
}

/// Those of the outlined parse of a lattice, each between its states.
void SpanMap::drawPathWords(const Snapshot& snapshot, double y, Diagram& diagram) const {
    for (const ItemId item : pathWords_) {
        const Span span = *reachOf(figure_.run(), item);
        const QRectF room(QPointF(words_->xOf(span.start), y - tightBoxHeight / 2),
                          QPointF(words_->xOf(span.end), y + tightBoxHeight / 2));
        const Phrase word =
            cutToWidth(figure_.type(), figure_.labelOf(item), room.width() - 2, figure_.becomesBold(item));
        const auto isInTheWay = [&](const Node& other) {
            return other.isPinned && grown(room, -0.5).intersects(other.box);
        };
        if (!word.empty() && snapshot.isKnown(item) && std::ranges::none_of(diagram.nodes, isInTheWay)) {
            diagram.nodes[diagram.add(snapshot.node(item, word, room))].isPinned = true;
        }
    }
}

/// Marks the first word that no item covers or, if there is none, the places where the fragments meet.
std::string SpanMap::drawBreaks(Diagram& diagram) const {
    const auto markAt = [&](double x) {
        const double y = form_ == Form::table ? 0 : triangle_.bottom();
        diagram.add(Link{straight({x, y}, {x, triangle_.bottom() - y}), {Tone::warning}});
    };
    std::vector<bool> isCovered(cells_.columns());
    for (const Cell& cell : cells_.all()) {
        std::fill_n(isCovered.begin() + cell.span.start,
                    cell.items.empty() ? 0 : cell.span.end - cell.span.start, true);
    }
    const auto gap = static_cast<Vertex>(std::ranges::find(isCovered, false) - isCovered.begin());
    if (isSentence_ && gap < diagram.nodes.size()) {
        // The words are the first nodes.
        Node& word = diagram.nodes[gap];
        word.look = {Tone::warning};
        word.shape = Shape::box;
        return "No parse: it breaks off at " + word.lines[0].text() + ", which no item covers. ";
    }
    for (const Mark& mark : marks_) {
        if (const Vertex start = cells_[mark.cell].span.start; mark.parent == noNode && start > 0) {
            markAt(words_->leftOfColumn(start));
        }
    }
    return "No parse: the fewest pieces are outlined, with a line where they fail to join. ";
}

void SpanMap::drawKey(Shading shading, const ShadeScale& scale, Diagram& diagram) const {
    constexpr std::array titles{"items found", "steps spent", "posterior"};
    constexpr double swatchHeight = 13;
    constexpr int swatches = 4;
    diagram.add(Node{"key",
                     {key_.topLeft(), QSizeF(key_.width(), tightBoxHeight)},
                     Shape::text,
                     {Tone::quiet},
                     {titles.at(static_cast<std::size_t>(shading))}});
    QRectF box(key_.left(), key_.top() + tightBoxHeight, key_.width() / swatches, swatchHeight);
    double last = 0;
    for (int i = 1; i <= swatches; ++i) {
        const double exact = scale.amountOf(static_cast<double>(i) / swatches);
        const double amount = shading == Shading::posterior ? exact : std::max(std::round(exact), last + 1);
        if (amount <= scale.top + spacing::hairline) {
            const std::string name = "key" + std::to_string(i);
            diagram.add(Node{name, box, Shape::cell, {.tone = Tone::quiet, .shade = scale.shadeOf(amount)}});
            diagram.add(Node{.name = name + "-amount",
                             .box = {box.bottomLeft(), QPointF(box.right(), key_.bottom())},
                             .lines = {Phrase(amountInKey(amount, shading), Face::note)}});
        }
        last = amount;
        box.translate(box.width(), 0);
    }
}

/// A heading, a page of the items, and a stub that turns the page.
void SpanMap::listCell(const Snapshot& snapshot, const Cell& cell, Diagram& diagram) const {
    Typesetter& type = figure_.type();
    const auto known = snapshot.knownOf(cell.items);
    const std::string place = "[" + nameOfSpans(figure_.run().lattice(), {cells_.verticesOf(cell)}) + "]";
    const std::string key = "cell-" + std::to_string(cell.span.start) + "-" + std::to_string(cell.span.end);
    const std::span rows = std::span(listRows_).subspan(1);
    const double widest = std::min(rows[rows.size() / 4].width(), spacing::widestRule);
    const auto nodeOf = [&](ItemId item) {
        const bool needsSpans = cells_.runLength() > 1 || figure_.run().spansOf(item).size() > 1;
        const Phrase name = needsSpans ? figure_.nameWithSpans(item) : figure_.labelOf(item);
        return listedItem(figure_, snapshot, item, name + figure_.scoreNote(item, snapshot.step()), widest);
    };
    const auto pageOf = [&](std::span<const ItemId> items) {
        auto nodes = vectorOf(items | std::views::take(10 * rows.size()), nodeOf);
        flowIntoRows(nodes, rows);
        return nodes;
    };
    const std::vector<ItemId> items = foremostOf(figure_, known, known.size());
    std::size_t first = 0;
    std::vector<Node> page = pageOf(items);
    for (std::size_t turns = snapshot.timesOpened(key); turns > 0 && !page.empty(); --turns) {
        figure_.budget().check();
        first = (first + page.size()) % items.size();
        page = pageOf(std::span(items).subspan(first));
    }
    if (snapshot.timesOpened(key) == 0 && std::ranges::count(page, snapshot.selected(), &Node::item) == 0) {
        std::vector<ItemId> withSelected{snapshot.selected()};
        std::ranges::transform(page, std::back_inserter(withSelected), &Node::item);
        page = pageOf(withSelected);
    }

    const Phrase title = cutToWidth(type, place + ": " + counted(known.size(), "item"),
                                    listRows_[0].width() - spacing::padding.width(), true);
    std::vector<Node> head{labelled(type, "list", title, {Tone::heading})};
    head[0].box.setHeight(tightBoxHeight);
    if (page.size() < items.size()) {
        head.push_back(stub(type, key, first + page.size() < items.size() ? "next" : "first"));
    }
    flowIntoRows(head, std::span(listRows_).first(1));
    page.insert(page.end(), head.begin(), head.end());
    for (Node& node : page) {
        diagram.add(std::move(node));
    }
}

} // namespace chartwright
