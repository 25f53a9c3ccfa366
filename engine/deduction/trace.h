// What a parser did, and when. The trace only grows; the state at a step is a filter over it.
#pragma once

#include "engine/core/ids.h"

#include <optional>

namespace chartwright {

/// The number of a step, which also stands for the state after it. Step 1 is the first, and 0 is before it.
using StepNo = std::uint32_t;
inline constexpr StepNo never = UINT32_MAX;

struct Step {
    /// What kind of step it is. Each parser has its own enumeration.
    std::uint16_t kind = 0;
    /// True for a step that takes an item off the agenda or is of like rank; false for the small steps that
    /// follow from it. Stepping by item stops at these.
    bool major = true;
    /// The item that the step is about.
    ItemId item = none<ItemId>;
    /// Free for the parser's own use.
    std::uint32_t detail = 0;
};

enum class ItemState { undiscovered, discovered, finished };

/// An item got its first score, or a better one.
struct ScoreChange {
    double logScore;
    StepNo step;
    ArcId arc;
    std::uint32_t previous; ///< private to the trace
};

/// Items and arcs must be reported in the order of their ids, so those known at a step are a prefix.
class Trace {
public:
    // Writing. Each fact belongs to the step that was begun last.
    void begin(Step step) { steps_.push_back(step); }
    Step& current() { return steps_.back(); }
    void discoverItem() { items_.add({length(), never, noChange}); }
    void addArc() { arcSteps_.push_back(length()); }
    void changeScore(ItemId item, ArcId arc, double logScore);
    void finish(ItemId item) { items_[item].finished = length(); }

    StepNo length() const { return static_cast<StepNo>(steps_.size()); }
    /// For 1 <= step <= length().
    const Step& step(StepNo step) const { return steps_[step - 1]; }
    /// The nearest major step after or before a step, or else length() + 1 or 0.
    StepNo nextMajor(StepNo stepNo) const;
    StepNo previousMajor(StepNo stepNo) const;

    StepNo discoveredAt(ItemId item) const { return items_[item].discovered; }
    StepNo finishedAt(ItemId item) const { return items_[item].finished; }
    StepNo addedAt(ArcId arc) const { return arcSteps_[indexOf(arc)]; }

    std::size_t itemCountAt(StepNo stepNo) const;
    std::size_t arcCountAt(StepNo stepNo) const;
    auto itemsDiscoveredIn(StepNo step) const {
        return idRange<ItemId>(itemCountAt(step - 1), itemCountAt(step));
    }
    auto arcsAddedIn(StepNo step) const { return idRange<ArcId>(arcCountAt(step - 1), arcCountAt(step)); }

    ItemState stateAt(ItemId item, StepNo stepNo) const;
    /// The change that gave the item the score that it has at this step.
    std::optional<ScoreChange> scoreAt(ItemId item, StepNo stepNo) const;
    /// All changes up to this step, oldest first.
    std::vector<ScoreChange> scoreHistory(ItemId item, StepNo stepNo) const;

private:
    static constexpr std::uint32_t noChange = UINT32_MAX;

    struct Life {
        StepNo discovered;
        StepNo finished;
        std::uint32_t lastChange;
    };

    std::vector<Step> steps_;
    IdVector<ItemId, Life> items_;
    std::vector<StepNo> arcSteps_;
    std::vector<ScoreChange> changes_;
};

} // namespace chartwright
