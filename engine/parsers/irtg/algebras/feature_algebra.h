// Alto's FeatureStructureAlgebra: constants, unify, emb_a, proj_a and emba_t_b. It is a filter.
#pragma once

#include "engine/parsers/irtg/irtg.h"
#include "engine/parsers/unification/structures/writer.h"

namespace chartwright {

class FeatureAlgebra final : public Algebra {
public:
    /// A term's value, or why it has none.
    struct Outcome {
        /// `nowhere` if there is none.
        unification::Address value = unification::nowhere;
        /// The node of the term at which it fails.
        std::uint32_t failing = 0;
        /// From each of these addresses on, the heap holds what a node of the term put there.
        std::map<unification::Address, std::uint32_t> makers;
    };

    const unification::Signature& signature() const { return signature_; }
    /// True if every value is part of all the values that are built from it.
    bool onlyAdds() const;

    /// Each use of a constant or a variable is a fresh copy. A null argument has no value.
    Outcome evaluate(const Term& term, std::span<const unification::Dag* const> arguments,
                     unification::Unifier& heap) const;
    /// Empty if the term has a value. `sourceOf` names where a node of the term comes from.
    std::string whyNone(const Term& term, const std::function<std::string(std::uint32_t)>& sourceOf) const;

    Value evaluate(const Term& term) const override;
    /// Throws Error: see filterOf.
    std::unique_ptr<Decomposition> decompose(const Input& input) const override;
    bool isFilter() const override { return true; }

private:
    struct Meaning {
        enum class Kind { undefined, constant, unify, embed, project, embedAuxiliary };

        Kind kind = Kind::undefined;
        unification::Dag constant;
        /// The attribute. For emba, those of the root and the foot.
        std::array<unification::Feature, 2> features{};
    };

    bool declare(const Operation& operation) override;
    unification::Address apply(const Meaning& meaning, std::span<const unification::Address> arguments,
                               unification::Unifier& heap) const;

    unification::Signature signature_{unification::Notation::alto};
    IdVector<OperationId, Meaning> meanings_;
};

/// As a graph. `originOf` gives the node of a term that a part comes from.
Value valueOfStructure(unification::Writer& writer, unification::Address root,
                       const std::function<std::uint32_t(unification::Address)>& originOf);

/// Images may copy and delete, and a structure can be taken apart in endless ways. So the parser intersects
/// with this in place of the interpretation: each label is one operation, which evaluates its whole image,
/// and the states of its automaton are the values. With no input, every value is final. The grammar must
/// outlive it.
std::shared_ptr<const Interpretation> filterOf(const Irtg& grammar, std::size_t interpretation);

} // namespace chartwright
