// What the parsers with unification have in common: the agenda, the test for redundant items, the check for
// spirals, and the acceptance of whole parses. Each attempt at an inference is one step, also if it fails.
#pragma once

#include "engine/deduction/parts/input_ends.h"
#include "engine/deduction/parts/junction.h"
#include "engine/grammar/input/input.h"
#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {

class Machine : public UnificationRun {
public:
    bool advance(std::size_t steps) final;

protected:
    /// How an item is derived.
    struct Way {
        ItemId left = none<ItemId>;
        ItemId right = none<ItemId>;
        double logWeight = 0;
        /// The rule that it completes.
        RuleId rule = none<RuleId>;
        /// The item that asked for it. Without one, it has the caller of `left`.
        ItemId caller = none<ItemId>;
    };

    Machine(std::shared_ptr<const Task> task, const Input& input, Keep keep);

    /// Called once the words are items.
    virtual void begin() = 0;
    /// Plans the attempts that follow from an item that has left the agenda.
    virtual void take(ItemId item) = 0;
    /// Calls derive(), unless unification fails.
    virtual void perform(const Attempt& attempt) = 0;
    /// False if moving this dot is sure to lead nowhere, so that it is not even tried.
    virtual bool isPromising(const Attempt& /*attempt*/) { return true; }
    /// Called when nothing is left to do. Returns whether it has found more.
    virtual bool resume() { return false; }

    void plan(const Attempt& attempt) { planned_.push(attempt); }
    /// For an attempt to move a dot. If no trace is kept, one that fails the quick check is only counted.
    void plan(const Attempt& attempt, DagId rule, DagId found) {
        if (found == none<DagId> || dags_.mayAdvance(rule, found)) {
            if (isPromising(attempt)) {
                plan(attempt);
            }
        } else if (table_.traces()) {
            plan(attempt);
        } else {
            ++record().steps;
            ++clashes_;
        }
    }
    void enqueue(ItemId item) { agenda_.push(item); }
    /// For a parser that does not put the words on its agenda.
    void finishWords();
    /// Returns the item that stands for it from now on: itself, a variant or one that subsumes it. An item
    /// without premises gets one arc, however often it is asked for.
    ItemId derive(const Item& item, const Way& way);

    /// Both plan `action` for each pair that is new. A place is a vertex, or anything else that a parser
    /// likes.
    void wait(ItemId item, std::uint32_t place, SymbolId symbol, Action action);
    void offer(ItemId item, std::uint32_t place, SymbolId symbol, Action action);
    std::span<const ItemId> offeredAt(std::uint32_t place, SymbolId symbol) const;
    std::span<const ItemId> wordsFrom(Vertex at) const { return wordsFrom_[at]; }
    bool isWordAt(SymbolId word, Vertex at) const;
    /// For an item that waits for a word.
    void planScans(ItemId item, SymbolId word);
    /// False if the task looks ahead, and the rule begins with a word that does not come next.
    bool mayBegin(RuleId rule, Vertex at) const;
    /// Plans to accept the constituent, if it is of the start category and spans the input.
    void planAccepting(ItemId item);
    /// Φ: the call as it is made. `earlier` has the calls of its kind that led to it, without reading a word.
    DagId restricted(ItemId caller, DagId call, std::span<const DagId> earlier);

private:
    struct ItemHash {
        using is_avalanching = void;
        std::size_t operator()(const Item& item) const;
    };

    void planMove(Action action, ItemId waiting, ItemId found) {
        plan({action, waiting, found}, items_[waiting].working, items_[found].own);
    }
    bool stepOnce();
    void open(const Attempt& attempt);
    void readWords();
    void attempt(const Attempt& attempt);

    // In machine_items.cpp, with derive and restricted.
    ItemId discover(const Item& item);
    void addArc(ItemId head, std::span<const ItemId> tails, double logWeight, RuleId rule);
    Outcome noteNextArc(ItemId head);
    bool isFirstSeed(ItemId item, const Way& way);
    /// Null if the item is not tested by subsumption.
    std::vector<ItemId>* rivalsOf(const Item& item);
    bool subsumes(const Item& general, const Item& specific) const;
    void watchForSpiral(ItemId item);
    [[noreturn]] void stopAtSpiral() const;

    // In machine_goals.cpp, with planAccepting.
    void accept(ItemId item);
    void addGoals(ItemId item);
    /// Takes a step, and says so, if there are final empty arcs to follow or trees to merge.
    bool conclude();
    bool followFinalEmptyArcs();
    bool mergeSameTrees();

    ItemTable<SwitchedObserver> table_;
    std::vector<Reading> readings_;
    InputEnds ends_;
    std::vector<std::vector<ItemId>> wordsFrom_;

    Agenda<ByArrival> agenda_;
    InferenceQueue<Attempt> planned_;
    Event event_{};
    bool treesMerged_ = false;

    boost::unordered_flat_map<Item, ItemId, ItemHash> known_;
    boost::unordered_flat_map<Item, std::vector<ItemId>, ItemHash> rivals_;
    /// By an item without its structures.
    boost::unordered_flat_map<Item, std::size_t, ItemHash> growth_;
    boost::unordered_flat_map<Item, std::uint32_t, ItemHash> ordinals_;
    boost::unordered_flat_map<std::uint64_t, Junction<>> junctions_;
    boost::unordered_flat_set<std::uint64_t> emptySeeds_;
    boost::unordered_flat_set<ItemId> accepted_;
};

/// The loop of a Machine, with an algorithm's own lines before it and in it.
Pseudocode machineCode(const Pseudocode& before, const Pseudocode& inside);

} // namespace chartwright::unification
