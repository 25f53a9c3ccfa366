// What all the intersection algorithms do alike: store an item once, report its arcs, and keep the log.
#pragma once

#include "engine/deduction/parts/input_ends.h"
#include "engine/parsers/irtg/intersection/image_shapes.h"

#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright {

/// A hash key: a state or a bin, and two small numbers.
struct WideKey {
    std::uint64_t wide;
    std::uint32_t first;
    std::uint32_t second = 0;

    template <class Wide, Identifier Id>
    WideKey(Wide part, Id id, std::uint32_t more = 0)
        : wide(static_cast<std::uint64_t>(part)), first(indexOf(id)), second(more) {}

    bool operator==(const WideKey&) const = default;
    friend std::size_t hash_value(const WideKey& key) {
        return std::rotl(key.wide * 0x9E3779B97F4A7C15U, 29) ^ pairKey(key.second, key.first);
    }
};

/// The chart of one pass. An Outcome has no item if the arc was not stored, because it only repeats a rule.
/// It is scored only where scores are kept: in a trace, without a forest, and for a best-first agenda.
template <class Observer>
class IrtgChart {
public:
    IrtgChart(const IrtgSetup& setup, IrtgLog& log, std::uint32_t pass, Record& record, const Budget& budget)
        : setup_(&setup), log_(&log), passIndex_(pass), pass_(&log.passes[pass]), record_(&record),
          budget_(&budget), table_(record),
          isAmbiguous_(Observer::keepsForest && pass_->decomposition->isAmbiguous()),
          finalWeights_(pass_->left->stateCount) {
        pass_->firstSlot = idAt<SlotId>(log.slotTable.size());
        for (std::uint32_t state = 0; state < pass_->left->stateCount; ++state) {
            addSlot(Slot::Kind::state, state);
        }
        for (std::uint32_t operation = 0; operation < pass_->algebra().operationCount(); ++operation) {
            addSlot(Slot::Kind::constant, operation);
        }
        for (const TreeAutomaton::Final& final : pass_->left->finals) {
            finalWeights_[final.state].push_back(final.logWeight);
        }
        table_.skipTo(log.items.size());
        if (const Lattice* lattice = decomposition().lattice()) {
            ends_.emplace(*lattice, setup.scoring);
        }
    }

    const IrtgSetup& setup() const { return *setup_; }
    const IrtgPass& pass() const { return *pass_; }
    Decomposition& decomposition() const { return *pass_->decomposition; }
    IrtgLog& log() { return *log_; }
    Observer& observer() { return table_; }
    const Budget& budget() const { return *budget_; }
    StepNo now() const { return record_->trace.length(); }
    std::uint64_t steps() const { return record_->steps; }
    std::uint64_t arcsFound() const { return arcsFound_; }
    Part partOf(ItemId item) const { return log_->items[item].part; }
    const Slot& slotOf(ItemId item) const { return log_->slotTable[log_->items[item].slot]; }
    double scoreOf(ItemId item) const { return table_.logScore(item); }

    SlotId addSlot(Slot::Kind kind, std::uint32_t index, std::uint32_t node = 0) {
        lastItems_.resize(log_->slotTable.size() + 1);
        return log_->slotTable.add({kind, false, passIndex_, index, node});
    }

    /// Opens a step.
    void step(IrtgStep kind, bool major, ItemId item = none<ItemId>, const IrtgLog::Event& event = {}) {
        if constexpr (Observer::keepsTrace) {
            if (log_->events.size() == IrtgLog::maxEvents) {
                throw LimitReached("stopped at the limit of " + counted(IrtgLog::maxEvents, "recorded step") +
                                   "; 'chartwright parse' has no such limit");
            }
            log_->events.push_back(event);
            countLookups(0, 0);
        }
        table_.step(kind, major, item);
    }

    /// Opens a step in which the item, a state of the node, enters the sibling-finder above that. A partial
    /// item that has not been on the agenda is finished by this.
    void stepIntoFinder(ItemId item, TransitionId transition, std::uint32_t node, bool major) {
        step(IrtgStep::enter, major, item, {transition, node});
        if constexpr (Observer::keepsTrace) {
            log_->entries[pairKey(passIndex_, indexOf(transition))].push_back(now());
            if (!setup_->isBestFirst && slotOf(item).kind == Slot::Kind::subterm) {
                table_.finish(item);
            }
        }
    }
    /// Sets IrtgLog::Event::count of the open step.
    void noteCount(std::size_t count) {
        if constexpr (Observer::keepsTrace) {
            log_->events.back().count = static_cast<std::uint32_t>(count);
        }
    }

