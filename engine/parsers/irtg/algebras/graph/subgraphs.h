// An input graph and its sub-s-graphs, which are the states of its decomposition automaton.
#pragma once

#include "engine/parsers/irtg/decomposition.h"

#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright {

/// The *atoms* of a graph are its edges and its node labels. A subgraph is a set of atoms, with a node for
/// some source names. A node is *complete* in it if all its atoms are there; each node that a subgraph
/// touches is a source or is complete.
class Subgraphs {
public:
    static constexpr std::uint64_t noNode = UINT64_MAX;

    /// The node of each source name, and then the atoms as bits.
    using View = std::span<const std::uint64_t>;
    using Draft = boost::container::small_vector<std::uint64_t, 12>;

    Subgraphs(Value graph, const SymbolTable& sourceNames);
    Subgraphs(const Subgraphs&) = delete;
    Subgraphs& operator=(const Subgraphs&) = delete;

    const Value& graph() const { return graph_; }
    std::size_t nameCount() const { return names_->size(); }
    std::size_t atomCount() const { return atoms_.size(); }
    /// Edges come first, under their own numbers. Both ends of a label are its node.
    std::pair<std::uint32_t, std::uint32_t> endsOf(std::uint32_t atom) const { return atoms_[atom]; }
    /// Its edges, and last its label.
    std::span<const std::uint32_t> atomsAt(std::uint64_t node) const { return atomsAt_[node]; }

    /// With no atom and no source.
    Draft nothing() const;
    View whole() const { return {whole_.data(), whole_.size()}; }
    static Draft draftOf(View subgraph) { return {subgraph.begin(), subgraph.end()}; }
    static View viewOf(const Draft& draft) { return {draft.data(), draft.size()}; }
    /// Valid until the next new subgraph is numbered.
    View operator[](Part part) const {
        return {store_.data() + static_cast<std::size_t>(part) * whole_.size(), whole_.size()};
    }
    Part number(const Draft& draft);

    bool has(View subgraph, std::uint32_t atom) const {
        return (subgraph[nameCount() + atom / 64] >> (atom % 64) & 1U) != 0;
    }
    void add(Draft& draft, std::uint32_t atom) const {
        draft[nameCount() + atom / 64] |= std::uint64_t{1} << (atom % 64);
    }
    bool hasSourceAt(View subgraph, std::uint64_t node) const;
    bool hasAtomAt(View subgraph, std::uint64_t node) const;
    bool isComplete(View subgraph, std::uint64_t node) const;
    bool isWhole(View subgraph) const;

    /// The subgraphs that a constant can be, each once.
    void embed(const Value& constant, const Budget& budget, const std::function<void(Part)>& take);

    /// `w w→b | root:w`. A large one shows only the atoms at its sources, which determine the rest.
    std::string describe(View subgraph) const;
    Cover coverOf(View subgraph) const;

private:
    struct Hash {
        const Subgraphs* all;
        std::size_t operator()(Part part) const;
    };
    struct Equal {
        const Subgraphs* all;
        bool operator()(Part a, Part b) const { return std::ranges::equal((*all)[a], (*all)[b]); }
    };

    std::optional<std::uint32_t> edgeBetween(std::uint32_t from, std::uint32_t to,
                                             const std::string& label) const;
    std::optional<Draft> imageOf(const Value& constant, std::span<const std::uint32_t> places) const;
    std::string describeAtom(std::uint32_t atom) const;

    Value graph_;
    const SymbolTable* names_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> atoms_;
    std::vector<std::vector<std::uint32_t>> atomsAt_;
    SymbolTable labels_;
    Draft whole_;
    std::vector<std::uint64_t> store_;
    boost::unordered_flat_set<Part, Hash, Equal> numbered_;
};

} // namespace chartwright
