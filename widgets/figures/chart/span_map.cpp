#include "widgets/figures/chart/span_map.h"

#include "widgets/figures/chart/chart_items.h"

#include <QLineF>

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

constexpr QSizeF mapKeySize{170, 48};
constexpr double mapCornerGap = 12;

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

double SpanMap::Scale::shadeOf(double amount) const {
    return std::min(1.0, isLogarithmic ? std::log1p(amount) / std::log1p(top) : std::sqrt(amount / top));
}

double SpanMap::Scale::amountOf(double shade) const {
    return isLogarithmic ? std::expm1(shade * std::log1p(top)) : shade * shade * top;
}

SpanMap::SpanMap(const Figure& figure, Form form, Shading shading)
    : figure_(figure), form_(form), shading_(shading), isSentence_(figure.run().lattice().isSentence()) {
    constexpr QSizeF leastCell{30, 9};
    const Room& room = figure.room();
    const double mostColumns =
        std::min({room.width / leastCell.width(), (room.height - 3 * tightBoxHeight) / leastCell.height(),
                  room.isLimited() ? 100.0 : 50.0});
    runLength_ = WordLine::runLengthFor(figure.run().lattice(), mostColumns);
    columns_ = static_cast<Vertex>(WordLine::columnsFor(figure.run().lattice(), runLength_));
    index();
    markSkeleton();
    layOut(wordItemsOf(figure));
    labelMarks();
}

std::size_t SpanMap::cellOf(Span span) const {
    Vertex start = std::min(span.start, span.end) / runLength_;
    Vertex end = (std::max(span.start, span.end) + runLength_ - 1) / runLength_;
    if (runLength_ > 1) {
        start = std::min(start, columns_ - 1);
        end = std::max(end, start + 1);
    }
    return std::size_t{end} * (end + 1) / 2 + start;
}

std::size_t SpanMap::cellOf(ItemId item) const {
    const auto reach = reachOf(figure_.run(), item);
    return reach ? cellOf(*reach) : noNode;
}

Span SpanMap::verticesOf(const Cell& cell) const {
    const Vertex last = figure_.run().lattice().vertexCount() - 1;
    return {std::min(cell.span.start * runLength_, last), std::min(cell.span.end * runLength_, last)};
}

QRectF SpanMap::boxOf(Span span) const {
    const double start = span.start;
    const double end = span.end;
    const double width = cellSize_.width();
    const double height = cellSize_.height();
    if (start == end) {
        return form_ == Form::table ? QRectF(start * width - emptyRowHeight_, start * height, emptyRowHeight_,
                                             span.start == columns_ ? emptyRowHeight_ : height)
                                    : QRectF(start * width - emptyRowHeight_, columns_ * height,
                                             2 * emptyRowHeight_, emptyRowHeight_);
    }
    return {form_ == Form::table ? QPointF((end - 1) * width, start * height)
                                 : QPointF((start + end - 1) / 2 * width, (columns_ - end + start) * height),
            cellSize_};
}

void SpanMap::index() {
    for (Vertex end = 0; end <= columns_; ++end) {
        for (Vertex start = 0; start <= end; ++start) {
            cells_.push_back({{start, end}});
        }
    }
    IdVector<ItemId, Cell*> homes(figure_.graph().itemCount());
    for (const ItemId item : figure_.graph().items()) {
        figure_.budget().tick();
        const ItemKind kind = figure_.run().kindOf(item);
        if (const std::size_t at = cellOf(item); at != noNode && (kind != ItemKind::word || !isSentence_)) {
            Cell& cell = cells_[at];
            homes[item] = &cell;
            cell.items.push_back(item);
            cell.firstConstituent =
                std::min(cell.firstConstituent, kind == ItemKind::constituent ? item : none<ItemId>);
            hasEmptySpans_ = hasEmptySpans_ || cell.span.start == cell.span.end;
        }
    }
    for (StepNo step = 1; shading_ == Shading::work && step <= figure_.trace().length(); ++step) {
        figure_.budget().tick();
        if (const ItemId item = figure_.trace().step(step).item;
            indexOf(item) < homes.size() && homes[item] != nullptr) {
            homes[item]->steps.push_back(step);
        }
    }
}