    void countLookups(std::uint64_t tried, std::uint64_t found) {
        log_->tried += tried;
        log_->found += found;
        if constexpr (Observer::keepsTrace) {
            log_->events.back().tried = static_cast<std::uint32_t>(log_->tried);
            log_->events.back().found = static_cast<std::uint32_t>(log_->found);
        }
    }

    /// The decomposition automaton was seen to have this rule.
    void noteRule(OperationId operation, Part parent, Part left = noPart, Part right = noPart) {
        if constexpr (Observer::keepsTrace) {
            if (log_->rules.size() < IrtgLog::maxRules &&
                rulesSeen_.emplace(WideKey(left == noPart ? parent : left, operation), right).second) {
                log_->rules.push_back({parent, left, right, operation, now()});
            }
        }
    }

    //  ----------  X → c in the decomposition automaton
    //     c[X]
    void introduceConstants() {
        for (const OperationId constant : pass_->leaves.ids()) {
            const SlotId slot = pass_->slotOf(constant);
            for (const Decomposition::Leaf& leaf : std::exchange(pass_->leaves[constant], {})) {
                const ItemId rest = leaf.via == noPart ? none<ItemId> : items_.at({leaf.via, slot});
                const Outcome outcome = derive(slot, leaf.part, std::span(&rest, leaf.via == noPart ? 0 : 1),
                                               setup_->inputWeight(leaf.logWeight), none<RuleId>);
                if (outcome.isNew) {
                    table_.finish(outcome.item);
                    pass_->constants[constant].push_back(outcome.item);
                    noteRule(constant, leaf.part);
                }
            }
        }
    }

    /// InputEnds::followEmptyArcs, for the items of the final states.
    bool followFinalEmptyArcs() {
        const auto endOf = [this](ItemId item) -> std::optional<Vertex> {
            const Slot& slot = slotOf(item);
            const bool isFinal = (slot.kind == Slot::Kind::state || slot.kind == Slot::Kind::extendedParse) &&
                                 !finalWeights_[SymbolId{slot.index}].empty();
            const Spans spans = isFinal ? decomposition().spansOf(partOf(item)) : Spans();
            return spans.size() == 1 && spans[0].start == Lattice::start ? std::optional(spans[0].end)
                                                                         : std::nullopt;
        };
        boost::unordered_flat_map<std::uint32_t, SlotId> slots;
        const auto extend = [&](ItemId tail, Vertex end) {
            const std::uint32_t state = slotOf(tail).index;
            if (!slots.contains(state)) {
                slots[state] = addSlot(Slot::Kind::extendedParse, state);
            }
            const Outcome outcome = discover(slots[state], decomposition().prefixUpTo(end), noWitness, false);
            if (outcome.isNew) {
                addGoals(outcome.item, finalWeights_[SymbolId{state}]);
            }
            return outcome;
        };
        return ends_ &&
               ends_->followEmptyArcs(
                   table_, *budget_, endOf, [this] { step(IrtgStep::finalEmptyArcs, true); }, extend);
    }

    /// Stores T X → r(...), where the transition is T → r(...).
    Outcome complete(TransitionId id, Part part, std::span<const ItemId> tails) {
        const TreeAutomaton::Transition& transition = (*pass_)[id];
        const Outcome outcome =
            derive(pass_->slotOf(transition.parent), part, tails, transition.logWeight, transition.rule);
        if (outcome.isNew && !finalWeights_[transition.parent].empty()) {
            addGoals(outcome.item, finalWeights_[transition.parent]);
        }
        return outcome;
    }

    /// Applies one operation of an image to one or two items. At the root of the image, which a transition
    /// says, that completes the transition; below, it gives a partial item in the slot.
    ///
    /// Where the decomposition automaton is ambiguous, constants may lie in several ways without any effect
    /// on the rule. There a partial item also has a *witness*, a number for the items at its variables, and
    /// an arc is dropped if there is one with the same witness already.
    Outcome combine(SlotId slot, TransitionId completed, Part part, ItemId left, ItemId right) {
        const std::array both{left, right};
        const std::span tails(both.data(), right == none<ItemId> ? 1 : 2);
        if (!isAmbiguous_ || !(hasConstants(left) || hasConstants(right))) {
            return completed == none<TransitionId> ? derive(slot, part, tails, 0, none<RuleId>)
                                                   : complete(completed, part, tails);
        }
        const std::uint32_t witness = witnessOf(left, right);
        if (completed != none<TransitionId>) {
            return completions_.emplace(part, completed, witness).second ? complete(completed, part, tails)
                                                                         : Outcome();
        }
        return items_.contains({part, slot, witness}) ? Outcome()
                                                      : derive(slot, part, tails, 0, none<RuleId>, witness);
    }

