// Component-wise derivations (Ruprecht and Denkinger 2019, section 3), and what becomes of them.
#pragma once

#include "engine/parsers/mcfg/tuple_grammar.h"

namespace chartwright {

/// A derivation of the context-free approximation: each node is one component of an ordered rule, or a word
/// or ε. Node 0 is the root. A node's children stand together after it, one for each slot of its component.
struct Cow {
    struct Node {
        ItemId item;
        RuleId rule = none<RuleId>; ///< none for a word or ε
        std::uint32_t component = 0;
        std::uint32_t firstChild = 0;
    };

    std::vector<Node> nodes;
    double logScore = 0;
    /// The weight of ending where it does.
    double finalLogWeight = 0;
};

/// Two nodes that must be components of one application of one rule, but have different rules.
struct Clash {
    std::uint32_t first;
    std::uint32_t second;
};

/// Algorithm 2, which also is the consistency check. It goes breadth first, so it stops at a topmost clash.
class CowConverter {
public:
    /// An application of an ordered rule, or a word or ε. Its children stand together after it.
    struct Node {
        std::uint32_t firstMember;
        std::uint32_t firstChild = 0;
    };

    std::optional<Clash> convert(const Cow& cow, const TupleGrammar& grammar);

    /// The derivation, if there was no clash.
    std::span<const Node> nodes() const { return nodes_; }
    /// The node of the cow that is the first component.
    std::uint32_t firstComponentOf(const Node& node) const { return members_[node.firstMember]; }

private:
    std::vector<Node> nodes_;
    std::vector<std::uint32_t> members_;
};

/// Nodes that are reached from the root through the same children of rules: a dotted box of Figure 3.
struct Cluster {
    /// In the order of their components.
    std::vector<std::uint32_t> members;
    /// Indices of clusters, one for each child of the rule.
    std::vector<std::uint32_t> children;
    /// Made of the members' components. It has an origin if they are all of one rule. A word or ε has no
    /// components.
    TupleRule rule;
};

/// The fallback: cluster 0 is the root of a derivation with the yield and the weight of the cow. Nodes share
/// a cluster only if they are different components of one symbol, which the paper leaves open.
std::vector<Cluster> clustersOf(const Cow& cow, const TupleGrammar& grammar);

/// The rule of a cluster as the user would write it (Figure 3b). Components that it lacks are empty.
McfgRule writtenRuleOf(const Cluster& cluster, std::span<const Cluster> all, const Cow& cow,
                       const TupleGrammar& grammar);

} // namespace chartwright
