// What the runs of all context-free parsers share: their items are edges over the input.
#pragma once

#include "engine/deduction/parts/lattice_input.h"
#include "engine/deduction/run.h"
#include "engine/grammar/cfg.h"

namespace chartwright {

/// A passive edge is labelled with a symbol. What the label of an active one means is up to the parser.
enum class Label : std::uint32_t {};

struct Edge {
    Label label;
    Vertex start;
    Vertex end;
};

inline constexpr std::uint32_t activeFlag = 1U << 31U;

constexpr Label passive(SymbolId symbol) {
    return Label{indexOf(symbol)};
}
template <Identifier State>
constexpr Label active(State state) {
    return Label{indexOf(state) | activeFlag};
}
constexpr bool isActive(Label label) {
    return (indexOf(label) & activeFlag) != 0;
}
constexpr SymbolId symbolOf(Label label) {
    return SymbolId{indexOf(label)};
}
template <Identifier State>
constexpr State stateOf(Label label) {
    return State{indexOf(label) & ~activeFlag};
}

/// The grammar, and the options that all these parsers have.
struct CfgTask {
    std::shared_ptr<const Cfg> grammar;
    SymbolId goal;
    Scoring scoring;

    double latticeWeight(double logWeight) const { return latticeWeightOf(logWeight, scoring); }
    double ruleWeight(RuleId rule) const { return logWeightOf(grammar->rule(rule).weight, scoring); }
};

class Options;
/// From --start and --score. The grammar must be a Cfg.
CfgTask cfgTaskOf(const std::shared_ptr<const Grammar>& grammar, const Options& options);

class EdgeRun : public Run {
public:
    /// The label of a whole parse with empty arcs of the input after it.
    static constexpr Label trail = none<Label>;

    const CfgTask& task() const { return task_; }
    const Cfg& cfg() const { return *task_.grammar; }
    const Edge& edge(ItemId item) const { return edges_[item]; }

    std::vector<std::string> unknownWords() const final;
    ItemKind kindOf(ItemId item) const final;
    Phrase labelOf(ItemId item) const final;
    Spans spansOf(ItemId item) const final { return {{edges_[item].start, edges_[item].end}}; }
    std::vector<RuleId> rulesOf(ArcId arc) const final;
    Tree treeOf(const Derivation& derivation) const final;
    Narration narrate(StepNo step) const final;

protected:
    EdgeRun(CfgTask task, Lattice lattice);

    virtual Phrase describeActive(Label label) const = 0;
    /// The next two are not asked about trails.
    virtual std::vector<RuleId> rulesOfOwn(ArcId arc) const = 0;
    virtual Narration narrateOwn(StepNo step) const = 0;

    void addEdge(Edge edge) { edges_.add(edge); }
    std::vector<Reading> readings() const {
        return scoredReadingsOf(lattice(), cfgVocabularyOf(cfg()), scoring());
    }
    /// To be called when nothing else is left to do. Takes a step, and says so, if empty arcs lead from the
    /// end of a parse to a final vertex.
    template <class Observer>
    bool followTrails(Observer& observer);

    /// The step's new words: "'a'[0,1], 'b'[1,2] and 3 more".
    Phrase wordsDiscoveredIn(StepNo step) const;
    /// For a step that discovers all the words.
    Narration narrateWords(StepNo step) const;
    /// What the step's arc did for its head, if that was known before: a better score, or just another way.
    std::optional<Phrase> tellOfRival(ItemId item, StepNo step) const;

private:
    template <class Observer>
    friend class EdgeTable;

    static constexpr std::uint16_t trailStep = UINT16_MAX;

    CfgTask task_;
    IdVector<ItemId, Edge> edges_;
    bool trailsFollowed_ = false;
};

} // namespace chartwright
