// The items of the parsers with unification, and what they mean. The machinery that finds them is in
// machine.h.
#pragma once

#include "engine/deduction/run.h"
#include "engine/parsers/unification/grammar/functional_structure.h"
#include "engine/parsers/unification/parsing/dag_table.h"

namespace chartwright::unification {

enum class Role : std::uint8_t {
    word,
    call,          ///< a push-down automaton has called for a category
    active,        ///< a dotted rule
    constituent,   ///< for a push-down automaton, a return
    solution,      ///< a whole LFG parse, with its uncertain equations resolved
    extendedParse, ///< a whole parse, followed by empty arcs of a lattice
};

/// What is predicted of a constituent filters what is built, but does not flow into its label. So a dotted
/// rule has its structures twice: as its daughters alone make them, and as the parser works with them. The
/// roots of both are the mother and the daughters after the dot.
///
/// A push-down automaton has only the second. Further roots follow there, for what lies under the top.
struct Item {
    static constexpr std::uint32_t noDot = UINT32_MAX;

    /// A RuleId if there is a dot. Otherwise a SymbolId, which is none for the call ⊥.
    std::uint32_t what;
    std::uint32_t dot = noDot;
    Vertex start = 0;
    Vertex end = 0;
    DagId own = none<DagId>;
    DagId working = none<DagId>;
    /// The call whose PUSH began the derivation that this item stands for.
    ItemId context = none<ItemId>;
    Role role = Role::word;
    /// The tolerated clashes in it.
    std::uint8_t faults = 0;

    RuleId rule() const { return RuleId{what}; }
    SymbolId symbol() const { return SymbolId{what}; }
    bool operator==(const Item&) const = default;
};

/// How an item was first found.
struct Lineage {
    ArcId arc = none<ArcId>;
    /// A premise over the same words, if there is one.
    ItemId parent = none<ItemId>;
    /// The item that asked for its rule.
    ItemId caller = none<ItemId>;
    /// Counts the constituents of one category over one span, from 1. Needs Keep::trace.
    std::uint32_t ordinal = 0;
};

enum class Action : std::uint8_t {
    words,
    take, ///< an item leaves the agenda
    pred,
    scan,
    complete,
    corner, ///< bottom-up: a rule is begun from its first daughter
    empty,  ///< bottom-up: an empty rule
    call,
    select,
    publish,
    giveBack, ///< the POP of a return
    accept,
    sameTrees,
    finalEmptyArcs,
};

/// An inference to be tried.
struct Attempt {
    Action action;
    /// The item with the dot, or a call; and the word or constituent.
    ItemId left = none<ItemId>;
    ItemId right = none<ItemId>;
    RuleId rule = none<RuleId>;
    /// Where a rule is begun, if no item says so.
    Vertex at = 0;
};

/// What came of an attempt.
struct Event {
    enum class Fate : std::uint8_t {
        none, ///< the step is no attempt, or a limit cut it short
        clash,
        fresh,
        variant,  ///< of `result`
        subsumed, ///< by `result`
        defective,
    };

    Attempt attempt;
    Fate fate = Fate::none;
    ItemId result = none<ItemId>;
    /// The index of the item that was subsumed, or of the defects.
    std::uint32_t detail = 0;
};

/// A whole c-structure whose f-structure is not well-formed.
struct Rejection {
    ItemId item;
    Solutions solutions;
};

/// One of the two structures in a unification.
struct Operand {
    const Dag* dag;
    std::uint32_t root = 0;
    SymbolId category = none<SymbolId>;
    /// The rule that names its variables, and which of that rule's roots it is.
    RuleId rule = none<RuleId>;
    std::uint32_t rootInRule = 0;
    /// none if it is a rule's own category, or the start.
    ItemId item = none<ItemId>;
};

class UnificationRun : public Run {
public:
    const Task& task() const { return *task_; }
    /// The grammar's, with the words of the input as further atoms if it needs them.
    const Signature& signature() const { return *signature_; }
    bool isLfg() const { return signature_->notation() == Notation::lfg; }
    bool goesLeftwards() const { return goesLeftwards_; }
    const Item& item(ItemId item) const { return items_[item]; }
    const Lineage& lineage(ItemId item) const { return lineages_[item]; }
    const Dag& dag(DagId id) const { return dags_[id]; }
    /// What an item with a dot, or a call, waits for. none if that is nothing, or ⊥.
    SymbolId wantedBy(const Item& item) const;
    /// The call that an item of Earley's parser made, or for no item the first one.
    DagId callOf(ItemId item) const;
    bool isRestricted(ItemId item) const { return restricted_.contains(item); }

