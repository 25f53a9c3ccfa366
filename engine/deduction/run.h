// One parser at work on one input: a state machine that fills an ItemGraph.
#pragma once

#include "engine/core/limits.h"
#include "engine/deduction/item_graph.h"
#include "engine/deduction/narrator.h"

namespace chartwright {

/// A measure of a parser's work, besides its items and steps.
struct Counter {
    std::string key;   ///< in JSON
    std::string title; ///< for people
    std::uint64_t count;
};

/// Sums over all derivations.
struct Totals {
    std::optional<std::string> derivations; ///< decimal digits, or "inf"
    std::optional<double> insideLogWeight;
};

/// What the parses of a unification grammar come to.
struct Answers {
    /// The distinct instances of the start category.
    std::vector<std::string> categories;
    /// The root's SEM, once for each parse that has one. Nothing if the grammar has no such feature.
    std::optional<std::vector<std::string>> meanings;
    /// True if there are too many parses to repeat a meaning for each, so that each stands once.
    bool meaningsAreMerged = false;
};

/// Whether a person can pick from a parser's agenda, and whether the order then matters to the scores.
enum class Steering { none, anyOrder, bestFirst };

class Forest;

/// Advancing is for one thread. A run that is left alone may be read by any number.
class Run : public ItemGraph {
public:
    /// Takes up to so many steps. Returns false once there is none left to take.
    virtual bool advance(std::size_t steps) = 0;
    bool step() { return advance(1); }
    /// Runs to the end, or throws as the budget does. What was found until then stays readable.
    void complete(const Budget& budget = {}) {
        setBudget(budget);
        for (bool more = true; more;) {
            more = advance(1024);
            budget.check(graph().itemCount(), graph().arcCount());
        }
    }
    /// A step that takes long throws as this budget does. After that the run may only be read.
    void setBudget(const Budget& budget) { budget_ = budget; }

    /// True if it heeds Observer::wantedMove.
    bool isSteerable() const { return steering_ != Steering::none; }
    bool isBestFirst() const { return steering_ == Steering::bestFirst; }
    /// Before the first step.
    void steer(std::vector<Move> moves) { record().moves = std::move(moves); }
    const std::vector<Move>& moves() const { return record().moves; }
    const Move* moveAt(StepNo step) const { return record().moveAt(step); }

    /// For a run with Keep::trace, which must outlive it.
    virtual std::unique_ptr<Narrator> narrator() const = 0;

    // What a result has besides the readings of the forest.

    /// The words of the input that no rule has, each once.
    virtual std::vector<std::string> unknownWords() const = 0;

    virtual std::optional<Answers> answersOf(const Forest& /*forest*/, const Budget& /*budget*/) const {
        return std::nullopt;
    }
    /// As they stand at a step, which needs Keep::trace, or for `never` now.
    virtual std::vector<Counter> counters(StepNo /*stepNo*/) const { return {}; }

    /// The sums that the run worked out itself, because its forest does not hold every derivation.
    const Totals& totals() const { return totals_; }
    /// Empty if the answer is exact. Otherwise why it is not, as in "the beam dropped 12 items".
    virtual std::string approximation() const { return {}; }

protected:
    using ItemGraph::ItemGraph;

    const Budget& budget() const { return budget_; }
    void setSteering(Steering steering) { steering_ = steering; }
    Totals& ownTotals() { return totals_; }

private:
    Budget budget_;
    Steering steering_ = Steering::none;
    Totals totals_;
};

/// The body of Run::advance, for a `step` that returns false when it finds nothing left to do.
template <class StepOnce>
bool takeSteps(std::size_t steps, StepOnce step) {
    for (; steps > 0; --steps) {
        if (!step()) {
            return false;
        }
    }
    return true;
}

} // namespace chartwright
