// The items of the intersection algorithms, and what a traced run notes besides them. The algorithms
// themselves are in naive_machine.h, sibling_machine.h and top_down_machine.h.
//
// An item is a slot with a state of the decomposition automaton. The chart is packed: a rule of the chart is
// an arc into a constituent together with the arcs of the partial items below it, one for each operation in
// the rule's image. Tails stand in the order of the image.
#pragma once

#include "engine/forest/forest.h"
#include "engine/parsers/irtg/intersection/irtg_pass.h"

namespace chartwright {

enum class IrtgStep {
    filter,         ///< the rules with a constant that the input lacks are set aside
    constants,      ///< the constants get their states
    pop,            ///< an item leaves the agenda
    lookup,         ///< naive: the inverse homomorphism is asked about one tuple of children
    enter,          ///< sibling: a state enters the sibling-finder above a node of an image
    call,           ///< top-down: expand(X) begins
    join,           ///< top-down: a rule of the inverse homomorphism meets the partners of its children
    revisit,        ///< top-down: a late partner goes to the rules that were tried without it
    leave,          ///< top-down: expand(X) returns
    finalEmptyArcs, ///< empty arcs of a lattice lead from a parse to a final vertex
    handOver,       ///< the chart becomes the left automaton for the next input
    rescore,        ///< the best scores are read off the finished chart
};

namespace intersection {
inline const Inference filter{"filter"};
inline const Inference constants{"constants"};
inline const Inference pop{"pop"};
inline const Inference lookup{"lookup"};
inline const Inference siblingLookup{"sibling lookup"};
inline const Inference passUpwards{"pass upwards"};
inline const Inference complete{"complete"};
inline const Inference expand{"expand"};
inline const Inference partners{"partners"};
inline const Inference latePartner{"late partner"};
inline const Inference leave{"return"};
inline const Inference nextInput{"next input"};
inline const Inference bestScores{"best scores"};
} // namespace intersection

struct Slot {
    enum class Kind : std::uint8_t {
        state,
        constant,
        subterm,
        extendedParse, ///< a final state, followed by empty arcs
    };

    Kind kind;
    /// For a subterm: true if it stands for the like subterms of other rules, too.
    bool isShared;
    std::uint32_t pass;
    /// A SymbolId, an OperationId or a TransitionId.
    std::uint32_t index;
    std::uint32_t node; ///< of a subterm, in its transition's image
};

struct IrtgItem {
    Part part;
    SlotId slot;
    /// See IrtgChart::combine.
    std::uint32_t witness;
};

struct IrtgLog {
    static constexpr std::uint32_t noCall = UINT32_MAX;
    /// These keep a recording within about 1 GB.
    static constexpr std::size_t maxEvents = 8'000'000;
    static constexpr std::size_t maxRules = 1'000'000;

    /// What a step was about. Which members count depends on its kind.
    struct Event {
        TransitionId transition = none<TransitionId>;
        std::uint32_t node = 0;  ///< in the transition's image; for a lookup, the offset in `tuples`
        std::uint32_t count = 0; ///< of uses (pop), siblings (enter), labels (join) or rules (revisit)
        std::uint32_t call = noCall;
        Part parent = noPart;
        Part left = noPart;
        Part right = noPart;
        /// Lookups up to and including this step.
        std::uint32_t tried = 0;
        std::uint32_t found = 0;
    };

    struct Call {
        Part part;
        std::uint32_t caller;
    };

    /// A rule of a decomposition automaton, when it was first met.
    struct Rule {
        Part parent;
        Part left;
        Part right;
        OperationId operation;
        StepNo step;
    };

    std::vector<IrtgPass> passes;
    IdVector<SlotId, Slot> slotTable;
    IdVector<ItemId, IrtgItem> items;
    /// Lookups, and those of them that found something.
    std::uint64_t tried = 0;
    std::uint64_t found = 0;

    // The rest needs Keep::trace.

