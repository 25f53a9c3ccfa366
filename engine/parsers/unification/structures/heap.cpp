#include "engine/parsers/unification/structures/heap.h"

#include "engine/core/errors.h"
#include "engine/core/scoring.h"

#include <boost/container_hash/hash.hpp>

#include <algorithm>

namespace chartwright::unification {

Address Heap::load(const Dag& dag) {
    const auto base = static_cast<Address>(size());
    cells_.insert(cells_.end(), dag.cells().begin(), dag.cells().end());
    if (base != 0) {
        for (Cell& cell : std::span(cells_).subspan(base)) {
            cell += (cell & 1U) * (base << 2U);
        }
    }
    return base;
}

Address Heap::addCell(Cell cell) {
    cells_.push_back(cell);
    return static_cast<Address>(size() - 1);
}

Address Heap::grow(std::size_t entries) {
    const auto node = static_cast<Address>(size());
    if (size() + 2 * entries > mostCells) {
        throw LimitReached("stopped at a structure of more than " + counted(mostCells / 2, "part"));
    }
    cells_.resize(size() + 2 + 2 * entries);
    return node;
}

Address Heap::addMatrix(std::uint32_t type, std::span<const Entry> entries) {
    const Address node = grow(entries.size());
    Address at = node;
    cells_[at++] = headerCell(Kind::matrix, entries.size());
    cells_[at++] = numberCell(type);
    for (const Entry& entry : entries) {
        cells_[at++] = numberCell(entry.feature);
        cells_[at++] = pointerCell(entry.value);
    }
    return node;
}

Address Heap::addNode(Kind kind, std::uint32_t label, std::span<const Address> arguments) {
    const Address node = grow(arguments.size());
    Address at = node;
    cells_[at++] = headerCell(kind, arguments.size());
    cells_[at++] = numberCell(label);
    for (std::size_t place = 0; place < arguments.size(); ++place) {
        cells_[at++] = numberCell(place);
        cells_[at++] = pointerCell(arguments[place]);
    }
    return node;
}

// Nodes with an identity are copied breadth first, as in Cheney's garbage collector. Values are copied from
// the bottom up, so that equal ones can be merged. Neither order depends on where things lie in the heap.
Dag Heap::extract(std::span<const Address> roots, const Cut& cut) {
    cut_ = cut;
    out_.assign(1 + roots.size(), numberCell(roots.size()));
    copies_.assign(size(), 0);
    unfilled_.clear();
    if (!valuesByHash_.empty()) {
        valuesByHash_.clear();
    }
    for (std::size_t index = 0; index < roots.size(); ++index) {
        const Cell root = copy(roots[index], 0);
        out_[1 + index] = root;
    }
    // Filling a node adds more of them.
    for (std::size_t next = 0; next < unfilled_.size();) {
        fill(Copy(unfilled_[next++]));
    }
    return Dag(out_);
}

void Heap::fill(const Copy& node) {
    const bool isBag = kindAt(node.from) == Kind::bag;
    const std::uint32_t room = out_[node.progress] >> 6U;
    const auto first = static_cast<std::ptrdiff_t>(node.progress);
    for (std::uint32_t entry = 0, filled = 0; filled < room; ++entry) {
        const Feature feature = featureOf(node.from, entry);
        if (cut_.dropsChecks && !isBag && feature == checksFeature) {
            continue;
        }
        const Address slot = slotOf(node.from, entry);
        const Cell value =
            isAtomCell(cells_[slot]) && node.depth < cut_.depth ? cells_[slot] : copy(slot, node.depth + 1);
        const auto entries = out_.begin() + first + 2;
        const auto end = entries + 2 * static_cast<std::ptrdiff_t>(filled);
        if (!isBag || isValue(kindAt(resolve(slot))) || std::find(entries, end, value) == end) {
            end[0] = numberCell(isBag ? filled : feature);
            end[1] = value;
            ++filled;
        }
    }
}

Cell Heap::copyAtOnce(Address from, std::uint32_t depth) {
    const Kind kind = kindAt(from);
    if (kind == Kind::atom && depth <= cut_.depth) {
        return cells_[from];
    }
    if (kind != Kind::atom && copies_[from] != 0) {
        return copies_[from];
    }
    const auto to = static_cast<Address>(out_.size());
    if (kind == Kind::variable || depth > cut_.depth ||
        (cut_.forPrediction && (isOpaque(kind) || kind == Kind::bag))) {
        out_.push_back(headerCell(Kind::variable, 0));
        return copies_[from] = pointerCell(to);
    }
    if (isValue(kind)) {
        return 0;
    }
    std::size_t entries = entryCount(from);
    if (kind == Kind::bag) {
        // A member that was added twice is in it once.
        std::vector<std::uint64_t> members;
        for (std::uint32_t entry = 0; entry < entryCount(from); ++entry) {
            const Address member = valueOf(from, entry);
            const std::uint64_t identity = isValue(kindAt(member)) ? pairKey(2, entry) : member;
            members.push_back(kindAt(member) == Kind::atom ? pairKey(1, cells_[member]) : identity);
        }
        std::ranges::sort(members);
        entries -= std::ranges::unique(members).size();
    } else if (cut_.dropsChecks && find(from, checksFeature) != nowhere) {
        --entries;
    }
    out_.resize(out_.size() + 2 + 2 * entries);
    out_[to] = headerCell(kind, entries);
    out_[to + 1] = cells_[from + 1];
    unfilled_.push_back({from, to, depth});
    return copies_[from] = pointerCell(to);
}

Cell Heap::copy(Address slot, std::uint32_t depth) {
    const Address top = resolve(slot);
    if (const Cell done = copyAtOnce(top, depth); done != 0) {
        return done;
    }
    parts_.clear();
    for (values_.assign(1, {top, 0, depth}); !values_.empty();) {
        Copy& value = values_.back();
        if (value.progress == entryCount(value.from)) {
            const Cell done = finishValue(value.from);
            parts_.push_back(done);
            values_.pop_back();
            continue;
        }
        const Address part = valueOf(value.from, value.progress++);
        if (const Cell done = copyAtOnce(part, value.depth + 1); done != 0) {
            parts_.push_back(done);
        } else {
            values_.push_back({part, 0, value.depth + 1});
        }
    }
    return parts_.back();
}

Cell Heap::finishValue(Address from) {
    const auto to = static_cast<Address>(out_.size());
    const std::uint32_t count = entryCount(from);
    out_.insert(out_.end(), {cells_[from], cells_[from + 1]});
    for (std::uint32_t place = 0; place < count; ++place) {
        out_.insert(out_.end(), {numberCell(place), parts_[parts_.size() - count + place]});
    }
    parts_.resize(parts_.size() - count);
    for (std::size_t hash = boost::hash_range(out_.begin() + to, out_.end());; ++hash) {
        const auto [known, isNew] = valuesByHash_.try_emplace(hash, to);
        if (isNew) {
            return copies_[from] = pointerCell(to);
        }
        if (std::equal(out_.begin() + to, out_.end(), out_.begin() + known->second)) {
            out_.resize(to);
            return copies_[from] = pointerCell(known->second);
        }
    }
}

} // namespace chartwright::unification
