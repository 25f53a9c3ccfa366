#include "widgets/figures/irtg/finder_tree.h"

#include "widgets/diagram/layout/tree_layout.h"
#include "widgets/figures/paging.h"

namespace chartwright {

FinderTree::FinderTree(const Figure& figure, const FinderRule& rule, std::size_t opened, Room room)
    : figure_(&figure), run_(&figure.runAs<IrtgRun>()), pass_(&run_->log().passes[rule.pass]), rule_(rule),
      image_(&pass_->imageOf(rule.transition)), tables_(image_->size()), sheetOf_(image_->size()),
      resultWidths_(image_->size(), narrowestResult) {
    constexpr std::size_t mostNodes = 400;
    if (image_->size() > mostNodes) {
        throw Error("the image of this rule has " + counted(image_->size(), "node") + ", too many to draw");
    }
    const auto bins = finderBins(*run_, rule.pass, rule.transition, never);
    for (std::uint32_t node = 0; node < image_->size(); ++node) {
        if (const auto children = image_->childrenOf(node); children.size() == 2) {
            tables_[node].emplace(figure, *pass_, (*image_)[node].operation,
                                  std::array{bins[children[0]], bins[children[1]]},
                                  "t" + std::to_string(node));
        }
    }
    measureResults();
    const bool isSmall = std::ranges::count(*image_, 2U, &Term::Node::children) <= 2;
    setExtent({(isSmall ? 5 : 3) + 6 * opened, (isSmall ? 3 : 2) + 3 * opened});
    placeAsTree();
    if (image_->size() > 1 && !room.isAmpleFor(bounds_.size())) {
        placeInRow(room, opened);
    }
}

void FinderTree::setExtent(const FinderTable::Extent& extent) {
    for (auto& table : tables_) {
        if (table) {
            table->setExtent(extent);
        }
    }
}

Node FinderTree::chipOfResult(ItemId item) const {
    Node chip = FinderTable::chipOf(*figure_, item);
    if (run_->kindOf(item) == ItemKind::constituent) {
        chip.lines = {figure_->type().elided(figure_->nameWithSpans(item), spacing::widestState)};
        chip.box.setSize(figure_->type().boxFor(chip.lines));
    }
    return chip;
}

Phrase FinderTree::textOf(std::uint32_t node) const {
    const Phrase term = figure_->shortened(run_->describe(*pass_, rule_.transition, node, false));
    return (*image_)[node].isVariable() ? run_->describe(*pass_, rule_.transition, node, true) + " " + term
                                        : term;
}

Node FinderTree::nodeOfTerm(std::uint32_t index) const {
    const Term::Node& node = (*image_)[index];
    const Phrase text = node.children == 0 ? textOf(index) : pass_->algebra().describe(node.operation);
    return wrapped(figure_->type(), {.shape = node.children == 0 ? Shape::text : Shape::box, .lines = {text}},
                   widestTerm);
}

// Measuring is slow, so of many results a sample must do.
void FinderTree::measureResults() {
    for (std::size_t index = 0; index < rule_.steps.size(); index += 1 + rule_.steps.size() / 400) {
        const StepNo step = rule_.steps[index];
        if (const auto arcs = run_->trace().arcsAddedIn(step); !arcs.empty()) {
            double& width =
                resultWidths_[std::min((*image_)[run_->eventAt(step).node].parent, image_->root())];
            width = std::max(width, chipOfResult(run_->graph().head(arcs.front())).box.width() + countRoom);
        }
    }
}

FinderTree::Placed FinderTree::unplaced(std::uint32_t node) const {
    Placed placed{tables_[node] ? Node{.box = {QPointF(), tables_[node]->size()}} : nodeOfTerm(node),
                  tables_[node].has_value()};
    placed.node.name = "t" + std::to_string(node);
    return placed;
}

Node FinderTree::labelAbove(std::uint32_t node, double width) const {
    const Phrase text = node == image_->root()
                            ? figure_->shortened(run_->describe(*pass_, (*pass_)[rule_.transition].parent))
                            : pass_->algebra().describe((*image_)[(*image_)[node].parent].operation);
    return captionAt(figure_->type(), {}, figure_->type().elided(text, width - spacing::padding.width()),
                     node == image_->root() ? Tone::plain : Tone::quiet);
}

QPointF FinderTree::outletOf(const Sheet& sheet, std::uint32_t node) const {
    const Placed& placed = sheet.at(node);
    const QRectF& box = placed.node.box;
    return topOf(placed.isTable ? tables_[node]->head().translated(box.topLeft()) : box);
}

Curve FinderTree::curveUp(const Sheet& sheet, std::uint32_t node) const {
    const QPointF outlet = outletOf(sheet, node);
    if (const auto& above = sheet.at(node).above) {
        return straight(outlet, bottomOf(above->box));
    }
    const std::uint32_t parent = (*image_)[node].parent;
    const QRectF& box = sheet.at(parent).node.box;
    const QPointF inlet =
        tables_[parent] ? box.topLeft() + tables_[parent]->inlet(image_->sideOf(node), outlet.x() - box.x())
                        : bottomOf(box);
    const double bend = std::max(inlet.y() + bendDrop, outlet.y() - resultRoom - bendRise);
    return std::abs(inlet.x() - outlet.x()) < 1
               ? straight(outlet, inlet)
               : rounded({outlet, {outlet.x(), bend}, {inlet.x(), bend}, inlet}, bendRadius);
}

void FinderTree::addSheet(Sheet sheet) {
    for (const auto& [node, placed] : sheet) {
        bounds_ |= placed.node.box | (placed.above ? placed.above->box : QRectF());
    }
    sheets_.push_back(std::move(sheet));
}

void FinderTree::placeAsTree() {
    // The layout wants parents first, and the image has them last. The rule's parent stands above its root.
    const auto placeOf = [&](std::uint32_t node) { return image_->size() - node; };
    Tree tree;
    tree.nodes.resize(image_->size() + 1);
    tree.nodes[0].children = {1};
    std::vector<Node> blocks(tree.nodes.size(), labelAbove(image_->root(), spacing::widestState));
    Sheet sheet;
    for (std::uint32_t node = 0; node < image_->size(); ++node) {
        const QRectF box = sheet.emplace(node, unplaced(node)).first->second.node.box;
        const auto children = image_->childrenOf(node);
        std::ranges::transform(children, std::back_inserter(tree.nodes[placeOf(node)].children), placeOf);
        // A block has its outlet in the middle.
        const double reach = outletOf(sheet, node).x();
        const double width = 2 * std::max({reach, box.width() - reach, resultWidths_[node] / 2});
        const bool hasResults = !children.empty() || node == image_->root();
        blocks[placeOf(node)].box.setSize(
            {width + 2 * spacing::boxGap, box.height() + (hasResults ? resultRoom : spacing::boxGap)});
    }
    const Diagram layout = atOrigin(layOutTree(tree, std::move(blocks)));
    for (auto& [node, placed] : sheet) {
        const QRectF& block = layout.nodes[placeOf(node)].box;
        placed.node.box.moveBottomLeft({block.center().x() - outletOf(sheet, node).x(), block.bottom()});
    }
    sheet.at(image_->root()).above = layout.nodes[0];
    for (auto& [node, placed] : sheet) {
        placed.curve = curveUp(sheet, node);
    }
    bounds_ = layout.bounds;
    addSheet(std::move(sheet));
}

// A binary operation stands between its arguments, and any other before its argument.
std::vector<std::uint32_t> FinderTree::operationsInOrder() const {
    std::vector<std::uint32_t> order;
    for (std::vector<std::pair<std::uint32_t, bool>> stack{{image_->root(), false}}; !stack.empty();) {
        const auto [node, isDue] = takeLast(stack);
        const auto children = image_->childrenOf(node);
        if (isDue) {
            order.push_back(node);
        } else if (!children.empty()) {
            stack.insert(stack.end(), {{children.back(), false}, {node, true}});
            if (children.size() == 2) {
                stack.emplace_back(children.front(), false);
            }
        }
    }
    return order;
}

double FinderTree::blockWidthOf(std::uint32_t operation) const {
    if (tables_[operation]) {
        return tables_[operation]->size().width();
    }
    const std::uint32_t child = image_->childrenOf(operation).front();
    const double leaf = (*image_)[child].children == 0 ? nodeOfTerm(child).box.width() : 0;
    return std::max(
        {nodeOfTerm(operation).box.width(), std::min(resultWidths_[operation], widestTerm), leaf});
}

// Between the lines that come in.
double FinderTree::roomAbove(std::uint32_t operation) const {
    if (!tables_[operation]) {
        return blockWidthOf(operation);
    }
    const FinderTable& table = *tables_[operation];
    const double middle = table.head().center().x();
    return 2 * std::min(middle - table.upperInlet(0).x(), table.upperInlet(1).x() - middle) - spacing::boxGap;
}

// An argument that is not on the page is written under its operation, in one line.
void FinderTree::hangArguments(Sheet& sheet, std::uint32_t operation) const {
    Typesetter& type = figure_->type();
    const QRectF box = sheet.at(operation).node.box;
    const double width = blockWidthOf(operation);
    const auto children = image_->childrenOf(operation);
    const auto texts = vectorOf(
        children, [&](std::uint32_t child) { return sheet.contains(child) ? Phrase() : textOf(child); });
    double reached = box.center().x() - width / 2;
    for (std::size_t side = 0; side < children.size(); ++side) {
        if (texts[side].empty()) {
            continue;
        }
        const double later =
            side + 1 < children.size() ? std::min(type.boxFor(texts.back()).width(), width / 2) : 0;
        const double room = box.center().x() + width / 2 - later - reached;
        Node leaf = captionAt(type, {}, type.elided(texts[side], room - spacing::padding.width() - 1));
        leaf.name =
            "t" + std::to_string(children[side]) + ((*image_)[children[side]].children == 0 ? "" : "-term");
        leaf.hint = leaf.lines.front() == texts[side] ? "" : texts[side].text();
        const double middle =
            tables_[operation] ? box.x() + tables_[operation]->inlet(static_cast<std::uint32_t>(side), -1).x()
                               : box.center().x();
        leaf.box.moveTo(
            std::max(reached, std::min(middle - leaf.box.width() / 2, reached + room - leaf.box.width())),
            box.bottom() + leafDrop_);
        reached = leaf.box.right();
        sheet[children[side]].node = std::move(leaf);
        sheet[children[side]].curve = curveUp(sheet, children[side]);
    }
}

// A line runs over those between its ends, which are all under it in the image, so none cross.
void FinderTree::joinInRow(Sheet& sheet, std::span<const std::uint32_t> operations) const {
    constexpr double lowest = resultRoom + 8;
    std::map<std::uint32_t, double> levels;
    for (const std::uint32_t node : std::set(operations.begin(), operations.end())) {
        const auto own = std::ranges::find(operations, node);
        if (const auto parent = std::ranges::find(operations, (*image_)[node].parent);
            parent != operations.end()) {
            levels[node] = largestOf(std::span(std::min(own, parent) + 1, std::max(own, parent)), 0,
                                     [&](std::uint32_t other) { return valueOr(levels, other, 0) + 1; });
        }
    }
    const double rise =
        std::min(7.0, (headRoom - lowest - 2) / largestOf(levels | std::views::values, 1, std::identity()));
    for (const std::uint32_t node : operations) {
        const QPointF outlet = outletOf(sheet, node);
        Placed& placed = sheet.at(node);
        if (!levels.contains(node)) {
            placed.above = labelAbove(node, roomAbove(node));
            placed.above->box.moveCenter({outlet.x(), spacing::boxHeight / 2});
            placed.curve = curveUp(sheet, node);
            continue;
        }
        const std::uint32_t parent = (*image_)[node].parent;
        const QRectF& box = sheet.at(parent).node.box;
        const double y = headRoom - lowest - rise * levels[node];
        const QPointF inlet = tables_[parent]
                                  ? box.topLeft() + tables_[parent]->upperInlet(image_->sideOf(node))
                                  : rightOf(box);
        const double x =
            tables_[parent] ? inlet.x() : box.center().x() + (blockWidthOf(parent) + blockGap) / 2 + 2;
        std::vector<QPointF> points{outlet, {outlet.x(), y}, {x, y}, {x, inlet.y()}};
        if (!tables_[parent]) {
            points.push_back(inlet);
        }
        placed.curve = rounded(points, bendRadius);
    }
}

FinderTree::Sheet FinderTree::rowOf(std::span<const std::uint32_t> operations) const {
    Sheet sheet;
    double left = 0;
    for (const std::uint32_t node : operations) {
        QRectF& box = sheet.emplace(node, unplaced(node)).first->second.node.box;
        box.moveTo(left + (blockWidthOf(node) - box.width()) / 2, headRoom);
        left += blockWidthOf(node) + blockGap;
    }
    for (const std::uint32_t node : operations) {
        hangArguments(sheet, node);
    }
    joinInRow(sheet, operations);
    return sheet;
}

// The cells hold as many states as let all operations fit. If even one is too many, they hold two.
void FinderTree::placeInRow(Room room, std::size_t opened) {
    constexpr double usualRow = 25;
    constexpr std::size_t mostPerCell = 6;
    const std::vector<std::uint32_t> operations = operationsInOrder();
    const double height = frameIn(room, {0, 300}).height() - headRoom - FinderTable::footHeight -
                          usualLeafDrop - spacing::boxHeight;
    // Where even one bin is too high, all moves closer.
    const bool isLow = height < 2 * usualRow;
    const double rowHeight = isLow ? spacing::boxHeight : usualRow;
    leafDrop_ = isLow ? leastLeafDrop : usualLeafDrop;
    FinderTable::Extent extent{countIn(height - rowHeight, rowHeight) + 6 * opened, mostPerCell, rowHeight,
                               room.width};
    const auto fitsWhole = [&] {
        setExtent(extent);
        double width = -blockGap;
        for (const std::uint32_t node : operations) {
            width += blockWidthOf(node) + blockGap;
        }
        return width <= room.width;
    };
    while (extent.perCell > 0 && !fitsWhole()) {
        --extent.perCell;
    }
    extent.perCell = (extent.perCell == 0 ? 2 : extent.perCell) + 3 * opened;
    setExtent(extent);
    isRow_ = true;
    sheets_.clear();
    bounds_ = {0, 0, 1, 1};
    for (auto first = operations.begin(); first != operations.end();) {
        auto last = first;
        for (double width = -blockGap; last != operations.end(); ++last) {
            if (width += blockWidthOf(*last) + blockGap; width > room.width && last != first) {
                break;
            }
            sheetOf_[*last] = sheets_.size();
        }
        addSheet(rowOf({first, last}));
        first = last;
    }
}

FinderTable::Visit FinderTree::visitAt(StepNo step) const {
    const std::uint32_t from = run_->eventAt(step).node;
    const ItemId item = run_->trace().step(step).item;
    const std::uint32_t side = image_->sideOf(from);
    const OperationId operation = (*image_)[(*image_)[from].parent].operation;
    FinderTable::Visit visit{side, item, pass_->decomposition->binsOf(operation, side, run_->partOf(item))};
    for (const ArcId arc : run_->trace().arcsAddedIn(step)) {
        visit.siblings.insert(run_->graph().tails(arc)[1 - side]);
    }
    return visit;
}

// The first result of the step, and how many others there are.
Node FinderTree::resultAt(const Snapshot& snapshot, const Sheet& sheet, std::uint32_t node) const {
    Typesetter& type = figure_->type();
    const auto arcs = run_->trace().arcsAddedIn(snapshot.step());
    Node chip = chipOfResult(run_->graph().head(arcs.front()));
    const Phrase others(arcs.size() > 1 ? " +" + std::to_string(arcs.size() - 1) : "", Face::note);
    const QPointF outlet = outletOf(sheet, node);
    const double width = isRow_ ? std::min(resultWidths_[node], roomAbove(node)) : resultWidths_[node];
    chip.hint = chip.lines.front().text();
    chip.lines = {type.elided(chip.lines.front(), width - type.width(others) - spacing::padding.width()) +
                  others};
    chip.box = centredAt(outlet - QPointF(0, resultRoom / 2 + resultLift), type.boxFor(chip.lines));
    chip.look = snapshot.lookOf(chip.item);
    chip.look.best = false;
    return chip;
}

Diagram FinderTree::draw(const Snapshot& snapshot) const {
    const Term& image = *image_;
    const bool isHere = rule_.isAt(snapshot.step());
    const std::uint32_t from = isHere ? run_->eventAt(snapshot.step()).node : Term::noParent;
    const std::uint32_t busy = isHere ? std::min(image[from].parent, image.root()) : Term::noParent;
    const bool hasResult = isHere && !run_->trace().arcsAddedIn(snapshot.step()).empty();
    Diagram diagram;
    diagram.reserve(bounds_);
    const Sheet& sheet = sheets_[sheetOf_[isHere ? busy : image.root()]];
    std::map<std::uint32_t, std::size_t> drawn;
    for (const auto& [node, placed] : sheet) {
        if (placed.isTable) {
            const auto visit = node == busy ? std::optional(visitAt(snapshot.step())) : std::nullopt;
            drawn[node] = tables_[node]->draw(snapshot, visit, placed.node.box.topLeft(), diagram);
            continue;
        }
        Node own = placed.node;
        own.look.accent =
            node == busy || (node == from && own.shape == Shape::text) ? Accent::current : Accent::none;
        drawn[node] = diagram.add(std::move(own));
    }
    for (const auto& [node, placed] : sheet) {
        const bool yields = node == busy && hasResult;
        const Look look{Tone::plain, node == from || yields ? Accent::current : Accent::none};
        Link link{placed.curve, look, true, drawn.at(node),
                  placed.above ? diagram.add(*placed.above) : drawn.at(image[node].parent)};
        if (yields) {
            // The result stands in the first part of the line, which is straight.
            const Node result = resultAt(snapshot, sheet, node);
            link.from = diagram.add(result);
            diagram.add(Link{straight(link.curve.front(), bottomOf(result.box)), look, false, drawn.at(node),
                             link.from});
            std::ranges::copy(straight(topOf(result.box), link.curve[3]), link.curve.begin());
        }
        diagram.add(std::move(link));
    }
    diagram.focus = isHere ? sheet.at(busy).node.box.adjusted(0, -resultRoom, 0, 0) : QRectF();
    if (sheets_.size() > 1) {
        diagram.isFolded = true;
        diagram.notice = "Of the rule's " + counted(operationsInOrder().size(), "operation") +
                         ", these are around the one at work.";
    }
    return diagram;
}

} // namespace chartwright