    std::vector<Event> events; ///< one for each step
    std::vector<ItemId> tuples;
    std::vector<Call> calls;
    std::vector<Rule> rules;
    /// By pass and transition, the steps at which a state entered one of its sibling-finders.
    boost::unordered_flat_map<std::uint64_t, std::vector<StepNo>> entries;
    /// For a top-down join below the root of an image: by its step, the step of the join before it in the
    /// same subterm and state. For any join: the last such steps for its two children, or 0.
    struct Links {
        StepNo earlier = 0;
        std::array<StepNo, 2> below{};
    };
    boost::unordered_flat_map<StepNo, Links> links;
};

class IrtgRun : public Run {
public:
    const IrtgSetup& setup() const { return *setup_; }
    const Irtg& irtg() const { return *setup_->irtg; }
    const IrtgLog& log() const { return log_; }
    const Slot& slotOf(ItemId item) const { return log_.slotTable[log_.items[item].slot]; }
    Part partOf(ItemId item) const { return log_.items[item].part; }
    const IrtgPass& passOf(ItemId item) const { return log_.passes[slotOf(item).pass]; }
    /// The index of the pass that is at work at a step.
    std::size_t passAt(StepNo stepNo) const;
    /// The input of a pass, as it was given.
    const Input& inputOf(std::size_t pass) const { return inputs_[pass]; }
    /// What the item stands for in the input of a pass; noPart if nothing.
    Part partIn(std::size_t pass, ItemId item) const;
    IrtgStep kindOfStep(StepNo step) const { return static_cast<IrtgStep>(trace().step(step).kind); }
    const IrtgLog::Event& eventAt(StepNo step) const { return log_.events[step - 1]; }

    /// `[1,4]`
    static std::string describe(const IrtgPass& pass, Part part);
    /// With the spans of the earlier inputs, if there are any.
    Phrase describe(const IrtgPass& pass, SymbolId state) const;
    /// `VP → r4(VP, NP)`
    Phrase describe(const IrtgPass& pass, TransitionId transition) const;
    /// `*(on, NP)`: a subterm of an image, with the children's states for the variables or, if
    /// `withVariables`, with ?1, ?2 and so on. What lies deep is left out.
    Phrase describe(const IrtgPass& pass, TransitionId transition, std::uint32_t node,
                    bool withVariables) const;

    /// A rule of the chart.
    struct ChartRule {
        std::vector<ItemId> children;
        double logWeight;
        ArcId newestArc;
    };
    /// Unpacks the rules that an arc into a constituent stands for, using the first `arcCount` arcs, until
    /// `take` returns false.
    void unpack(ArcId arc, const Forest& forest, std::size_t arcCount,
                const std::function<bool(const ChartRule&)>& take) const;
    /// The tree of labels, also for a context-free grammar.
    Tree derivationTree(const Derivation& whole) const;

    std::vector<std::string> unknownWords() const override;
    ItemKind kindOf(ItemId item) const override;
    Phrase labelOf(ItemId item) const override;
    Spans spansOf(ItemId item) const override;
    Phrase nameOf(ItemId item) const override;
    std::vector<RuleId> rulesOf(ArcId arc) const override;
    Tree treeOf(const Derivation& derivation) const override;
    std::vector<NamedValue> valuesOf(const Tree& tree) const override;
    std::vector<Counter> counters(StepNo stepNo) const override;
    std::unique_ptr<Narrator> narrator() const override;

    /// One for each side of the setup. Throws Error if the input is malformed.
    struct Inputs {
        Inputs(const IrtgSetup& setup, const Input& input);
        std::vector<Input> given;
        std::vector<IrtgPass> passes;
    };

protected:
    IrtgRun(std::shared_ptr<const IrtgSetup> setup, Inputs inputs);

    IrtgLog& writableLog() { return log_; }
    /// The useful part of a finished pass's chart.
    TreeAutomaton chartAsAutomaton(const IrtgPass& pass) const;

private:
    bool isContextFree() const { return grammar().formalism() == Formalism::contextFree; }
    /// The item of the pass before that a constituent refines; none in the first pass.
    ItemId earlierOf(ItemId item) const;
    /// Extended parses are a chain above the true root.
    Derivation withoutFinalEmptyArcs(Derivation derivation) const;
    /// The goals, with an extended parse replaced by its parses, once for each way through the empty arcs.
    /// Throws LimitReached if there are infinitely many ways.
    std::vector<Goal> unextendedParses(const Forest& forest) const;
    Phrase describeDotted(const Slot& slot) const;
    /// Turns children in the order of the image into children in the order of the rule.
    template <class T>
    std::vector<T> inRuleOrder(const std::vector<T>& children, ArcId arc) const;

    std::shared_ptr<const IrtgSetup> setup_;
    std::vector<Input> inputs_;
    IrtgLog log_;
    /// The last pass whose input has words in an order. These are the run's lattice and the forest's leaves.
    std::size_t spanPass_ = 0;
};

} // namespace chartwright
