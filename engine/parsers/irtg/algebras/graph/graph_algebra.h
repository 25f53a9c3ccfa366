// S-graphs: graphs in which some nodes have source names, under merge, rename and forget (Courcelle and
// Engelfriet's HR algebra, as in Groschwitz, Koller and Teichmann 2015).
#pragma once

#include "engine/parsers/irtg/algebra.h"

namespace chartwright {

class GraphAlgebra final : public Algebra {
public:
    struct Meaning {
        enum class Kind { constant, merge, rename, swap, forget };

        Kind kind = Kind::constant;
        /// The names to forget, or the old and the new one. A merge that has two renames its right argument.
        std::vector<SymbolId> names;
        Value constant;
    };

    const Meaning& meaningOf(OperationId operation) const { return meanings_[operation]; }
    const SymbolTable& sourceNames() const { return sourceNames_; }
    /// True if some constant has a node or an edge with this label.
    bool hasLabel(std::string_view label) const { return labels_.find(label) != none<SymbolId>; }
    /// True if some constant is a single node without a label.
    bool hasBareNode() const { return hasBareNode_; }

    Value evaluate(const Term& term) const override;
    std::unique_ptr<Decomposition> decompose(const Input& input) const override;

private:
    bool declare(const Operation& operation) override;
    Meaning constantOf(const std::string& symbol);

    IdVector<OperationId, Meaning> meanings_;
    SymbolTable sourceNames_;
    SymbolTable labels_;
    bool hasBareNode_ = false;
};

} // namespace chartwright
