// One derivation, spelled out.
#pragma once

#include "engine/core/ids.h"

namespace chartwright {

/// The nodes lie in pre-order, so no walk over a derivation needs recursion. An item may occur many times.
struct Derivation {
    static constexpr std::uint32_t noParent = UINT32_MAX;
    /// Empty rules can make a derivation exponentially larger than its forest.
    static constexpr std::size_t maxNodes = 20'000'000;

    struct Node {
        ItemId item;
        ArcId arc;
        std::uint32_t parent;
    };

    std::vector<Node> nodes;
    double logScore = 0;

    /// Drops a unary chain from the top, as long as `isLink` holds of the root's item. The last node stays.
    template <class IsLink>
    void dropChain(IsLink isLink) {
        std::uint32_t root = 0;
        while (root + 1 < nodes.size() && isLink(nodes[root].item)) {
            ++root;
        }
        if (root == 0) {
            return;
        }
        nodes.erase(nodes.begin(), nodes.begin() + root);
        for (Node& node : nodes) {
            node.parent = node.parent < root ? noParent : node.parent - root;
        }
    }
};

} // namespace chartwright
