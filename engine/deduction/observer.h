// How a parser reports. It is a template parameter, so a batch run compiles the reporting away.
#pragma once

#include "engine/core/hypergraph.h"
#include "engine/deduction/trace.h"

#include <initializer_list>

namespace chartwright {

/// How much of its work a run must keep.
enum class Keep {
    best,   ///< the arcs of one best derivation are enough, and the parser may stop once it has one
    forest, ///< every arc
    trace,  ///< every arc, and the step at which each thing happened
};

/// A person's choice in place of the parser's own: at this step, take the item off the agenda or, if it has a
/// partner, combine the two.
struct Move {
    StepNo step;
    ItemId item;
    ItemId partner = none<ItemId>;

    /// True if it combines these two, in either order.
    bool joins(ItemId a, ItemId b) const {
        return partner != none<ItemId> && ((a == item && b == partner) || (a == partner && b == item));
    }
};

/// Everything that a run leaves behind.
struct Record {
    Hypergraph graph;
    Trace trace; ///< empty unless Keep::trace
    std::uint64_t steps = 0;
    std::vector<Move> moves;

    const Move* moveAt(std::uint64_t step) const {
        for (const Move& move : moves) {
            if (move.step == step) {
                return &move;
            }
        }
        return nullptr;
    }
};

template <Keep keep, bool isSwitched = false>
class Observer {
public:
    static constexpr bool keepsForest = keep != Keep::best;
    static constexpr bool keepsTrace = keep == Keep::trace;

    explicit Observer(Record& record, bool traces = keepsTrace) : record_(&record), traces_(traces) {}

    bool traces() const { return isSwitched ? traces_ : keepsTrace; }
    /// What a person wants of the next step; null if it is left to the parser. Only traced runs are steered.
    const Move* wantedMove() const { return traces() ? record_->moveAt(record_->steps + 1) : nullptr; }

    /// Opens a step. What is reported next belongs to it.
    template <class Kind>
    void step(Kind kind, bool major, ItemId item = none<ItemId>, std::uint32_t detail = 0) {
        ++record_->steps;
        if (traces()) {
            record_->trace.begin({static_cast<std::uint16_t>(kind), major, item, detail});
        }
    }

    /// Names the open step's item, where that is not known at its start.
    void stepIsAbout(ItemId item) {
        if (traces()) {
            record_->trace.current().item = item;
        }
    }

    /// Makes a new item. Ids count up from 0.
    ItemId discover() {
        if (traces()) {
            record_->trace.discoverItem();
        }
        return record_->graph.addItem();
    }

    /// One more way to derive `head`. Each must be reported exactly once, or counts go wrong.
    ArcId derive(ItemId head, std::span<const ItemId> tails, double logWeight, RuleId rule = none<RuleId>) {
        if (traces()) {
            record_->trace.addArc();
        }
        return keepsForest ? record_->graph.addArc(head, tails, logWeight, rule) : none<ArcId>;
    }
    ArcId derive(ItemId head, std::initializer_list<ItemId> tails, double logWeight,
                 RuleId rule = none<RuleId>) {
        return derive(head, std::span(tails.begin(), tails.size()), logWeight, rule);
    }

    /// The arc gave the item its first score, or a better one.
    void score(ItemId item, ArcId arc, double logScore) {
        if (traces()) {
            record_->trace.changeScore(item, arc, logScore);
        }
    }

    /// The item left the agenda.
    void finish(ItemId item) {
        if (traces()) {
            record_->trace.finish(item);
        }
    }

    void goal(Goal goal) { record_->graph.addGoal(goal); }

    /// Under Keep::best, a parser adds the arcs of its best derivation here when it stops.
    Hypergraph& graph() { return record_->graph; }

private:
    Record* record_;
    bool traces_;
};

/// Keeps the forest, and the trace if its constructor says so. It is for parsers whose steps are so costly
/// that a branch is not worth compiling them twice.
using SwitchedObserver = Observer<Keep::trace, true>;

} // namespace chartwright
