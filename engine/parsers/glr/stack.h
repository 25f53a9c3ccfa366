// The graph-structured stack.
#pragma once

#include "engine/deduction/trace.h"
#include "engine/parsers/glr/lr_automaton.h"

#include <algorithm>

namespace chartwright {

enum class StackNodeId : std::uint32_t {};

/// A node pairs a state of the GLR(0) automaton with a vertex of the input. A link leads from a node down to
/// the one below it on some stack, and carries the forest item between their vertices.
///
/// An item X[i,j] is pushed on all nodes at i that have a transition on X. So one record stands for all its
/// links, and the stack of a treebank grammar, with many millions of links, stays small.
class Stack {
public:
    struct Node {
        LrState state;
        Vertex vertex;
        StepNo step;
    };

    struct Link {
        StackNodeId upper;
        StackNodeId lower;
        ItemId item;
        StepNo step;
        auto operator<=>(const Link&) const = default;
    };

    /// An item was offered to the nodes at its start, from the `first` up to, but not including, the `last`.
    struct Push {
        ItemId item;
        std::uint32_t first;
        std::uint32_t last;
        StepNo step;
    };

    explicit Stack(Vertex vertexCount) : columns_(vertexCount) {}

    /// The node, and whether it is new.
    std::pair<StackNodeId, bool> addNode(const Node& node) {
        Column& column = columns_[node.vertex];
        const auto [entry, isNew] = column.byState.try_emplace(node.state, idAt<StackNodeId>(nodes_.size()));
        if (isNew) {
            column.nodes.push_back(nodes_.add(node));
        }
        return {entry->second, isNew};
    }
    void addPush(const Push& push, std::size_t links) {
        pushes_.push_back(push);
        linkCounts_.push_back(linkCount() + links);
    }

    const Node& operator[](StackNodeId node) const { return nodes_[node]; }
    StackNodeId nodeAt(Vertex vertex, LrState state) const { return columns_[vertex].byState.at(state); }
    /// Oldest first.
    std::span<const StackNodeId> nodesAt(Vertex vertex) const { return columns_[vertex].nodes; }
    std::span<const Push> pushes() const { return pushes_; }
    std::size_t nodeCount() const { return nodes_.size(); }
    std::size_t linkCount() const { return linkCounts_.back(); }
    std::size_t nodeCountAt(StepNo stepNo) const {
        return static_cast<std::size_t>(std::ranges::upper_bound(nodes_, stepNo, {}, &Node::step) -
                                        nodes_.begin());
    }
    std::size_t linkCountAt(StepNo stepNo) const {
        return linkCounts_
            .begin()[std::ranges::upper_bound(pushes_, stepNo, {}, &Push::step) - pushes_.begin()];
    }

private:
    struct Column {
        std::vector<StackNodeId> nodes;
        boost::unordered_flat_map<LrState, StackNodeId> byState;
    };

    IdVector<StackNodeId, Node> nodes_;
    std::vector<Column> columns_;
    std::vector<Push> pushes_;
    std::vector<std::size_t> linkCounts_{0}; ///< after so many pushes
};

} // namespace chartwright
