#include "widgets/figures/irtg/finder_tree.h"

#include "widgets/diagram/layout/tree_layout.h"

namespace chartwright {

FinderTree::FinderTree(const Figure& figure, const FinderRule& rule, std::size_t opened)
    : figure_(&figure), run_(&figure.runAs<IrtgRun>()), pass_(&run_->log().passes[rule.pass]), rule_(rule),
      image_(&pass_->imageOf(rule.transition)), tables_(image_->size()), nodes_(image_->size()),
      resultWidths_(image_->size(), narrowestResult),
      parent_(captionAt(figure.type(), {}, run_->describe(*pass_, (*pass_)[rule.transition].parent))) {
    constexpr std::size_t mostNodes = 400;
    if (image_->size() > mostNodes) {
        throw Error("the image of this rule has " + counted(image_->size(), "node") + ", too many to draw");
    }
    const auto bins = finderBins(*run_, rule.pass, rule.transition, never);
    const bool isSmall = std::ranges::count(*image_, 2U, &Term::Node::children) <= 2;
    for (std::uint32_t node = 0; node < image_->size(); ++node) {
        const std::string name = "t" + std::to_string(node);
        if (const auto children = image_->childrenOf(node); children.size() == 2) {
            tables_[node].emplace(figure, *pass_, (*image_)[node].operation,
                                  std::array{bins[children[0]], bins[children[1]]}, name,
                                  (isSmall ? 5 : 3) + 6 * opened, (isSmall ? 3 : 2) + 3 * opened);
            nodes_[node].box.setSize(tables_[node]->size());
        } else {
            nodes_[node] = nodeOfTerm(node);
            nodes_[node].name = name;
        }
    }
    measureResults();
    place();
}

Node FinderTree::chipOfResult(ItemId item) const {
    Node chip = FinderTable::chipOf(*figure_, item);
    if (run_->kindOf(item) == ItemKind::constituent) {
        chip.lines = {figure_->type().elided(run_->nameOf(item), spacing::widestState)};
        chip.box.setSize(figure_->type().boxFor(chip.lines));
    }
    return chip;
}

Node FinderTree::nodeOfTerm(std::uint32_t index) const {
    const Term::Node& node = (*image_)[index];
    const Phrase text = node.isVariable() ? run_->describe(*pass_, rule_.transition, index, true) + " " +
                                                run_->describe(*pass_, rule_.transition, index, false)
                                          : pass_->algebra().describe(node.operation);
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

void FinderTree::place() {
    // The layout wants parents first, and the image has them last. The rule's parent stands above its root.
    const auto placeOf = [&](std::uint32_t node) { return image_->size() - node; };
    Tree tree;
    tree.nodes.resize(image_->size() + 1);
    tree.nodes[0].children = {1};
    std::vector<Node> blocks(tree.nodes.size(), parent_);
    for (std::uint32_t node = 0; node < image_->size(); ++node) {
        const auto children = image_->childrenOf(node);
        std::ranges::transform(children, std::back_inserter(tree.nodes[placeOf(node)].children), placeOf);
        // A block has its outlet in the middle.
        const double reach = outletOf(node).x();
        const double width = 2 * std::max({reach, nodes_[node].box.width() - reach, resultWidths_[node] / 2});
        const bool hasResults = !children.empty() || node == image_->root();
        blocks[placeOf(node)].box.setSize(
            {width + 2 * spacing::boxGap,
             nodes_[node].box.height() + (hasResults ? resultRoom : spacing::boxGap)});
    }
    const Diagram layout = layOutTree(tree, std::move(blocks));
    const QPointF offset = -layout.bounds.topLeft();
    for (std::uint32_t node = 0; node < image_->size(); ++node) {
        const QRectF block = layout.nodes[placeOf(node)].box.translated(offset);
        nodes_[node].box.moveBottomLeft({block.center().x() - outletOf(node).x(), block.bottom()});
    }
    parent_.box = layout.nodes[0].box.translated(offset);
    bounds_ = layout.bounds.translated(offset);
}

QPointF FinderTree::outletOf(std::uint32_t node) const {
    const QRectF& box = nodes_[node].box;
    return topOf(tables_[node] ? tables_[node]->head().translated(box.topLeft()) : box);
}

QPointF FinderTree::inletAbove(std::uint32_t node) const {
    const std::uint32_t above = (*image_)[node].parent;
    if (above == Term::noParent || !tables_[above]) {
        return bottomOf(above == Term::noParent ? parent_.box : nodes_[above].box);
    }
    const QPointF corner = nodes_[above].box.topLeft();
    return corner + tables_[above]->inlet(image_->sideOf(node), outletOf(node).x() - corner.x());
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
void FinderTree::drawResults(const Snapshot& snapshot, std::uint32_t node, Diagram& diagram) const {
    Typesetter& type = figure_->type();
    const auto arcs = run_->trace().arcsAddedIn(snapshot.step());
    Node chip = chipOfResult(run_->graph().head(arcs.front()));
    const Phrase others(arcs.size() > 1 ? " +" + std::to_string(arcs.size() - 1) : "", Face::note);
    chip.lines = {
        type.elided(chip.lines.front(), resultWidths_[node] - type.width(others) - spacing::boxGap) + others};
    chip.box = centredAt(outletOf(node) - QPointF(0, resultRoom / 2 + resultLift), type.boxFor(chip.lines));
    chip.look = snapshot.lookOf(chip.item);
    chip.look.best = false;
    diagram.add(std::move(chip));
}

Diagram FinderTree::draw(const Snapshot& snapshot) const {
    const Term& image = *image_;
    const bool isHere = rule_.isAt(snapshot.step());
    const std::uint32_t from = isHere ? run_->eventAt(snapshot.step()).node : Term::noParent;
    const std::uint32_t busy = isHere ? std::min(image[from].parent, image.root()) : Term::noParent;
    const bool hasResult = isHere && !run_->trace().arcsAddedIn(snapshot.step()).empty();
    Diagram diagram;
    diagram.reserve(bounds_);
    std::vector<std::size_t> drawn(image.size() + 1);
    drawn.back() = diagram.add(parent_);
    for (std::uint32_t node = 0; node < image.size(); ++node) {
        if (tables_[node]) {
            const auto visit = node == busy ? std::optional(visitAt(snapshot.step())) : std::nullopt;
            drawn[node] = tables_[node]->draw(snapshot, visit, nodes_[node].box.topLeft(), diagram);
            continue;
        }
        Node own = nodes_[node];
        own.look.accent =
            node == busy || (node == from && image[node].children == 0) ? Accent::current : Accent::none;
        drawn[node] = diagram.add(std::move(own));
    }
    for (std::uint32_t node = 0; node < image.size(); ++node) {
        const QPointF inlet = inletAbove(node);
        const QPointF outlet = outletOf(node);
        const double bend = std::max(inlet.y() + bendDrop, outlet.y() - resultRoom - bendRise);
        const Curve curve = std::abs(inlet.x() - outlet.x()) < 1
                                ? straight(outlet, inlet)
                                : rounded({outlet, {outlet.x(), bend}, {inlet.x(), bend}, inlet}, bendRadius);
        const bool isLit = node == from || (node == busy && hasResult);
        diagram.add(Link{curve,
                         {Tone::plain, isLit ? Accent::current : Accent::none},
                         true,
                         drawn[node],
                         drawn[std::min(image[node].parent, image.size())]});
    }
    if (hasResult) {
        drawResults(snapshot, busy, diagram);
    }
    diagram.focus = isHere ? nodes_[busy].box.adjusted(0, -resultRoom, 0, 0) : QRectF();
    return diagram;
}

} // namespace chartwright
