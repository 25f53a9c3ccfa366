// The labels of items as the views show them.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

/// Unless it shows everything, it hides the marks of a treebank grammar (see Marks), and the features that
/// neither differ nor clash (see BriefLabels). It costs nothing until it is asked, and is for one thread.
class Labels {
public:
    /// The recording must outlive it.
    Labels(const Recording& recording, bool showsAll, std::map<ItemId, std::string> renamed = {});
    Labels(const Labels&) = delete;
    Labels& operator=(const Labels&) = delete;
    ~Labels();

    Phrase of(ItemId item) const;
    /// With the item's spans.
    Phrase nameOf(ItemId item) const;
    /// The same for a short list, where dotted rules that differ only in their features must be told apart.
    Phrase distinctNameOf(ItemId item) const;
    /// The names of an arc's tails. Where rules part ways after a dot, it shows the way that the arc takes.
    std::vector<Phrase> tailsOf(ArcId arc) const;
    /// The step's narration in these labels. Each of its first terms has its text, also if it is an item.
    Narration narrate(StepNo step, std::size_t mostTerms = 8) const;

    /// For any text that names categories.
    Phrase shortened(const Phrase& text) const;
    bool isHelper(ItemId item) const;
    /// Without the helpers.
    Tree treeOf(const Derivation& derivation) const;

private:
    struct Means;

    Means& means() const;
    Phrase withSpans(const Phrase& label, ItemId item) const;
    Phrase nameOfTail(ItemId tail, ItemId partner, ItemId head) const;

    const Recording& recording_;
    const Run& run_;
    bool showsAll_;
    std::map<ItemId, std::string> renamed_;
    mutable std::unique_ptr<Means> means_;
};

/// With nothing left out, for a tooltip.
Phrase wholeNameOf(const Run& run, ItemId item);

} // namespace chartwright
