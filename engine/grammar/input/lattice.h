// The input of a string parser: a weighted automaton over words. A sentence is the simplest one.
#pragma once

#include "engine/core/symbols.h"

namespace chartwright {

/// It may have cycles, empty arcs and wildcards. Parsers read it through readings.h, which resolves the last
/// two.
class Lattice {
public:
    /// In place of a word: the arc reads nothing, or any one word of the grammar.
    static constexpr SymbolId noWord{UINT32_MAX - 1};
    static constexpr SymbolId anyWord{UINT32_MAX - 2};

    struct Arc {
        Vertex from;
        Vertex to;
        SymbolId word; ///< in words(), or noWord or anyWord
        double logWeight;
    };

    struct Final {
        Vertex vertex;
        double logWeight;
    };

    /// Vertices 0 to n, with the words between them. `<*>` is a loop that reads any word.
    static Lattice sentence(std::span<const std::string> words);
    /// The minimal deterministic automaton of the sentences. Throws Error if one has `<*>`.
    static Lattice merged(std::span<const std::vector<std::string>> sentences);

    /// Vertices exist as soon as they are named. Vertex 0 is the start. The word `<?>` stands for any.
    void addArc(Vertex from, Vertex to, std::string_view word, double logWeight = 0);
    void addEmptyArc(Vertex from, Vertex to, double logWeight = 0);
    void addFinal(Vertex vertex, double logWeight = 0);

    /// One for each vertex.
    void setNames(std::vector<std::string> names) { names_ = std::move(names); }

    /// What can be reached from `first`, with that as the start and the vertices numbered from left to right.
    /// They keep their names, if any are given.
    Lattice inOrderFrom(Vertex first, std::span<const std::string> names = {}) const;

    static constexpr Vertex start = 0;
    Vertex vertexCount() const { return vertexCount_; }
    std::span<const Arc> arcs() const { return arcs_; }
    std::span<const Final> finals() const { return finals_; }
    const SymbolTable& words() const { return words_; }
    /// "ε" for an empty arc and "<?>" for a wildcard.
    const std::string& wordOf(const Arc& arc) const;
    /// What the user's file calls the vertex, or else its number.
    std::string nameOf(Vertex vertex) const;

    /// True if arc i reads a given word from vertex i to i + 1, and the last vertex is the only final one.
    bool isSentence() const;
    bool hasEmptyArcs() const;
    /// For each vertex a number that never falls along an arc, and is the same only within a cycle.
    std::vector<std::uint32_t> leftToRightRanks() const;

private:
    void add(const Arc& arc);

    Vertex vertexCount_ = 1;
    std::vector<Arc> arcs_;
    std::vector<Final> finals_;
    SymbolTable words_;
    std::vector<std::string> names_;
};

/// A vertex as the index of a Groups or Components.
enum class VertexId : std::uint32_t {};

} // namespace chartwright
