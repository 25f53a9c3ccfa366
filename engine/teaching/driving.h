// A person drives the parser. A move that the parser would not have made runs the real parser again,
// overruled at that step, so all that follows from it is what the algorithm then does.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

/// Where a drive stands.
struct Turn {
    enum class Verdict {
        right,
        unwise,  ///< it was made, but breaks the order that the parser relies on
        refused, ///< nothing has changed
    };

    std::shared_ptr<const Recording> recording;
    StepNo stepNo = 0;
    Verdict verdict = Verdict::right;
    /// About the move that led here.
    Phrase explanation;
};

class Driving {
public:
    /// Unless the person `combines`, the parser makes all deductions between two picks. A parser that cannot
    /// be steered leaves only combining to them.
    Driving(std::shared_ptr<const Recording> recording, StepNo stepNo, bool combines, Budget budget = {});

    /// The first step from here on at which there is something to choose, or else the end.
    StepNo nextChoice() const;
    /// What is asked for at this step; at the end, how the drive came out.
    Phrase request() const;

    /// True if a click on the item is the first of two, and not a pick.
    bool wouldCombine(ItemId item) const;

    // The items must be known at the step. Each goes on to the next choice.
    Turn pick(ItemId item) const;
    Turn combine(ItemId first, ItemId second) const;
    /// The parser's own move.
    Turn yield() const;

private:
    const Run& run() const { return recording_->run(); }
    const Trace& trace() const { return recording_->trace(); }
    bool isPick(StepNo step) const;
    bool isCombination(StepNo step) const;
    /// The item, and the constituent that it stands for if it is a complete rule.
    std::vector<ItemId> sensesOf(ItemId item) const;
    std::vector<ArcId> arcsJoining(ItemId first, ItemId second) const;
    Phrase whyNotJoined(ItemId first, ItemId second) const;
    Phrase tellOfHaste(const Recording& steered, StepNo step, ItemId best) const;

    std::shared_ptr<const Recording> steeredBy(const std::vector<Move>& more) const;
    Turn after(std::shared_ptr<const Recording> recording, StepNo step, Phrase explanation,
               Turn::Verdict verdict = Turn::Verdict::right) const;
    Turn refusal(Phrase explanation) const;

    std::shared_ptr<const Recording> recording_;
    StepNo stepNo_;
    bool combines_;
    Budget budget_;
};

} // namespace chartwright
