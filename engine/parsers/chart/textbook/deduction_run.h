// The items of the textbook chart parsers, and how their steps are told. The names are those of de la
// Clergerie's lecture slides (2014).
#pragma once

#include "engine/grammar/transforms/dotted_rules.h"
#include "engine/parsers/chart/control.h"

namespace chartwright {

/// Step::detail is the item that calls for the step without being a part of its result, if there is one.
enum class ChartStep {
    words,
    select, ///< an item moves from the agenda to the chart
    scan,
    complete,
    seed,
    filteredSeed,
    greedySeed,
    pred,
    lcSeed,
    lcPred,
    hcSeed,
    hcPred,
};

std::string nameOf(ChartStep step);

/// What all runs with one grammar and one choice of options share.
struct DeductionSetup : CfgTask {
    DottedRules rules;
    Control control;
};

/// An active edge is labelled with a dotted rule. Complete rules of one category over one span are packed
/// into a passive edge, and that is the premise of Complete.
class DeductionRun : public EdgeRun {
public:
    const DottedRules& rules() const { return setup_->rules; }
    const Control& control() const { return setup_->control; }
    /// The place of a vertex from left to right.
    std::uint32_t rankOf(Vertex vertex) const { return ranks_[vertex]; }

    ChartStep kindOfStep(StepNo step) const { return static_cast<ChartStep>(trace().step(step).kind); }
    /// A step that brought in a rule because its category is a corner of one that is wanted.
    struct CornerUse {
        SymbolId wanted;
        RuleId rule;
    };
    std::optional<CornerUse> cornerUsedIn(StepNo step) const;
    bool isSteerable() const override { return true; }
    bool isBestFirst() const override { return control().order() == Control::Order::bestFirst; }
    void sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const override;

protected:
    DeductionRun(std::shared_ptr<const DeductionSetup> setup, Lattice lattice);

private:
    Phrase describeActive(Label label) const override { return rules().describe(stateOf<DottedId>(label)); }
    std::vector<RuleId> rulesOfOwn(ArcId arc) const override;
    Narration narrateOwn(StepNo step) const override;

    Narration narrateSelection(StepNo step) const;
    Narration narrateSeeding(StepNo step) const;
    Narration narrateGrowth(StepNo step) const;
    /// The category that the step's reason wants, or else the goal.
    SymbolId wantedIn(StepNo step) const;
    Narration::Term cornerCondition(StepNo step) const;

    std::shared_ptr<const DeductionSetup> setup_;
    std::vector<std::uint32_t> ranks_;
};

} // namespace chartwright
