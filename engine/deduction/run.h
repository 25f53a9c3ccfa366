// One parser at work on one input: the state machine, what it has found, and what that means.
#pragma once

#include "engine/core/limits.h"
#include "engine/core/scoring.h"
#include "engine/deduction/observer.h"
#include "engine/forest/derivation.h"
#include "engine/forest/tree.h"
#include "engine/grammar/grammar.h"
#include "engine/grammar/input/lattice.h"

#include <boost/container/small_vector.hpp>

#include <functional>
#include <memory>

namespace chartwright {

enum class ItemKind {
    word,        ///< a leaf of a tree
    empty,       ///< ε; it leaves no trace in a tree
    constituent, ///< an inner node of a tree
    partial,     ///< an active edge or other helper; in a tree its children take its place
};

struct Span {
    Vertex start;
    Vertex end;
    auto operator<=>(const Span&) const = default;
};

using Spans = boost::container::small_vector<Span, 2>;

/// A step, told for people as an instance of an inference rule.
struct Narration {
    /// An item or, with no item, a side condition or other text.
    struct Term {
        ItemId item = none<ItemId>;
        Phrase text;
    };

    std::string inference; ///< its name
    std::vector<Term> premises;
    std::vector<Term> conclusions;
    std::vector<RuleId> rules; ///< the user's rules at work
    std::string arithmetic;
    Phrase sentence; ///< what happened, and why
    /// For a parser that works cell by cell: the cell being filled and then, if any, the two being combined.
    std::vector<Span> cells;
};

/// What a derivation comes to under one interpretation of a synchronous grammar.
struct NamedValue {
    std::string name;
    std::optional<std::string> text;
    std::string whyNone;
};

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

class Forest;

/// Advancing is for one thread. A run that is left alone may be read by any number.
class Run {
public:
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;
    virtual ~Run() = default;

    /// Takes up to so many steps. Returns false once there is none left to take.
    virtual bool advance(std::size_t steps) = 0;
    bool step() { return advance(1); }
    /// Runs to the end, or throws as the budget does. What was found until then stays readable.
    void complete(const Budget& budget = {});
    /// A step that takes long throws as this budget does. After that the run may only be read.
    void setBudget(const Budget& budget) { budget_ = budget; }

    /// True if it heeds Observer::wantedItem, so that a person can pick from its agenda.
    virtual bool isSteerable() const { return false; }
    /// For a steerable run: true if it takes the item with the best score next.
    virtual bool isBestFirst() const { return false; }
    /// Before the first step.
    void steer(std::vector<Move> moves) { record_.moves = std::move(moves); }
    const std::vector<Move>& moves() const { return record_.moves; }
    const Move* moveAt(StepNo step) const { return record_.moveAt(step); }

    const Hypergraph& graph() const { return record_.graph; }
    const Trace& trace() const { return record_.trace; }
    std::uint64_t stepCount() const { return record_.steps; }
    const Grammar& grammar() const { return *grammar_; }
    const std::shared_ptr<const Grammar>& sharedGrammar() const { return grammar_; }
    const Lattice& lattice() const { return lattice_; }
    Scoring scoring() const { return scoring_; }
    /// False if all scores are 1, and not worth showing.
    bool isWeighted() const { return weighted_; }

    /// The words of the input that no rule has, each once.
    virtual std::vector<std::string> unknownWords() const = 0;

    virtual ItemKind kindOf(ItemId item) const = 0;
    /// `NP`, or `VP → V • NP`.
    virtual Phrase labelOf(ItemId item) const = 0;
    /// The label without its features, if it has any.
    virtual std::string categoryOf(ItemId item) const { return labelOf(item).bareText(); }
    /// The parts of the lattice that the item covers, from left to right. There may be none.
    virtual Spans spansOf(ItemId item) const = 0;
    /// The label, with the spans as its index.
    virtual Phrase nameOf(ItemId item) const;
    /// The user's rules that an arc applies, or that its head is on the way to.
    virtual std::vector<RuleId> rulesOf(ArcId arc) const;
    virtual Tree treeOf(const Derivation& derivation) const;
    /// For the tree of a whole parse.
    virtual std::vector<NamedValue> valuesOf(const Tree& /*tree*/) const { return {}; }
    virtual std::optional<Answers> answersOf(const Forest& /*forest*/, const Budget& /*budget*/) const {
        return std::nullopt;
    }
    /// As they stand at a moment, which needs Keep::trace, or for `never` now.
    virtual std::vector<Counter> counters(StepNo /*stepNo*/) const { return {}; }

    /// The sums that the run worked out itself, because its forest does not hold every derivation.
    virtual Totals totals() const { return {}; }
    /// Empty if the answer is exact. Otherwise why it is not, as in "the beam dropped 12 items".
    virtual std::string approximation() const { return {}; }

    // The rest needs Keep::trace.

    /// For 1 <= step <= trace().length().
    virtual Narration narrate(StepNo step) const = 0;
    /// Puts waiting items in the order in which the agenda would give them out; at least the first `needed`.
    /// By default that is best first.
    virtual void sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const;
    /// For a parser with a second agenda, of arcs: those that wait on it at this moment, in order.
    virtual std::optional<std::vector<ArcId>> waitingArcs(StepNo stepNo) const;

protected:
    Run(std::shared_ptr<const Grammar> grammar, Lattice lattice, Scoring scoring);

    Record& record() { return record_; }
    const Budget& budget() const { return budget_; }
    /// The arc as premises and conclusion, with its rules and the arithmetic of the scores at that moment.
    Narration narrateArc(ArcId arc, StepNo stepNo) const;
    /// The items that the step discovers, as its conclusions.
    Narration narrateDiscoveries(std::string inference, StepNo step) const;
    /// For the step that follows the empty arcs after the last word.
    Narration narrateTrails(StepNo step) const;
    /// Why a best-first parser finishes an item with this score. It follows the item's name.
    std::string tellOfFinishing(double logScore, bool hasGain) const;
    /// For sortAgenda: the least key first, and of equals the oldest.
    static void sortByKey(std::vector<ItemId>& items, std::size_t needed,
                          const std::function<double(ItemId)>& keyOf);

private:
    std::shared_ptr<const Grammar> grammar_;
    Lattice lattice_;
    Scoring scoring_;
    bool weighted_;
    Record record_;
    Budget budget_;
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
