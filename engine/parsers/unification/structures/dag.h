// Feature structures and first-order terms, as graphs in one array of cells.
#pragma once

#include "engine/core/ids.h"

#include <optional>

namespace chartwright::unification {

/// The index of a cell.
using Address = std::uint32_t;
inline constexpr Address nowhere = UINT32_MAX;

/// An attribute of a matrix, or else the place of an argument.
using Feature = std::uint32_t;
/// The name of a category.
inline constexpr Feature nameFeature = 0;
/// The gap of a slash category. A matrix that has it never matches one that lacks it.
inline constexpr Feature slashFeature = 1;
/// A bag of LFG conditions, which are tested once a parse is whole.
inline constexpr Feature checksFeature = 2;
inline constexpr Feature firstUserFeature = 3;

enum class Kind : std::uint8_t {
    variable,
    atom,
    // These have an identity: two that look alike are still two. Cycles lead through them.
    matrix, ///< its label is its type, or 0
    form,   ///< LFG's semantic form, which unifies only with itself
    bag,    ///< LFG's set, which unification enlarges
    // These are values.
    term, ///< its label is its functor
    // These are opaque values: they are only tested for equality.
    tuple,
    set,
    concatenation,
    setUnion,
    formula, ///< a node of a lambda term; see evaluation.h
};

constexpr bool isValue(Kind kind) {
    return kind >= Kind::term;
}
constexpr bool isOpaque(Kind kind) {
    return kind > Kind::term;
}

/// A cell is a pointer, an atom, a node's header or a plain number. A variable is a bare header. Any other
/// node is a header, a label, and for each entry its feature and a slot, in the order of the features.
using Cell = std::uint32_t;

constexpr Cell pointerCell(Address target) {
    return target << 2U | 1U;
}
/// NLTK's True and False equal 1 and 0, and differ only in how they are written.
constexpr Cell atomCell(SymbolId atom, bool isBoolean = false) {
    return indexOf(atom) << 3U | (isBoolean ? 6U : 2U);
}
constexpr Cell headerCell(Kind kind, std::size_t entries) {
    return static_cast<Cell>(entries) << 6U | static_cast<Cell>(kind) << 2U;
}
constexpr Cell numberCell(std::size_t number) {
    return static_cast<Cell>(number) << 2U;
}
constexpr bool isAtomCell(Cell cell) {
    return (cell & 3U) == 2U;
}
constexpr bool areSameAtom(Cell a, Cell b) {
    return (a | 4U) == (b | 4U);
}

/// Reads the cells of a Dag or a Heap. All but resolve() want an address that is resolved.
class Cells {
public:
    /// Follows pointers to the node or atom that a slot stands for.
    Address resolve(Address at) const {
        while ((cells_[at] & 1U) != 0) {
            at = cells_[at] >> 2U;
        }
        return at;
    }

    Cell cell(Address at) const { return cells_[at]; }
    Kind kindAt(Address at) const {
        return isAtomCell(cells_[at]) ? Kind::atom : static_cast<Kind>(cells_[at] >> 2U & 15U);
    }
    SymbolId atomAt(Address atom) const { return SymbolId{cells_[atom] >> 3U}; }
    bool isBoolean(Address at) const { return (cells_[at] & 7U) == 6U; }
    std::uint32_t labelOf(Address node) const { return cells_[node + 1] >> 2U; }
    /// 0 for a variable or an atom.
    std::uint32_t entryCount(Address at) const { return isAtomCell(cells_[at]) ? 0 : cells_[at] >> 6U; }
    Feature featureOf(Address node, std::uint32_t entry) const { return cells_[node + 2 + 2 * entry] >> 2U; }
    static Address slotOf(Address node, std::uint32_t entry) { return node + 3 + 2 * entry; }
    Address valueOf(Address node, std::uint32_t entry) const { return resolve(slotOf(node, entry)); }
    /// The value of a matrix's feature; `nowhere` if it has none or is no matrix.
    Address find(Address at, Feature feature) const;

    std::size_t size() const { return cells_.size(); }
    std::span<const Cell> cells() const { return cells_; }

protected:
    std::vector<Cell> cells_;
};

/// A list of structures that may share parts, such as the categories of a rule. It is canonical: two are
/// equal if and only if they are variants, and equal values within one are one node.
class Dag : public Cells {
public:
    Dag() { cells_ = {numberCell(0)}; }
    explicit Dag(std::vector<Cell> cells) { cells_ = std::move(cells); }

    std::uint32_t rootCount() const { return cells_[0] >> 2U; }
    Address root(std::uint32_t index = 0) const { return resolve(1 + index); }

    bool operator==(const Dag& other) const { return cells_ == other.cells_; }
};

class TypeHierarchy;

/// True if `general` says nothing that `specific` does not say, root by root. `types` is null if the
/// structures are untyped.
bool subsumes(const Dag& general, const Dag& specific, const TypeHierarchy* types = nullptr);

/// For each node of `general` the node of `specific` at the same path, as far as there is one. The pairs to
/// start from are resolved.
std::vector<Address> counterparts(const Cells& general, const Cells& specific,
                                  std::vector<std::pair<Address, Address>> open);

/// A size for each argument of a root that is a term, and one for each other root. A spiral is a chain of
/// structures in which none of these falls.
std::vector<double> measuresOf(const Dag& dag);

} // namespace chartwright::unification
