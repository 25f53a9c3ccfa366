// What a parser has found: its hypergraph and trace, and what their items and arcs mean.
#pragma once

#include "engine/core/scoring.h"
#include "engine/deduction/observer.h"
#include "engine/forest/derivation.h"
#include "engine/forest/tree.h"
#include "engine/grammar/grammar.h"
#include "engine/grammar/input/lattice.h"

#include <boost/container/small_vector.hpp>

#include <memory>

namespace chartwright {

enum class ItemKind {
    word,        ///< a leaf of a tree
    empty,       ///< ε; it leaves no trace in a tree
    constituent, ///< an inner node of a tree
    partial,     ///< an active edge or other helper; in a tree its children take its place
};

struct Span {
    Vertex start;
    Vertex end;
    auto operator<=>(const Span&) const = default;
};

using Spans = boost::container::small_vector<Span, 2>;

/// "2,5", or "0,1; 3,4" for several, by the names that the vertices have in the lattice.
std::string nameOfSpans(const Lattice& lattice, const Spans& spans);

/// What a derivation comes to under one interpretation of a synchronous grammar.
struct NamedValue {
    std::string name;
    std::optional<std::string> text;
    std::string whyNone;
};

/// To the hypergraph an item is only a number. Each family of parsers derives from this to say what it means.
class ItemGraph {
public:
    ItemGraph(const ItemGraph&) = delete;
    ItemGraph& operator=(const ItemGraph&) = delete;
    virtual ~ItemGraph() = default;

    const Hypergraph& graph() const { return record_.graph; }
    const Trace& trace() const { return record_.trace; }
    std::uint64_t stepCount() const { return record_.steps; }
    const Grammar& grammar() const { return *grammar_; }
    const std::shared_ptr<const Grammar>& sharedGrammar() const { return grammar_; }
    const Lattice& lattice() const { return lattice_; }
    Scoring scoring() const { return scoring_; }
    /// False if all scores are 1, and not worth showing.
    bool isWeighted() const { return weighted_; }

    virtual ItemKind kindOf(ItemId item) const = 0;
    /// `NP`, or `VP → V • NP`.
    virtual Phrase labelOf(ItemId item) const = 0;
    /// The label without its features, if it has any.
    virtual std::string categoryOf(ItemId item) const { return labelOf(item).bareText(); }
    /// The parts of the lattice that the item covers, from left to right. There may be none.
    virtual Spans spansOf(ItemId item) const = 0;
    /// The label, with the spans as its index.
    virtual Phrase nameOf(ItemId item) const;
    /// The user's rules that an arc applies, or that its head is on the way to.
    virtual std::vector<RuleId> rulesOf(ArcId arc) const;
    virtual Tree treeOf(const Derivation& derivation) const;
    /// For the tree of a whole parse.
    virtual std::vector<NamedValue> valuesOf(const Tree& /*tree*/) const { return {}; }

protected:
    ItemGraph(std::shared_ptr<const Grammar> grammar, Lattice lattice, Scoring scoring);

    Record& record() { return record_; }
    const Record& record() const { return record_; }

private:
    std::shared_ptr<const Grammar> grammar_;
    Lattice lattice_;
    Scoring scoring_;
    bool weighted_;
    Record record_;
};

} // namespace chartwright
