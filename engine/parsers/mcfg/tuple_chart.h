// The items of an MCFG parser, each a symbol with a tuple of spans, and the arcs between them.
#pragma once

#include "engine/deduction/item_graph.h"
#include "engine/deduction/parts/input_ends.h"
#include "engine/parsers/mcfg/tuple_grammar.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright {

/// It reports to the run's record. Besides its score, an item has the weights that the context-free
/// approximation gives the components of its best derivation: its shares.
class TupleChart {
public:
    /// The symbol of a whole parse with empty arcs of the input after it.
    static constexpr SymbolId extendedParse = none<SymbolId>;

    struct Derived : Outcome {
        ArcId arc = none<ArcId>;
    };

    /// All three must outlive the chart. With Keep::best, only arcs that give a better score are kept.
    TupleChart(const TupleGrammar& grammar, const Lattice& lattice, Record& record, Keep keep);
    TupleChart(const TupleChart&) = delete;
    TupleChart& operator=(const TupleChart&) = delete;
    ~TupleChart() = default;

    const TupleGrammar& grammar() const { return *grammar_; }
    const Lattice& lattice() const { return *lattice_; }
    const Hypergraph& graph() const { return record_->graph; }
    bool traces() const { return table_.traces(); }
    /// With the weights that the scoring asks for, and with ε at every vertex if a rule needs it.
    std::span<const Reading> readings() const { return readings_; }
    double latticeWeight(double logWeight) const { return latticeWeightOf(logWeight, grammar_->scoring()); }
    /// True if the grammar or the lattice has a weight above 1.
    bool hasGain() const { return hasGain_; }

    /// A number past the grammar's symbols is for the parser's own items.
    SymbolId symbolOf(ItemId item) const { return table_[item].symbol; }
    std::span<const Span> spansOf(ItemId item) const {
        return {spans_.data() + table_[item].firstSpan, table_[item].spanCount};
    }
    const double* sharesOf(ItemId item) const { return shares_.data() + table_[item].firstSpan; }
    double logScore(ItemId item) const { return table_.logScore(item); }
    /// How the arc composes its head; null for the arcs of words and of extended parses.
    const TupleRule* ruleOf(ArcId arc) const { return arcRules_[arc]; }

    template <class Kind>
    void step(Kind kind, bool major, ItemId item = none<ItemId>, std::uint32_t detail = 0) {
        table_.step(kind, major, item, detail);
    }
    /// Says what the open step is about, where that is not known at its start.
    void stepIsAbout(ItemId item, std::uint32_t detail);

    void addWords();
    /// The spans that a rule gives its head. False if the children do not fit together.
    bool compose(const TupleRule& rule, std::span<const ItemId> children, Spans& spans) const;
    /// For a binary rule whose children fit.
    Derived derive(const TupleRule& rule, std::span<const ItemId> children, const Spans& spans,
                   bool mayImproveFinished);
    /// From now on the same arc may be derived more than once.
    void expectRepeats();
    /// False if deriving this arc would change nothing.
    bool isNews(const TupleRule& rule, std::span<const ItemId> children) const;
    /// A finished item that no other is taken for, with one arc. The rule, if any, must outlive the chart.
    ItemId addApart(SymbolId symbol, std::span<const Span> spans, std::span<const ItemId> tails,
                    double logWeight, const TupleRule* rule);
    void addGoal(Goal goal) { record_->graph.addGoal(goal); }
    void finish(ItemId item);

    /// InputEnds::followEmptyArcs, in a step of this kind.
    bool followFinalEmptyArcs(std::uint16_t kind, const Budget& budget);

private:
    struct Item {
        SymbolId symbol;
        std::uint32_t firstSpan;
        std::uint32_t spanCount : 31;
        std::uint32_t isFinished : 1;
    };

    struct Content {
        SymbolId symbol;
        std::span<const Span> spans;
    };

    /// Items are the same if their symbols and spans are. The set holds only their ids.
    struct Likeness {
        using is_transparent = void;

        const TupleChart* chart;
        std::size_t operator()(const Content& content) const;
        std::size_t operator()(ItemId item) const { return (*this)(chart->contentOf(item)); }
        bool operator()(const Content& a, ItemId b) const;
        bool operator()(ItemId a, ItemId b) const { return (*this)(chart->contentOf(a), b); }
    };

    using ArcKey = std::tuple<const TupleRule*, ItemId, ItemId>;

    Content contentOf(ItemId item) const { return {symbolOf(item), spansOf(item)}; }

    ItemId append(SymbolId symbol, std::span<const Span> spans);
    Outcome discover(SymbolId symbol, std::span<const Span> spans);
    ArcId addArc(ItemId head, std::span<const ItemId> tails, double logWeight, const TupleRule* rule);

    void score(ItemId item, ArcId arc, double logScore);
    bool isParse(ItemId item) const;

    const TupleGrammar* grammar_;
    const Lattice* lattice_;
    Record* record_;
    Keep keep_;
    bool hasGain_;
    std::vector<Reading> readings_;
    std::vector<std::uint32_t> ranks_;
    InputEnds ends_;

    ItemTable<SwitchedObserver, Item> table_;
    std::vector<Span> spans_;
    std::vector<double> shares_;
    IdVector<ArcId, const TupleRule*> arcRules_;
    boost::unordered_flat_set<ItemId, Likeness, Likeness> known_;
    std::optional<boost::unordered_flat_map<ArcKey, ArcId>> knownArcs_;
};

} // namespace chartwright
