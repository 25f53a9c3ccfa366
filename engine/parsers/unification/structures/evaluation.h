// NLTK's opaque values: lambda terms are beta-reduced, and tuples and sets are joined.
#pragma once

#include "engine/parsers/unification/structures/heap.h"
#include "engine/parsers/unification/structures/signature.h"

namespace chartwright::unification {

/// What a node of Kind::formula is.
enum class Connective : std::uint8_t {
    constant,
    variable, ///< one that a binder of the grammar names
    /// A variable that differs from all others: free, `@x`, or renamed to avoid capture. Its symbol is the
    /// stem of its name. Its argument is a variable of the graph, so copying a structure renames it apart.
    fresh,
    application,
    lambda, ///< a binder has its variable and its body
    all,
    exists,
    negation,
    conjunction,
    disjunction,
    implication,
    equivalence,
    equality,
};

constexpr std::uint32_t formulaLabel(Connective connective, SymbolId symbol = {}) {
    return indexOf(symbol) << 4U | static_cast<std::uint32_t>(connective);
}
constexpr SymbolId symbolOfFormula(std::uint32_t label) {
    return SymbolId{label >> 4U};
}
constexpr bool isBinder(Connective connective) {
    return connective >= Connective::lambda && connective <= Connective::exists;
}
/// What is not a formula counts as a constant within one.
inline Connective connectiveAt(const Cells& cells, Address at) {
    return cells.kindAt(at) == Kind::formula ? static_cast<Connective>(cells.labelOf(at) & 15U)
                                             : Connective::constant;
}

// These throw LimitReached if a term is absurdly deep or large, or has no normal form.

/// Puts each opaque value in the structure into its normal form, as far as its variables are bound.
void evaluate(Heap& heap, Address root, const Signature& signature);
/// Up to the names of bound variables, and the order of a set.
bool areEqual(const Cells& cells, Address a, Address b);

} // namespace chartwright::unification
