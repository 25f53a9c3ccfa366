// The objects of all algebras, in one form that can be printed and drawn.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace chartwright {

struct Value {
    enum class Shape {
        string, ///< the nodes are the words, in order
        tree,   ///< the nodes lie in pre-order, and the edges lead to the children in order
        graph,
        features, ///< a graph whose first node is the root, and whose inner nodes have no labels
    };

    struct Node {
        std::string label;
        /// The node of the evaluated term that brought it in.
        std::uint32_t origin = 0;
        /// True for the foot of a pair of strings and for the hole of a tree.
        bool isGap = false;
        std::string name;                 ///< in a graph
        std::vector<std::string> sources; ///< in a graph
    };

    struct Edge {
        std::uint32_t from;
        std::uint32_t to;
        std::string label;
        std::uint32_t origin = 0;
    };

    /// Copying can make a value exponentially larger than its derivation.
    static constexpr std::size_t maxNodes = 4'000'000;

    Shape shape = Shape::string;
    std::vector<Node> nodes;
    std::vector<Edge> edges;
    /// In the notation of inputs.
    std::string text;
};

/// A part of a value.
struct Cover {
    struct Source {
        std::string name;
        std::uint32_t node;
    };

    std::vector<std::uint32_t> nodes;
    std::vector<std::uint32_t> edges;
    std::vector<Source> sources;
};

} // namespace chartwright
