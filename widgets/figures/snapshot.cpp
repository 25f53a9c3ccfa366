#include "widgets/figures/snapshot.h"

#include <algorithm>

namespace chartwright {

Snapshot::Snapshot(const Figure& figure, const ViewState& viewState)
    : figure_(&figure), viewState_(&viewState), step_(std::min(viewState.step, figure.recording().end())),
      narration_(figure.recording().narrate(step_)), knownItems_(figure.trace().itemCountAt(step_)),
      knownArcs_(figure.trace().arcCountAt(step_)) {
    const Recording& recording = figure.recording();
    const bool isOver = step_ == recording.end();
    const auto& goal = recording.bestGoal();
    showsBest_ = isOver || (goal && recording.trace().stateAt(goal->item, step_) == ItemState::finished);
    showsUseless_ = isOver && recording.ending() == Recording::Ending::complete && goal.has_value();
    if (isOver) {
        return;
    }
    for (const Narration::Term& term : narration_.premises) {
        accents_[term.item] = Accent::premise;
    }
    for (const Narration::Term& term : narration_.conclusions) {
        accents_[term.item] = Accent::current;
    }
}

ItemId Snapshot::focus() const {
    if (isKnown(selected())) {
        return selected();
    }
    if (step_ > 0 && step_ <= figure_->trace().length() && isKnown(figure_->trace().step(step_).item)) {
        return figure_->trace().step(step_).item;
    }
    return narration_.conclusions.empty() ? none<ItemId> : narration_.conclusions.front().item;
}

std::vector<ItemId> Snapshot::spotlight() const {
    std::vector<ItemId> items;
    const auto add = [&](ItemId item) {
        if (isKnown(item) && items.size() < 64 && std::ranges::find(items, item) == items.end()) {
            items.push_back(item);
        }
    };
    add(focus());
    for (const auto* terms : {&narration_.premises, &narration_.conclusions}) {
        for (const Narration::Term& term : *terms) {
            add(term.item);
        }
    }
    return items;
}

std::span<const ItemId> Snapshot::knownOf(std::span<const ItemId> items) const {
    return {items.begin(),
            std::ranges::partition_point(items, [this](ItemId item) { return isKnown(item); })};
}

std::span<const ArcId> Snapshot::knownOf(std::span<const ArcId> arcs) const {
    return {arcs.begin(), std::ranges::partition_point(arcs, [this](ArcId arc) { return isKnown(arc); })};
}

Look Snapshot::lookOf(ItemId item) const {
    if (!isKnown(item)) {
        return {Tone::ghost};
    }
    const auto& marked = viewState_->marked;
    const Accent unaccented = figure_->isHighlighted(item) ? Accent::current : Accent::none;
    return {.tone =
                figure_->trace().stateAt(item, step_) == ItemState::finished ? Tone::finished : Tone::waiting,
            .accent = valueOr(accents_, item, unaccented),
            .faded = showsUseless_ && !figure_->recording().forest().isUseful(item),
            .best = showsBest_ && figure_->becomesBold(item),
            .selected = item == selected(),
            .marked = marked && indexOf(item) < marked->size() && (*marked)[item]};
}

Look Snapshot::lookOf(ArcId arc) const {
    if (!isKnown(arc)) {
        return {Tone::ghost};
    }
    const ItemId head = figure_->graph().head(arc);
    const Look headLook = lookOf(head);
    // The arc at work is the one just added or, when the head is finished, the one that gave it its score.
    bool isCurrent = figure_->trace().addedAt(arc) == step_;
    if (figure_->trace().finishedAt(head) == step_ && headLook.accent == Accent::current) {
        const auto score = figure_->trace().scoreAt(head, step_);
        isCurrent = isCurrent || (score && score->arc == arc);
    }
    return {.accent = isCurrent ? Accent::current : Accent::none,
            .faded = headLook.faded,
            .best = headLook.best && figure_->recording().isInBestParse(arc)};
}

Node Snapshot::node(ItemId item, const Phrase& label, const QRectF& box) const {
    const ItemKind kind = figure_->run().kindOf(item);
    const bool isBare = kind == ItemKind::word || kind == ItemKind::empty || !figure_->hasBoxes();
    return {.name = nodeName(item),
            .box = box,
            .shape = isBare ? Shape::text : Shape::box,
            .look = lookOf(item),
            .lines = {label},
            .item = item};
}

} // namespace chartwright
