// What the items of the MCFG parsers mean, and how the steps of the exact search are told.
#pragma once

#include "engine/parsers/mcfg/exact/tuple_search.h"

namespace chartwright {

/// By itself it is the algorithm mcfg-knuth.
class McfgRun : public Run {
public:
    /// It finds the `wanted` best parses, or all for 0.
    McfgRun(std::shared_ptr<const McfgSetup> setup, Lattice input, Keep keep, std::size_t wanted);

    bool advance(std::size_t steps) final;

    const TupleGrammar& tuples() const { return setup_->grammar; }

    std::vector<std::string> unknownWords() const final;
    ItemKind kindOf(ItemId item) const override;
    Phrase labelOf(ItemId item) const override;
    Spans spansOf(ItemId item) const final;
    /// The spans are in the order of the user's components.
    Phrase nameOf(ItemId item) const final;
    std::vector<RuleId> rulesOf(ArcId arc) const override;
    /// Children are in the order of their first words.
    Tree treeOf(const Derivation& whole) const final;
    Narration narrate(StepNo step) const override;

protected:
    /// After the words are in the chart. Returns false if there was nothing left to do.
    virtual bool stepOnce() { return search(); }
    /// A step of the exact search.
    bool search();
    /// Takes a step, and says so, if empty arcs lead from the end of a parse to a final vertex. Only once.
    bool followTrails();

    TupleChart& chart() { return chart_; }
    const TupleChart& chart() const { return chart_; }
    std::size_t wanted() const { return wanted_; }

private:
    bool isTuple(ItemId item) const { return indexOf(chart_.symbolOf(item)) < tuples().symbols().size(); }
    Narration narrateWords(StepNo step) const;
    Narration narrateFinishing(StepNo step) const;
    Narration narrateApplication(StepNo step) const;

    std::shared_ptr<const McfgSetup> setup_;
    TupleChart chart_;
    std::size_t wanted_;
    std::optional<TupleSearch> search_;
    bool isGuided_ = false;
    bool isSearched_ = false;
    bool trailsFollowed_ = false;
};

} // namespace chartwright
