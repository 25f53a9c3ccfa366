// Terms over an algebra's operations, with variables: the images of a tree homomorphism.
#pragma once

#include "engine/core/ids.h"

#include <boost/container/small_vector.hpp>

namespace chartwright {

enum class OperationId : std::uint32_t {};

/// The nodes lie in post-order: a subterm is a range that ends in its root, and no walk needs recursion.
class Term {
public:
    static constexpr std::uint32_t noParent = UINT32_MAX;

    struct Node {
        OperationId operation = none<OperationId>;
        std::uint32_t variable = 0; ///< counted from 0, if there is no operation
        std::uint32_t children = 0;
        std::uint32_t size = 1;      ///< of the subterm
        std::uint32_t constants = 0; ///< in the subterm
        std::uint32_t parent = noParent;

        bool isVariable() const { return operation == none<OperationId>; }
        bool isConstant() const { return children == 0 && !isVariable(); }
        bool operator==(const Node&) const = default;
    };

    void addVariable(std::uint32_t variable) { nodes_.push_back({.variable = variable}); }
    /// Its arguments are the last `children` subterms that have no parent yet.
    void addOperation(OperationId operation, std::uint32_t children);
    /// Adds a node like one of another term.
    void addLike(const Node& node);

    bool empty() const { return nodes_.empty(); }
    std::uint32_t size() const { return static_cast<std::uint32_t>(nodes_.size()); }
    std::uint32_t root() const { return size() - 1; }
    const Node& operator[](std::uint32_t node) const { return nodes_[node]; }
    auto begin() const { return nodes_.begin(); }
    auto end() const { return nodes_.end(); }
    bool operator==(const Term&) const = default;

    /// Where the subterm of a node begins.
    std::uint32_t first(std::uint32_t node) const { return node + 1 - nodes_[node].size; }
    /// From left to right.
    boost::container::small_vector<std::uint32_t, 2> childrenOf(std::uint32_t node) const;
    /// The variables as they occur from left to right.
    std::vector<std::uint32_t> variables() const;

    /// The same term with at most two children to a node: f(a, b, c) becomes f(f′(a, b), c), where f′ is the
    /// operation that the algebra keeps just before f.
    Term binaryForm() const;
    /// In a binary form: 0 for a first or only child, 1 for a second one.
    std::uint32_t sideOf(std::uint32_t node) const {
        return nodes_[nodes_[node].parent].children == 2 && nodes_[node].parent == node + 1 ? 1 : 0;
    }

private:
    std::vector<Node> nodes_;
};

} // namespace chartwright
