// The one unifier, for feature structures with or without types, first-order terms and f-structures.
#pragma once

#include "engine/parsers/unification/structures/heap.h"

#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright::unification {

/// Why two structures do not unify.
struct Clash {
    enum class Cause {
        values,
        gap,    ///< one matrix has a slash, and the other has none
        occurs, ///< a variable would stand for a value that contains it
    };

    /// A feature of a matrix, or an argument of the term with this functor.
    struct Hop {
        Feature feature;
        std::optional<SymbolId> functor;
        bool operator==(const Hop&) const = default;
    };

    Cause cause;
    /// A shortest one, from the roots.
    std::vector<Hop> path;
    Address left;
    Address right;
};

struct Manner {
    /// Opaque values match anything. That suits predictions, in which they are not filled in yet.
    bool isLenient = false;
    /// Goes on past so many clashes, leaving the two values as they are.
    std::size_t tolerated = 0;
    /// Keeps the clashes, and does not only count them.
    bool explains = false;
};

/// Unification is destructive (Huet 1976): of two nodes that become one, each points to the result. Cycles
/// through matrices are allowed, and cycles through terms alone are not.
class Unifier : public Heap {
public:
    /// `types` is null if structures are untyped.
    explicit Unifier(const TypeHierarchy* types = nullptr) : types_(types) {}

    void clear();
    /// False if there are more clashes than are tolerated. Then the heap is only good for reading the
    /// clashes.
    bool unify(Address left, Address right, const Manner& manner = {});

    /// Of the last unification.
    std::size_t clashCount() const { return clashCount_; }
    const std::vector<Clash>& clashes() const { return clashes_; }
    /// For a node that unification made, the loaded one that gave it its type. Otherwise the address itself.
    Address originOf(Address at) const;

private:
    struct Pair {
        Address left;
        Address right;
        /// The pair whose entries these are, and their feature.
        std::uint32_t parent;
        Feature feature;
    };
    static constexpr std::uint32_t noParent = UINT32_MAX;

    void join(std::uint32_t pair);
    void bind(std::uint32_t pair, Address variable, Address value);
    bool occursIn(Address variable, Address value);
    void joinMatrices(std::uint32_t pair, Address a, Address b);
    void joinTerms(std::uint32_t pair, Address a, Address b);
    void joinBags(Address a, Address b);
    void meet(Address left, Address right, std::uint32_t parent, Feature feature);
    void report(const Pair& pair, Clash::Cause cause);

    const TypeHierarchy* types_;
    Manner manner_;
    /// A queue that keeps its history, for the paths.
    std::vector<Pair> pairs_;
    boost::unordered_flat_set<std::uint64_t> joinedTerms_;
    std::vector<std::pair<Address, Address>> origins_;
    std::vector<std::uint32_t> visits_;
    std::uint32_t visit_ = 0;
    std::size_t clashCount_ = 0;
    std::vector<Clash> clashes_;
};

/// Root by root. Nothing if they clash.
std::optional<Dag> unified(const Dag& a, const Dag& b, const TypeHierarchy* types = nullptr);

} // namespace chartwright::unification
