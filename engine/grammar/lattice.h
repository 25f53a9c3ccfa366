// The input of a string parser: a weighted automaton over words. A sentence is the simplest one.
#pragma once

#include "engine/core/symbols.h"

namespace chartwright {

class Lattice {
public:
    struct Arc {
        Vertex from;
        Vertex to;
        SymbolId word; ///< in words()
        double logWeight;
    };

    struct Final {
        Vertex vertex;
        double logWeight;
    };

    /// Vertices 0 to n, with the words between them.
    static Lattice sentence(std::span<const std::string> words);

    /// Vertices exist as soon as they are named. Vertex 0 is the start.
    void addArc(Vertex from, Vertex to, std::string_view word, double logWeight = 0);
    void addFinal(Vertex vertex, double logWeight = 0);

    static constexpr Vertex start = 0;
    Vertex vertexCount() const { return vertexCount_; }
    std::span<const Arc> arcs() const { return arcs_; }
    std::span<const Final> finals() const { return finals_; }
    const SymbolTable& words() const { return words_; }
    const std::string& wordOf(const Arc& arc) const { return words_.name(arc.word); }

    /// True if arc i leads from vertex i to i + 1, and the last vertex is the only final one.
    bool isSentence() const;
    /// For each vertex a number that never falls along an arc, and is the same only within a cycle.
    std::vector<std::uint32_t> leftToRightRanks() const;

private:
    Vertex vertexCount_ = 1;
    std::vector<Arc> arcs_;
    std::vector<Final> finals_;
    SymbolTable words_;
};

} // namespace chartwright
