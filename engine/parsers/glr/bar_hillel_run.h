// The grammar that the Bar-Hillel construction makes, and how its steps are told.
#pragma once

#include "engine/parsers/chart/edge_run.h"

namespace chartwright {

enum class BarHillelStep {
    words,
    instantiate, ///< a rule is copied for one sequence of states
    productive,  ///< a symbol is found to derive words
    reduce,      ///< the useless rules are counted
};

/// All edges are passive, and each arc is a rule of the new grammar. An edge that derives nothing has no
/// score.
class BarHillelRun : public EdgeRun {
protected:
    using EdgeRun::EdgeRun;

    struct Tally {
        std::size_t rules = 0;
        std::size_t productive = 0;
        std::size_t useful = 0;
    };

    /// For the account of the last step.
    void setTally(Tally tally) { tally_ = tally; }

private:
    Phrase describeActive(Label /*label*/) const override { return {}; }
    std::vector<RuleId> rulesOfOwn(ArcId arc) const override { return {graph().rule(arc)}; }
    Narration narrateOwn(StepNo step) const override;

    Tally tally_;
};

} // namespace chartwright
