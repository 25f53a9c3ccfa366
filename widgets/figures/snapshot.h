// How items and arcs look at one step. All views ask here, so they speak one visual language.
#pragma once

#include "widgets/figures/figure.h"

namespace chartwright {

/// Nothing is given away early: the best parse turns bold once it is found, and what is part of no parse
/// fades at the end.
class Snapshot {
public:
    /// Both must outlive it.
    Snapshot(const Figure& figure, const ViewState& viewState);

    StepNo step() const { return step_; }
    /// False before the first step and after the last.
    bool isUnderWay() const { return step_ > 0 && step_ < figure_->recording().end(); }
    const ViewState& viewState() const { return *viewState_; }
    ItemId selected() const { return viewState_->selected; }
    std::size_t timesOpened(const std::string& stub) const { return viewState_->timesOpened(stub); }
    const Narration& narration() const { return narration_; }
    /// The selected item if it is known by now, or else the one that the step is about. May be none.
    ItemId focus() const;
    /// The items that the step names, and the selected one, each once.
    std::vector<ItemId> spotlight() const;

    bool isKnown(ItemId item) const { return indexOf(item) < knownItems_; }
    bool isKnown(ArcId arc) const { return indexOf(arc) < knownArcs_; }
    std::size_t knownItems() const { return knownItems_; }
    /// Of ids in rising order, those that are known by now.
    std::span<const ItemId> knownOf(std::span<const ItemId> items) const;
    std::span<const ArcId> knownOf(std::span<const ArcId> arcs) const;

    Look lookOf(ItemId item) const;
    Look lookOf(ArcId arc) const;
    /// A node for the item in its present look; a word is bare text.
    Node node(ItemId item, const Phrase& label, const QRectF& box = {}) const;

private:
    const Figure* figure_;
    const ViewState* viewState_;
    StepNo step_;
    Narration narration_;
    std::size_t knownItems_;
    std::size_t knownArcs_;
    std::map<ItemId, Accent> accents_;
    bool showsBest_;
    bool showsUseless_;
};

} // namespace chartwright
