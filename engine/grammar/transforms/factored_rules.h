// Context-free rules cut into steps of one or two symbols, with common prefixes shared.
#pragma once

#include "engine/core/ids.h"

namespace chartwright {

/// A *node* is a symbol, or a prefix of two symbols or more that some rule goes on from. Prefixes are
/// numbered after the symbols and weigh nothing.
class FactoredRules {
public:
    struct Rule {
        SymbolId lhs;
        std::span<const SymbolId> rhs; ///< not empty
        double logWeight;
    };

    /// What a pair of nodes, or one node, gives.
    struct Head {
        SymbolId node;
        /// The index of the rule that ends here; none for a prefix.
        RuleId rule;
        double logWeight;
        double weight;
    };

    struct Pair {
        SymbolId right;
        std::uint32_t firstHead;
        std::uint32_t headCount;
    };

    /// A way to a node, seen from above. Without a right node it is unary.
    struct Way {
        SymbolId left;
        SymbolId right;
        RuleId rule;
        double logWeight;
    };

    FactoredRules() = default;
    FactoredRules(std::size_t symbolCount, std::span<const Rule> rules);

    std::size_t nodeCount() const { return nodeCount_; }
    bool isPrefix(SymbolId node) const { return indexOf(node) >= symbolCount_; }

    std::span<const Pair> pairsFrom(SymbolId left) const { return pairs_[left]; }
    std::span<const Head> headsOf(const Pair& pair) const {
        return {heads_.data() + pair.firstHead, pair.headCount};
    }
    std::span<const Head> unaryFrom(SymbolId child) const { return unary_[child]; }
    /// The unary ones come last. A prefix has exactly one.
    std::span<const Way> waysTo(SymbolId node) const { return ways_[node]; }

    /// The symbols that unary rules read, each before those that it gives, except within a cycle.
    std::span<const SymbolId> unaryOrder() const { return unaryOrder_; }
    /// For a symbol that a unary rule reads.
    std::uint32_t placeInUnaryOrder(SymbolId child) const { return unaryPlaces_[child]; }

private:
    void orderUnaryRules();

    std::size_t symbolCount_ = 0;
    std::size_t nodeCount_ = 0;
    Groups<SymbolId, Pair> pairs_;
    std::vector<Head> heads_;
    Groups<SymbolId, Head> unary_;
    Groups<SymbolId, Way> ways_;
    std::vector<SymbolId> unaryOrder_;
    IdVector<SymbolId, std::uint32_t> unaryPlaces_;
};

} // namespace chartwright
