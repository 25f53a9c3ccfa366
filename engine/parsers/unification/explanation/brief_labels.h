// Labels for categories that have too many features to show them all.
#pragma once

#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {

/// A label that is short enough to say everything stays as it is. Any other has its name, and the few
/// features that tell it from the others of that name over the same words. What is part of a parse is told
/// only from others that are, so that trees stay narrow. It remembers its labels, so each thread needs its
/// own.
class BriefLabels {
public:
    /// Both must outlive it.
    BriefLabels(const UnificationRun& run, const Forest& forest) : run_(&run), forest_(&forest) {}

    Phrase of(ItemId item);
    /// The same, but a dotted rule is told from those that look like it too, by its mother. That is too slow
    /// for a whole chart.
    Phrase distinct(ItemId item);
    /// For the premises of a step whose unification fails: their labels, with the feature that clashes.
    std::map<ItemId, Phrase> inClashAt(StepNo step) const;
    /// In a rule or a sentence, the categories that have been cut short keep only their names.
    std::string shortened(std::string text) const;

private:
    /// Each value under its path: `AGR.NUM` has `sg`.
    using Values = std::map<std::string, std::string>;

    bool isCut(const std::string& label) const;
    const Values& valuesOf(ItemId item);
    const Dag& dagOf(ItemId item) const;
    /// In the order in which they were found, and with the item itself.
    std::vector<ItemId> namesakesOf(ItemId item);
    /// For each path, how many of the rivals differ from the item there.
    std::map<std::string, std::size_t> differencesOf(ItemId item, std::span<const ItemId> rivals);
    std::string distinguished(ItemId item);

    const UnificationRun* run_;
    const Forest* forest_;
    std::map<ItemId, Phrase> labels_;
    std::map<ItemId, Values> values_;
    /// By their words, their dot and their category.
    std::map<std::tuple<Span, std::uint32_t, SymbolId>, std::vector<ItemId>> families_;
};

/// The label with all the features of a constituent, as far as a few lines hold them.
Phrase wholeLabelOf(const UnificationRun& run, ItemId item);

} // namespace chartwright::unification
