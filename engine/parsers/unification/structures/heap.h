// Where structures are built and changed. A Dag is copied in, which renames its variables apart from all
// others, and what is still wanted after unification is copied out.
#pragma once

#include "engine/parsers/unification/structures/dag.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace chartwright::unification {

/// What a copy leaves out. A variable takes the place of each such part, so the copy is more general.
struct Cut {
    /// Keeps what lies at most so many features below a root.
    std::uint32_t depth = UINT32_MAX;
    /// Leaves out opaque values and bags, which cannot guide a prediction.
    bool forPrediction = false;
    /// Leaves out LFG's checks altogether.
    bool dropsChecks = false;
};

class Heap : public Cells {
public:
    struct Entry {
        Feature feature;
        Address value;
    };

    /// Growing past this throws LimitReached.
    static constexpr std::size_t mostCells = 8'000'000;

    /// Returns where the Dag's addresses now count from.
    Address load(const Dag& dag);
    static Address rootOf(Address loaded, std::uint32_t index = 0) { return loaded + 1 + index; }

    Address addVariable() { return addCell(headerCell(Kind::variable, 0)); }
    Address addCell(Cell cell);
    /// The entries must be in the order of their features.
    Address addMatrix(std::uint32_t type, std::span<const Entry> entries = {});
    Address addNode(Kind kind, std::uint32_t label, std::span<const Address> arguments);
    Address addNode(Kind kind, std::uint32_t label, std::initializer_list<Address> arguments = {}) {
        return addNode(kind, label, std::span(arguments.begin(), arguments.size()));
    }
    /// From now on, the node or variable at `from` is the one at `to`.
    void forward(Address from, Address to) { cells_[from] = pointerCell(to); }

    Dag extract(std::span<const Address> roots, const Cut& cut = {});
    Dag extract(Address root, const Cut& cut = {}) { return extract(std::span(&root, 1), cut); }
    /// Where the last extraction put a variable or node; `nowhere` if it did not reach it.
    Address copyOf(Address at) const {
        const Cell copy = copies_[resolve(at)];
        return copy == 0 ? nowhere : copy >> 2U;
    }

protected:
    /// Room for a node with up to so many entries.
    Address grow(std::size_t entries);

private:
    struct Copy {
        Address from;
        /// Of a value: how many of its entries are done. Of any other node: its address in the copy.
        std::uint32_t progress;
        std::uint32_t depth;
    };

    Cell copy(Address slot, std::uint32_t depth);
    /// 0 for a value that has still to be copied.
    Cell copyAtOnce(Address from, std::uint32_t depth);
    Cell finishValue(Address from);
    void fill(const Copy& node);

    // The state of extract(), kept to save allocations.
    Cut cut_;
    std::vector<Cell> out_;
    std::vector<Cell> copies_; ///< by address; 0 if there is none yet
    std::vector<Copy> unfilled_;
    std::vector<Copy> values_;
    std::vector<Cell> parts_;
    boost::unordered_flat_map<std::size_t, Address> valuesByHash_;
};

} // namespace chartwright::unification