    /// If the run stopped at a spiral: its items, each grown from the one before.
    const std::vector<ItemId>& spiral() const { return spiral_; }
    const std::vector<Rejection>& rejections() const { return rejections_; }
    /// Needs Keep::trace.
    const Event& eventAt(StepNo step) const { return events_[step - 1]; }
    const Item& subsumedIn(const Event& event) const { return subsumed_[event.detail]; }

    /// The mother of an item, or its only structure. Nothing if it has none.
    std::optional<Operand> motherOf(ItemId item) const;
    /// What an attempt unifies: that which is asked for, and that which is offered. Nothing if it unifies
    /// nothing.
    std::optional<std::pair<Operand, Operand>> operandsOf(const Attempt& attempt) const;
    /// By the first arcs. Empty if it is huge.
    Derivation firstDerivationOf(ItemId item) const;

    /// The label of an item, whether or not it was kept.
    Phrase describe(const Item& item) const;
    /// For a push-down automaton: the symbol on top of the stack, and the one under it, which may be empty.
    Phrase topOf(const Item& item) const;
    Phrase underTopOf(const Item& item) const;

    std::vector<std::string> unknownWords() const override;
    ItemKind kindOf(ItemId item) const override;
    Phrase labelOf(ItemId item) const override;
    std::string categoryOf(ItemId item) const override;
    Spans spansOf(ItemId item) const override { return {{items_[item].start, items_[item].end}}; }
    std::vector<RuleId> rulesOf(ArcId arc) const override;
    Tree treeOf(const Derivation& derivation) const override;
    std::vector<NamedValue> valuesOf(const Tree& tree) const override;
    std::optional<Answers> answersOf(const Forest& forest, const Budget& budget) const override;
    std::vector<Counter> counters(StepNo stepNo) const override;
    std::string approximation() const override;
    std::unique_ptr<Narrator> narrator() const override;

protected:
    UnificationRun(std::shared_ptr<const Task> task, Lattice lattice);

    /// The symbol of a word of the input. If any word can be read, those that no rule has come after the
    /// backbone's.
    SymbolId symbolOfWord(std::string_view word) const;
    const std::string& textOfWord(SymbolId word) const;

    std::shared_ptr<const Task> task_;
    std::shared_ptr<const Signature> signature_;
    DagTable dags_;
    IdVector<ItemId, Item> items_;
    IdVector<ItemId, Lineage> lineages_;
    boost::unordered_flat_map<ItemId, DagId> calls_;
    boost::unordered_flat_set<ItemId> restricted_;
    std::vector<ItemId> spiral_;
    std::vector<Rejection> rejections_;
    std::vector<Event> events_;
    std::vector<Item> subsumed_;
    /// The steps at which a unification failed. Without a trace there is only their number.
    std::vector<StepNo> clashSteps_;
    std::uint64_t clashes_ = 0;
    /// The items that subsumption left out together with their trees.
    std::size_t dropped_ = 0;
    /// True if the words join the agenda one at a time, from the last to the first.
    bool goesLeftwards_ = false;

private:
    Operand daughterOf(ItemId item) const;
    ItemId unextended(ItemId item) const;

    // In run_names.cpp.
    Phrase describeDotted(RuleId rule, std::uint32_t dot, DagId dag, std::uint32_t firstRoot = 0) const;
    std::string textOfCategory(SymbolId symbol, DagId dag, std::uint32_t root, RuleId rule,
                               std::size_t longest) const;
};

InferenceId inferenceOf(Action action);
inline std::string nameOf(Action action) {
    return inferenceOf(action)->name;
}

} // namespace chartwright::unification
