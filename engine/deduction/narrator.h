// Telling a traced run to people: what each step did and why, and what waited meanwhile.
#pragma once

#include "engine/deduction/inference.h"
#include "engine/deduction/item_graph.h"

#include <functional>

namespace chartwright {

/// A step, told for people as an instance of an inference rule.
struct Narration {
    /// An item or, with no item, a side condition or other text.
    struct Term {
        ItemId item = none<ItemId>;
        Phrase text;
    };

    InferenceId inference = &startOfRun;
    std::vector<Term> premises;
    std::vector<Term> conclusions;
    std::vector<RuleId> rules; ///< the user's rules at work
    std::string arithmetic;
    Phrase sentence; ///< what happened, and why
    /// For a parser that works cell by cell: the cell being filled and then, if any, the two being combined.
    std::vector<Span> cells;
};

std::vector<Narration::Term> termsOf(std::ranges::range auto&& items) {
    return vectorOf(items, [](ItemId item) { return Narration::Term{item}; });
}

/// It only reads the run, so any number of threads may ask it.
class Narrator {
public:
    explicit Narrator(const ItemGraph& items) : items_(&items) {}
    Narrator(const Narrator&) = delete;
    Narrator& operator=(const Narrator&) = delete;
    virtual ~Narrator() = default;

    /// For 1 <= step <= trace().length().
    virtual Narration narrate(StepNo step) const = 0;
    /// Puts waiting items in the order in which the agenda would give them out; at least the first `needed`.
    /// By default that is best first.
    virtual void sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const;
    /// For a parser with a second agenda, of arcs: those that wait on it at this step, in order.
    virtual std::optional<std::vector<ArcId>> waitingArcs(StepNo /*stepNo*/) const { return std::nullopt; }

protected:
    const Hypergraph& graph() const { return items_->graph(); }
    const Trace& trace() const { return items_->trace(); }
    const Lattice& lattice() const { return items_->lattice(); }
    Phrase nameOf(ItemId item) const { return items_->nameOf(item); }
    std::string textOfScore(double logScore) const { return formatScore(logScore, items_->scoring()); }

    /// The arc as premises and conclusion, with its rules and the arithmetic of the scores at that step.
    Narration narrateArc(InferenceId inference, ArcId arc, StepNo stepNo) const;
    /// The items that the step discovers, as its conclusions.
    Narration narrateDiscoveries(InferenceId inference, StepNo step) const;
    /// For the step of InputEnds::followEmptyArcs.
    Narration narrateFinalEmptyArcs(StepNo step) const;
    /// Why a best-first parser finishes an item with this score. It follows the item's name.
    std::string tellOfFinishing(double logScore, bool hasGain) const;
    /// For sortAgenda: the least key first, and of equals the oldest.
    static void sortByKey(std::vector<ItemId>& items, std::size_t needed,
                          const std::function<double(ItemId)>& keyOf);

private:
    const ItemGraph* items_;
};

} // namespace chartwright
