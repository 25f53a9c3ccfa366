// A lattice as a parser needs it: in the grammar's words, with wildcards and empty arcs resolved.
//
// Every path is (ε* word)* ε* in just one way. So the empty arcs before a word count as a part of that word,
// and those after the last word are its *final empty arcs*. Both become unary arcs of the hypergraph, which
// keeps counts, sums and n-best lists exact even where empty arcs form cycles.
#pragma once

#include "engine/grammar/input/lattice.h"

#include <functional>
#include <optional>

namespace chartwright {

/// One way to derive word[from,to]: by an arc with that word, or by an empty arc to `via` and word[via,to].
struct Reading {
    SymbolId word; ///< the grammar's
    Vertex from;
    Vertex to;
    double logWeight;
    std::optional<Vertex> via;
};

struct Vocabulary {
    /// none<SymbolId> for a word that the grammar lacks.
    std::function<SymbolId(std::string_view)> find;
    /// What a wildcard stands for.
    std::function<std::vector<SymbolId>()> all;
};

/// A reading comes after those of word[via,to] that make its best score, unless a weight is above 1. Throws
/// LimitReached if there are absurdly many.
std::vector<Reading> readingsOf(const Lattice& lattice, const Vocabulary& vocabulary);

/// The words of the lattice that `find` does not know, each once.
std::vector<std::string> unknownWordsOf(const Lattice& lattice,
                                        const std::function<SymbolId(const std::string&)>& find);

/// The empty arcs from which empty arcs alone lead to a final vertex, grouped by where they start.
Groups<VertexId, Lattice::Arc> finalEmptyArcsOf(const Lattice& lattice);

} // namespace chartwright
