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

namespace bar_hillel {
inline const Inference words{"Words"};
inline const Inference instantiate{"Instantiate"};
inline const Inference productive{"Productive"};
inline const Inference reduce{"Reduce"};
} // namespace bar_hillel

/// All edges are passive, and each arc is a rule of the new grammar. An edge that derives nothing has no
/// score.
class BarHillelRun : public EdgeRun {
public:
    struct Tally {
        std::size_t rules = 0;
        std::size_t productive = 0;
        std::size_t useful = 0;
    };

    /// Once the last step of a traced run has been taken.
    const Tally& tally() const { return tally_; }
    std::unique_ptr<Narrator> narrator() const override;

protected:
    using EdgeRun::EdgeRun;

    void setTally(Tally tally) { tally_ = tally; }

private:
    Phrase describeActive(Label /*label*/) const override { return {}; }

    Tally tally_;
};

} // namespace chartwright
