// Parse trees, in the user's grammar.
#pragma once

#include "engine/core/ids.h"

#include <optional>
#include <string>

namespace chartwright {

/// Node 0 is the root, and a parent comes before its children.
struct Tree {
    static constexpr std::uint32_t noParent = UINT32_MAX;

    struct Node {
        std::string label;
        bool isWord = false;
        ItemId item = none<ItemId>;
        std::vector<std::uint32_t> children;
        /// For the words of a tree whose branches may cross: the place in the sentence, counted from 0.
        std::optional<std::uint32_t> position;
    };

    std::vector<Node> nodes;

    /// Makes the node its parent's last child, and returns its index.
    std::uint32_t add(std::uint32_t parent, Node node);

    /// `(S (NP she) (VP (V sleeps)))`, with every label as it is. A word with a position is `0=she`.
    std::string bracketed() const;
};

} // namespace chartwright
