// The items and steps of the textbook chart parsers. The names are those of de la Clergerie's lecture slides
// (2014).
#pragma once

#include "engine/grammar/transforms/dotted_rules.h"
#include "engine/parsers/chart/edge_run.h"
#include "engine/parsers/chart/textbook/control.h"

namespace chartwright {

enum class ChartStep : std::uint16_t {
    words,
    select, ///< an item moves from the agenda to the chart
    scan,
    complete,
    /// This and the kinds after it are the Introductions of the run's schema. Step::detail is their reason.
    firstIntroduction,
};

namespace textbook {
inline const Inference words{"Words"};
inline const Inference select{"Select"};
inline const Inference scan{"Scan"};
inline const Inference complete{"Complete"};
} // namespace textbook

class DeductionRun;

/// A step that has brought rules into the chart.
struct Introduced {
    const DeductionRun& run;
    std::vector<RuleId> rules;
    /// The name of the vertex where they start.
    std::string at;
    /// The item that called for the step without being a part of its result, or none.
    ItemId reason;
    /// The item that the rule has recognised already, or none.
    ItemId anchor;

    /// The category that the reason, a dotted rule, wants. Without a reason it is the goal.
    SymbolId wanted() const;
    /// "The goal is S", or "S → NP • VP[0,1] wants VP".
    Phrase tellWish() const;
};

/// An inference by which a schema brings rules into the chart.
struct Introduction : Inference {
    enum class Kind {
        single, ///< each rule is a step
        bulk,   ///< rules in a row with the same vertex and reason make one step
        corner, ///< single, with the side condition that the rule's category is a corner of the wanted one
    };

    Introduction(std::string name, Kind kind, Phrase (*tell)(const Introduced&))
        : Inference(std::move(name)), kind(kind), tell(tell) {}

    Kind kind;
    /// Why the step was taken, as a whole sentence.
    Phrase (*tell)(const Introduced&);
};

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

    /// The kind of step that stands for an introduction in this run's trace.
    ChartStep stepKindOf(const Introduction& introduction);
    /// Null for a step of another kind.
    const Introduction* introductionIn(StepNo step) const;
    Introduced introducedIn(StepNo step) const;
    /// For any step but that of the final empty arcs.
    InferenceId inferenceOf(StepNo step) const;

    /// A step that brought in a rule because its category is a corner of one that is wanted.
    struct CornerUse {
        SymbolId wanted;
        RuleId rule;
    };
    std::optional<CornerUse> cornerUsedIn(StepNo step) const;

    std::unique_ptr<Narrator> narrator() const override;

protected:
    DeductionRun(std::shared_ptr<const DeductionSetup> setup, Lattice lattice);

private:
    Phrase describeActive(Label label) const override { return rules().describe(stateOf<DottedId>(label)); }
    std::vector<RuleId> rulesOfOwn(ArcId arc) const override;

    std::shared_ptr<const DeductionSetup> setup_;
    std::vector<std::uint32_t> ranks_;
    std::vector<const Introduction*> introductions_;
};

} // namespace chartwright
