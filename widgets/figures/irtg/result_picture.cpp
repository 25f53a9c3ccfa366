#include "widgets/figures/irtg/result_picture.h"

#include "engine/deduction/results/fragments.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/suitability.h"

namespace chartwright {

Diagram ResultPicture::drawBest(const Snapshot& snapshot, Room room) {
    const Run& run = figure_->run();
    if (!fitted_ || opened_ != snapshot.viewState().opened) {
        opened_ = snapshot.viewState().opened;
        tree_ = figure_->treeOf(*figure_->recording().derivation(0, figure_->budget()));
        const bool hasRuleLabels = run.grammar().formalism() != Formalism::contextFree;
        const auto detailOf = [&](const Tree::Node& node) -> FittedTree::Detail {
            if (node.isWord || node.item == none<ItemId>) {
                return {};
            }
            const Phrase state =
                hasRuleLabels ? Phrase(" " + figure_->labelOf(node.item).bareText(), Face::note) : "";
            return {state + Phrase(run.nameOf(node.item).pieces().back().text, Face::index)};
        };
        fitted_.emplace(figure_->type(), tree_,
                        FittedTree::Request{room, vectorOf(tree_.nodes, detailOf), opened_},
                        figure_->budget());
    }
    return fitted_->dressed([&](Node& node, FittedTree::Sources) {
        if (node.item != none<ItemId>) {
            node.look.selected = node.item == snapshot.selected();
            node.hint = node.hint.empty() ? figure_->nameWithSpans(node.item).text() : node.hint;
        }
    });
}

// An input without positions has no fragments to cover it; its last constituents tend to be the largest.
Diagram ResultPicture::drawPieces(const Snapshot& snapshot, Room room) {
    constexpr std::size_t mostPieces = 40;
    const Run& run = figure_->run();
    if (!pieces_) {
        pieces_ = hasPositions(run) ? fewestFragments(run) : std::vector<ItemId>();
        for (std::size_t next = hasPositions(run) ? 0 : run.graph().itemCount();
             next > 0 && pieces_->size() < mostPieces; --next) {
            if (run.kindOf(idAt<ItemId>(next - 1)) == ItemKind::constituent) {
                pieces_->push_back(idAt<ItemId>(next - 1));
            }
        }
    }
    const double width = frameIn(room, {600, 0}).width();
    Diagram diagram;
    QPointF corner;
    for (const ItemId item : *pieces_) {
        const Phrase name =
            figure_->type().elided(figure_->nameWithSpans(item), width - 2 * spacing::padding.width());
        QRectF box(corner, figure_->type().boxFor(name));
        if (box.right() > width) {
            box.moveTo(0, box.bottom() + spacing::boxGap);
        }
        if (box.bottom() > room.height) {
            diagram.isFolded = true;
            break;
        }
        corner = box.topRight() + QPointF(spacing::boxGap, 0);
        diagram.add(snapshot.node(item, name, box));
    }
    return diagram;
}

Diagram ResultPicture::draw(const Snapshot& snapshot) {
    constexpr double gap = 8;
    const Recording& recording = figure_->recording();
    const bool hasBest = recording.bestGoal() && recording.best().isDefined();
    const std::size_t pass = figure_->runAs<IrtgRun>().passAt(snapshot.step());
    Diagram diagram;
    const Node heading =
        captionAt(figure_->type(), {}, hasBest ? "Best derivation" : "Largest pieces", Tone::heading);
    diagram.add(heading);
    if (Node counter = lookupCounter(*figure_, snapshot.step(), heading.box.topRight());
        counter.box.right() <= figure_->room().width) {
        diagram.add(std::move(counter));
    }
    const double top = spacing::headingHeight;
    diagram.include(inputs_->passes[pass].lit(snapshot), {0, top}, "input" + std::to_string(pass) + "-");
    const QPointF corner = inputs_->standAbove ? QPointF(0, top + inputs_->size.height() + gap)
                                               : QPointF(inputs_->size.width() + spacing::columnGap, top);
    const Room room = figure_->room().less(corner.x(), corner.y());
    const Diagram body = atOrigin(hasBest ? drawBest(snapshot, room) : drawPieces(snapshot, room));
    diagram.include(body, corner, "result-");
    diagram.notice = "The run has ended with " + recording.verdict() + ". Step back to see it at work.";
    return diagram;
}

} // namespace chartwright
