// What the algebras of strings have in common: constants are words, and states are made of spans.
#pragma once

#include "engine/grammar/input/readings.h"
#include "engine/parsers/irtg/algebra.h"

namespace chartwright {

class WordAlgebra : public Algebra {
public:
    /// Null if the operation is no word.
    const std::string* wordOf(OperationId operation) const final {
        return wordIds_[operation] == none<SymbolId> ? nullptr : &words_.name(wordIds_[operation]);
    }
    SymbolId wordIdOf(OperationId operation) const { return wordIds_[operation]; }
    const SymbolTable& words() const { return words_; }
    bool takesLattices() const override { return true; }
    Phrase describe(OperationId operation) const override;

protected:
    /// One of these must be called for each new operation.
    void noteWord(std::string_view word) { wordIds_.add(words_.intern(word)); }
    void noteNoWord() { wordIds_.add(none<SymbolId>); }

private:
    SymbolTable words_;
    IdVector<OperationId, SymbolId> wordIds_;
};

/// Spans run between the vertices of any lattice. Over one with cycles, [i,i] need not be empty.
class WordDecomposition : public Decomposition {
public:
    WordDecomposition(const WordAlgebra& algebra, const Input& input);

    void finals(Sort sort, const std::function<void(Part)>& take) override;
    std::vector<double> finalWeights(Part part) const override;
    Part prefixUpTo(Vertex end) const override { return partOf({Lattice::start, end}); }
    std::vector<std::string> unknownWords() const override;
    std::string describe(Part part) const override;
    Value input() const override;
    Cover coverOf(Part part) const override;
    const Lattice* lattice() const override { return &lattice_; }

protected:
    virtual Part partOf(Span span) const = 0;

    /// The leaves of a constant that is a word; none for any other.
    void wordLeaves(OperationId constant, const LeafSink& take) const;
    /// All vertices on paths from one vertex to another, and perhaps some more.
    std::span<const Vertex> between(Vertex from, Vertex to) const;
    /// Likewise for all paths from a vertex.
    std::span<const Vertex> onwardsFrom(Vertex from) const { return between(from, inOrder_.back()); }
    /// False if no path with a word on it leads from the vertex back to it.
    bool mayLoop(Vertex vertex) const { return mayLoop_[vertex]; }

private:
    const WordAlgebra* algebra_;
    Lattice lattice_;
    Groups<SymbolId, Reading> readingsOfWord_;
    Groups<VertexId, Lattice::Arc> finalEmptyArcs_;
    std::vector<Vertex> inOrder_;
    /// For each vertex, the range in inOrder_ of the vertices that share a cycle with it.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> peers_;
    std::vector<bool> mayLoop_;
};

} // namespace chartwright
