// Trees: every symbol builds a node. The other algebras of trees differ in what their symbols mean.
#pragma once

#include "engine/parsers/irtg/algebra.h"

namespace chartwright {

class TreeAlgebra : public Algebra {
public:
    struct Meaning {
        enum class Kind {
            node,
            hole, ///< the context that is only a hole
            fill, ///< puts its second argument into the hole of its first
        };

        Kind kind = Kind::node;
        /// Of the node that it builds.
        std::string label;
        /// The labels of input nodes that it matches, given the right number of children.
        std::vector<std::string> matches;
    };

    const Meaning& meaningOf(OperationId operation) const { return meanings_[operation]; }
    bool hasLabel(std::string_view label) const { return labels_.find(label) != none<SymbolId>; }

    Value evaluate(const Term& term) const override;
    std::unique_ptr<Decomposition> decompose(const Input& input) const override;
    bool isEmpty(OperationId constant) const override {
        return meanings_[constant].kind == Meaning::Kind::hole;
    }

protected:
    virtual Meaning interpret(const Operation& operation) const {
        return {Meaning::Kind::node, operation.symbol, {operation.symbol}};
    }
    /// `NP` from `NP_2`.
    static std::string withoutArity(const std::string& symbol);

private:
    bool declare(const Operation& operation) override;

    IdVector<OperationId, Meaning> meanings_;
    SymbolTable labels_;
};

/// `tree` has the shape Value::Shape::tree.
std::unique_ptr<Decomposition> decomposeTree(const TreeAlgebra& algebra, Value tree);

} // namespace chartwright
