// What the runs of all context-free parsers share: their items are edges over the input.
#pragma once

#include "engine/deduction/parts/input_ends.h"
#include "engine/deduction/run.h"
#include "engine/grammar/cfg.h"

#include <boost/unordered/unordered_flat_map.hpp>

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

/// The label of a whole parse with empty arcs of the input after it.
inline constexpr Label extendedParse = none<Label>;

constexpr bool isDotted(Label label) {
    return isActive(label) && label != extendedParse;
}

/// The grammar, and the options that all these parsers have.
struct CfgTask {
    std::shared_ptr<const Cfg> grammar;
    SymbolId goal;
    Scoring scoring;

    bool isParse(const Edge& edge) const {
        return edge.label == passive(goal) && edge.start == Lattice::start;
    }
    double ruleWeight(RuleId rule) const { return logWeightOf(grammar->rule(rule).weight, scoring); }
};

class Options;
/// From --start and --score. The grammar must be a Cfg.
CfgTask cfgTaskOf(const std::shared_ptr<const Grammar>& grammar, const Options& options);

class EdgeRun : public Run {
public:
    /// A Step::kind besides those of each parser.
    static constexpr std::uint16_t finalEmptyArcsStep = UINT16_MAX;

    const CfgTask& task() const { return task_; }
    const Cfg& cfg() const { return *task_.grammar; }
    const Edge& edge(ItemId item) const { return edges_[item]; }

    std::vector<std::string> unknownWords() const final;
    ItemKind kindOf(ItemId item) const final;
    Phrase labelOf(ItemId item) const final;
    Spans spansOf(ItemId item) const final { return {{edges_[item].start, edges_[item].end}}; }
    std::vector<RuleId> rulesOf(ArcId arc) const final;
    Tree treeOf(const Derivation& derivation) const final;

protected:
    EdgeRun(CfgTask task, Lattice lattice);

    virtual Phrase describeActive(Label label) const = 0;
    /// For an arc into a constituent or a dotted rule. By default that is the rule which the arc completes.
    virtual std::vector<RuleId> rulesOfOwn(ArcId arc) const { return Run::rulesOf(arc); }

    void addEdge(Edge edge) { edges_.add(edge); }
    std::vector<Reading> readings() const {
        return scoredReadingsOf(lattice(), cfgVocabularyOf(cfg()), scoring());
    }
    /// InputEnds::followEmptyArcs, for a table of this run's edges.
    template <class Table>
    bool followFinalEmptyArcs(InputEnds& ends, Table& table) {
        const auto endOf = [this](ItemId item) {
            const Edge& own = edges_[item];
            return task_.isParse(own) || own.label == extendedParse ? std::optional(own.end) : std::nullopt;
        };
        boost::unordered_flat_map<Vertex, ItemId> extended;
        const auto extend = [&](ItemId /*tail*/, Vertex end) {
            const Outcome outcome = table.intern(extended, end);
            if (outcome.isNew) {
                addEdge({extendedParse, Lattice::start, end});
                for (const double logWeight : ends.weightsAt(end)) {
                    table.goal({outcome.item, logWeight});
                }
            }
            return outcome;
        };
        return ends.followEmptyArcs(
            table, budget(), endOf, [&] { table.step(finalEmptyArcsStep, true); }, extend);
    }

private:
    template <class Observer>
    friend class EdgeTable;

    CfgTask task_;
    IdVector<ItemId, Edge> edges_;
};

} // namespace chartwright