    /// Does what combine() would, and returns true, in the case that makes up nearly all of the work with a
    /// treebank grammar: the arc leads to the item that its slot had last, and changes nothing about that
    /// item.
    bool combinesQuietly(const ImageShapes::Match& match, Part part, ItemId left, ItemId right) {
        const LastItem& last = lastItems_[match.result];
        if (Observer::keepsTrace || isAmbiguous_ || last.part != part) {
            return false;
        }
        if constexpr (Observer::keepsForest) {
            table_.derive(last.item, {left, right}, match.logWeight, match.rule);
        } else if (match.logWeight + table_.logScore(left) + table_.logScore(right) >
                   table_.logScore(last.item)) {
            return false;
        }
        ++arcsFound_;
        return true;
    }

    /// Under Keep::best, writes the best derivation of each goal into the hypergraph.
    void writeBestDerivations() {
        chartwright::writeBestDerivations(table_.graph(), pass_->goals,
                                          [this](ItemId item) { return bestArcs_[item]; });
    }

private:
    /// The witness of an item without constants is its id plus 2, and pairs have the highest bit set.
    static constexpr std::uint32_t noWitness = 0;
    static constexpr std::uint32_t noVariables = 1;

    bool keepsScores() const { return Observer::keepsTrace || !Observer::keepsForest || setup_->isBestFirst; }

    bool hasConstants(ItemId item) const {
        return item != none<ItemId> && log_->items[item].witness != noWitness;
    }

    std::uint32_t witnessOf(ItemId left, ItemId right) {
        const auto own = [&](ItemId item) {
            return hasConstants(item) ? log_->items[item].witness : indexOf(item) + 2;
        };
        const std::uint32_t first = own(left);
        const std::uint32_t second = right == none<ItemId> ? noVariables : own(right);
        if (first == noVariables || second == noVariables) {
            return std::max(first, second);
        }
        const auto fresh = static_cast<std::uint32_t>(witnesses_.size()) | 1U << 31U;
        return witnesses_.try_emplace(pairKey(first, second), fresh).first->second;
    }

    Outcome discover(SlotId slot, Part part, std::uint32_t witness, bool isLeaf) {
        // Arcs into one item tend to come in runs, which spares most of the hashing.
        LastItem& last = lastItems_[slot];
        if (last.part == part && witness == noWitness) {
            return {last.item};
        }
        const Outcome outcome = table_.intern(items_, {part, slot, witness});
        if (outcome.isNew) {
            log_->items.add({part, slot, isLeaf ? noVariables : witness});
        }
        last = {part, outcome.item};
        return outcome;
    }

    Outcome derive(SlotId slot, Part part, std::span<const ItemId> tails, double logWeight, RuleId rule,
                   std::uint32_t witness = noWitness) {
        budget_->tick(log_->items.size(), record_->graph.arcCount());
        ++arcsFound_;
        Outcome outcome = discover(slot, part, witness, tails.empty());
        const ArcId arc = table_.derive(outcome.item, tails, logWeight, rule);
        if (keepsScores()) {
            outcome = table_.relax(outcome, arc, table_.offerOf(tails, logWeight));
        }
        if (!Observer::keepsForest && outcome.isScored) {
            bestArcs_.resize(table_.size());
            bestArcs_[outcome.item] = {
                logWeight,
                {tails.empty() ? none<ItemId> : tails[0], tails.size() < 2 ? none<ItemId> : tails[1]},
                rule};
        }
        return outcome;
    }

    void addGoals(ItemId item, std::span<const double> leftLogWeights) {
        for (const double right : decomposition().finalWeights(partOf(item))) {
            for (const double left : leftLogWeights) {
                pass_->goals.push_back({item, logTimes(left, setup_->inputWeight(right))});
                if (passIndex_ + 1 == log_->passes.size()) {
                    table_.goal(pass_->goals.back());
                }
            }
        }
    }

    struct LastItem {
        Part part = noPart;
        ItemId item = none<ItemId>;
    };

    const IrtgSetup* setup_;
    IrtgLog* log_;
    std::uint32_t passIndex_;
    IrtgPass* pass_;
    Record* record_;
    const Budget* budget_;
    ItemTable<Observer> table_;
    std::optional<InputEnds> ends_;
    bool isAmbiguous_;

    IdVector<SymbolId, std::vector<double>> finalWeights_;
    boost::unordered_flat_map<WideKey, ItemId> items_;
    IdVector<SlotId, LastItem> lastItems_;
    IdVector<ItemId, BestArc> bestArcs_; ///< under Keep::best
    std::uint64_t arcsFound_ = 0;
    boost::unordered_flat_map<std::uint64_t, std::uint32_t> witnesses_;
    boost::unordered_flat_set<WideKey> completions_;
    boost::unordered_flat_set<std::pair<WideKey, Part>> rulesSeen_;
};

} // namespace chartwright
