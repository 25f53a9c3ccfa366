// The items of an MCFG parser, each a symbol with a tuple of spans, and the arcs between them.
#pragma once

#include "engine/deduction/parts/lattice_input.h"
#include "engine/parsers/mcfg/tuple_grammar.h"

#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright {

/// It reports to the run's record. Besides its score, an item has the weights that the context-free
/// approximation gives the components of its best derivation: its shares.
class TupleChart {
public:
    /// The symbol of a whole parse with empty arcs of the input after it.
    static constexpr SymbolId trail = none<SymbolId>;

    struct Outcome {
        ItemId item;
        ArcId arc;
        bool isNewArc;
        /// True if this is the item's first score, or a better one.
        bool isScored;
    };

    /// All three must outlive the chart. With Keep::best, only arcs that give a better score are kept.
    TupleChart(const TupleGrammar& grammar, const Lattice& lattice, Record& record, Keep keep);
    TupleChart(const TupleChart&) = delete;
    TupleChart& operator=(const TupleChart&) = delete;
    ~TupleChart() = default;

    const TupleGrammar& grammar() const { return *grammar_; }
    const Lattice& lattice() const { return *lattice_; }
    const Hypergraph& graph() const { return record_->graph; }
    bool traces() const { return keep_ == Keep::trace; }
    /// With the weights that the scoring asks for, and with ε at every vertex if a rule needs it.
    std::span<const Reading> readings() const { return readings_; }
    double latticeWeight(double logWeight) const { return latticeWeightOf(logWeight, grammar_->scoring()); }
    /// True if the grammar or the lattice has a weight above 1.
    bool hasGain() const { return hasGain_; }

    /// A number past the grammar's symbols is for the parser's own items.
    SymbolId symbolOf(ItemId item) const { return items_[item].symbol; }
    std::span<const Span> spansOf(ItemId item) const {
        return {spans_.data() + items_[item].firstSpan, items_[item].spanCount};
    }
    const double* sharesOf(ItemId item) const { return shares_.data() + items_[item].firstSpan; }
    double logScore(ItemId item) const { return items_[item].logScore; }
    /// How the arc composes its head; null for the arcs of words and trails.
    const TupleRule* ruleOf(ArcId arc) const { return arcRules_[arc]; }

    template <class Kind>
    void step(Kind kind, bool major, ItemId item = none<ItemId>, std::uint32_t detail = 0) {
        report([&](auto observer) { observer.step(kind, major, item, detail); });
    }
    /// Says what the open step is about, where that is not known at its start.
    void stepIsAbout(ItemId item, std::uint32_t detail);

    void addWords();
    /// The spans that a rule gives its head. False if the children do not fit together.
    bool compose(const TupleRule& rule, std::span<const ItemId> children, Spans& spans) const;
    /// For a binary rule whose children fit.
    Outcome derive(const TupleRule& rule, std::span<const ItemId> children, const Spans& spans,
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

    /// The parses from whose end empty arcs lead to a final vertex.
    std::vector<ItemId> parsesWithTrails() const;
    void addTrails(std::vector<ItemId> parses);

private:
    struct Item {
        double logScore;
        SymbolId symbol;
        std::uint32_t firstSpan;
        std::uint32_t spanCount : 31;
        std::uint32_t isFinished : 1;
    };

    /// Items are the same if their symbols and spans are.
    struct Likeness {
        const TupleChart* chart;
        std::size_t operator()(ItemId item) const;
        bool operator()(ItemId a, ItemId b) const;
    };

    using ArcKey = std::tuple<const TupleRule*, ItemId, ItemId>;

    template <class Report>
    void report(Report what) {
        traces() ? what(Observer<Keep::trace>(*record_)) : what(Observer<Keep::forest>(*record_));
    }

    ItemId append(SymbolId symbol, std::span<const Span> spans);
    std::pair<ItemId, bool> discover(SymbolId symbol, std::span<const Span> spans);
    ArcId addArc(ItemId head, std::span<const ItemId> tails, double logWeight, const TupleRule* rule);
    double offerOf(std::span<const ItemId> tails, double logWeight) const;
    void score(ItemId item, ArcId arc, double logScore);
    bool isParse(ItemId item) const;

    const TupleGrammar* grammar_;
    const Lattice* lattice_;
    Record* record_;
    Keep keep_;
    bool hasGain_;
    std::vector<Reading> readings_;
    std::vector<std::uint32_t> ranks_;
    Groups<VertexId, double> finals_;

    IdVector<ItemId, Item> items_;
    std::vector<Span> spans_;
    std::vector<double> shares_;
    IdVector<ArcId, const TupleRule*> arcRules_;
    boost::unordered_flat_set<ItemId, Likeness, Likeness> known_;
    std::optional<boost::unordered_flat_map<ArcKey, ArcId>> knownArcs_;
};

} // namespace chartwright