void SpanMap::markSkeleton() {
    std::vector<std::size_t> markOfNode;
    std::map<std::size_t, std::size_t> markOfCell;
    for (const auto [item, parent] : skeletonOf(figure_)) {
        const std::size_t above = parent == noNode ? noNode : markOfNode[parent];
        const std::size_t cell = cellOf(item);
        const bool isWord = figure_.run().kindOf(item) == ItemKind::word;
        const bool isEmpty = cells_[cell].span.start == cells_[cell].span.end;
        if (!(isWord && isSentence_) && !isEmpty && markOfCell.emplace(cell, marks_.size()).second) {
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
    emptyRowHeight_ = hasEmptySpans_ ? 9 : 0;
    double wish = largestOf(marks_, leastWish, [&](const Mark& mark) {
        return figure_.type().boxFor(figure_.labelOf(mark.item), true).width();
    });
    for (Vertex at = 0; runLength_ == 1 && at < words.size(); ++at) {
        wish = std::max(wish, figure_.type().boxFor(figure_.wordAt(at), true).width());
    }
    const double margin = std::max(emptyRowHeight_, isSentence_ ? 0 : WordLine::overhangOf(figure_));
    double width = std::min({wish, widestCell, (room.width - 2 * margin - 1) / columns_});
    // The key of a small triangle stands beside it, and takes some of its room.
    for (int tries = 0; tries == 0 || (tries < 12 && bounds_.width() > room.width); ++tries, width *= 0.94) {
        words_.emplace(figure_, words, runLength_, std::vector(columns_, std::max(width, 4.0)));
        const double band = (isSentence_ ? words_->height() : tightBoxHeight) + spacing::boxGap;
        const double height = (room.height - band - emptyRowHeight_ - 1) / columns_;
        cellSize_ = {std::max(width, 4.0), std::max(std::min({height, highestCell, width}), 2.0)};
        triangle_ = {0, 0, words_->width(), columns_ * cellSize_.height() + emptyRowHeight_};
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
        for (double y = key_.top() - mapCornerGap - tightRowHeight;
             y > 0.4 * key_.top() && diagonalAt(y) >= narrowestRow; y -= tightRowHeight) {
            listRows_.emplace(listRows_.begin(), 0, y, diagonalAt(y), tightRowHeight);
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
    for (double y = 0; y + tightRowHeight <= std::max(triangle_.bottom(), 4 * tightRowHeight);
         y += tightRowHeight) {
        if (const double left = middle + reachAt(y + tightRowHeight);
            bounds_.right() - left >= narrowestRow) {
            bounds_ |= listRows_.emplace_back(left, y, bounds_.right() - left, tightRowHeight);
        }
    }
}

/// From the root down, wherever a label is clear of the others and of the lines.
void SpanMap::labelMarks() {
    constexpr double height = 16;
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

/// Compared runs share their grammar and input, so a scale that depends on nothing else is the same for both.
SpanMap::Scale SpanMap::scaleFor(Shading shading, bool isCompared) const {
    if (shading == Shading::posterior) {
        return {1};
    }
    if (isCompared) {
        const double items =
            static_cast<double>(figure_.run().grammar().ruleCount() + 1) * runLength_ * runLength_;
        return {shading == Shading::items ? items : items * figure_.run().lattice().vertexCount(), true};
    }
    return {largestOf(cells_, 1, [&](const Cell& cell) {
        return static_cast<double>(shading == Shading::items ? cell.items.size() : cell.steps.size());
    })};
}

/// That of each cell's likeliest constituent. A sum would count a unary chain several times.
std::vector<double> SpanMap::posteriors() const {
    if (posteriors_.empty()) {
        const Recording& recording = figure_.recording();
        const Posteriors& ofItems = recording.posteriors(figure_.budget());
        posteriors_ = vectorOf(cells_, [&](const Cell& cell) {
            double most = 0;
            for (const ItemId item : cell.items) {
                if (recording.forest().isUseful(item) && ofItems.of(item) > most &&
                    figure_.run().kindOf(item) != ItemKind::partial && !figure_.isHelper(item)) {
                    most = ofItems.of(item);
                }
            }
            return std::min(most, 1.0);
        });
    }
    return posteriors_;
}

std::vector<double> SpanMap::amountsAt(const Snapshot& snapshot, Shading shading) const {
    if (shading == Shading::posterior) {
        return posteriors();
    }
    return vectorOf(cells_, [&](const Cell& cell) {
        return shading == Shading::items
                   ? static_cast<double>(snapshot.knownOf(cell.items).size())
                   : static_cast<double>(std::ranges::upper_bound(cell.steps, snapshot.step()) -
                                         cell.steps.begin());
    });
}

Diagram SpanMap::draw(const Snapshot& snapshot) const {
    const Recording& recording = figure_.recording();
    const auto& goal = recording.bestGoal();
    const bool isOver = snapshot.step() == recording.end();
    const bool showsMarks = isOver || (goal && snapshot.lookOf(goal->item).tone == Tone::finished);
    const bool lacksPosteriors = shading_ == Shading::posterior &&
                                 !(isOver && goal && recording.posteriors(figure_.budget()).isDefined());
    const Shading shading = lacksPosteriors ? Shading::items : shading_;
    const Scale scale = scaleFor(shading, snapshot.viewState().marked != nullptr);

    Diagram diagram;
    diagram.reserve(bounds_);
    const double wordsAt = form_ == Form::table ? -spacing::boxGap : triangle_.bottom() + spacing::boxGap;
    words_->drawWords(snapshot, wordsAt, form_ == Form::table, diagram);
    if (!isSentence_) {
        words_->drawVertices(wordsAt + (form_ == Form::table ? -0.5 : 0.5) * tightBoxHeight, {}, diagram);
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
    if (const std::size_t cell = snapshot.isKnown(snapshot.selected()) ? cellOf(snapshot.selected()) : noNode;
        cell != noNode && listRows_.size() > 2) {
        listCell(snapshot, cells_[cell], diagram);
    } else {
        listStepItems(figure_, snapshot, listRows_, diagram);
    }
    if (lacksPosteriors) {
        diagram.notice += isOver ? "There are no posteriors. " : "Posteriors come at the end. ";
    }
    diagram.isFolded = runLength_ > 1;
    if (diagram.isFolded) {
        diagram.notice += "Each column holds " + counted(runLength_, isSentence_ ? "word" : "state") + ". ";
    }
    diagram.notice += "A click on a cell lists its items.";
    return diagram;
}

void SpanMap::drawCells(const Snapshot& snapshot, Shading shading, const Scale& scale, bool showsMarks,
                        Diagram& diagram) const {
    std::map<std::size_t, Accent> accents;
    for (const Span span : snapshot.narration().cells) {
        accents.emplace(cellOf(span), accents.empty() ? Accent::current : Accent::premise);
    }
    for (const ItemId item : snapshot.spotlight()) {
        accents[cellOf(item)] = std::max(accents[cellOf(item)], snapshot.lookOf(item).accent);
    }
    std::map<std::size_t, ItemId> outlined;
    for (const Mark& mark : marks_ | std::views::take(showsMarks ? marks_.size() : 0)) {
        outlined[mark.cell] = mark.item;
    }
    const std::size_t selected = snapshot.isKnown(snapshot.selected()) ? cellOf(snapshot.selected()) : noNode;
    const std::vector<double> amounts = amountsAt(snapshot, shading);
    std::vector<Node> onTop; // or their neighbours would cover their outlines
    for (std::size_t at = 0; at < cells_.size(); ++at) {
        const Cell& cell = cells_[at];
        if (cell.span.start == cell.span.end && !hasEmptySpans_) {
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

/// Marks the first word that no item covers or, if there is none, the places where the fragments meet.
std::string SpanMap::drawBreaks(Diagram& diagram) const {
    const auto markAt = [&](double x) {
        const double y = form_ == Form::table ? 0 : triangle_.bottom();
        diagram.add(Link{straight({x, y}, {x, triangle_.bottom() - y}), {Tone::warning}});
    };
    std::vector<bool> isCovered(columns_);
    for (const Cell& cell : cells_) {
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

void SpanMap::drawKey(Shading shading, const Scale& scale, Diagram& diagram) const {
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
    const std::string place = "[" + nameOfSpans(figure_.run().lattice(), {verticesOf(cell)}) + "]";
    const std::string key = "cell-" + std::to_string(cell.span.start) + "-" + std::to_string(cell.span.end);
    const std::span rows = std::span(listRows_).subspan(1);
    const double widest = std::min(rows[rows.size() / 4].width(), spacing::widestRule);
    const auto nodeOf = [&](ItemId item) {
        const bool needsSpans = runLength_ > 1 || figure_.run().spansOf(item).size() > 1;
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
