#include "engine/parsers/unification/structures/dag.h"

#include "engine/parsers/unification/structures/type_hierarchy.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

/// The nodes themselves, whatever their entries hold.
bool nodeSubsumes(const Dag& general, Address a, const Dag& specific, Address b, const TypeHierarchy* types) {
    const Kind kind = general.kindAt(a);
    if (kind != specific.kindAt(b)) {
        return false;
    }
    if (kind != Kind::matrix) {
        return general.labelOf(a) == specific.labelOf(b) && general.entryCount(a) == specific.entryCount(b);
    }
    return (general.find(a, slashFeature) == nowhere) == (specific.find(b, slashFeature) == nowhere) &&
           (types == nullptr || types->meet(general.labelOf(a), specific.labelOf(b)) == specific.labelOf(b));
}

/// The entry of `b` that has the feature, looking from `from` on; or the number of its entries.
std::uint32_t entryWith(const Cells& cells, Address b, Feature feature, std::uint32_t from) {
    const std::uint32_t count = cells.entryCount(b);
    while (from < count && cells.featureOf(b, from) < feature) {
        ++from;
    }
    return from < count && cells.featureOf(b, from) == feature ? from : count;
}

} // namespace

Address Cells::find(Address at, Feature feature) const {
    if (kindAt(at) != Kind::matrix) {
        return nowhere;
    }
    const std::uint32_t entry = entryWith(*this, at, feature, 0);
    return entry < entryCount(at) ? valueOf(at, entry) : nowhere;
}

// Looks for a map from the general graph into the specific one that keeps labels and features.
bool subsumes(const Dag& general, const Dag& specific, const TypeHierarchy* types) {
    if (general.rootCount() != specific.rootCount()) {
        return false;
    }
    std::vector<Address> images(general.size(), nowhere);
    std::vector<std::pair<Address, Address>> open;
    const auto maps = [&](Address a, Address b) {
        const auto isAtom = [&](Cell atom) { return areSameAtom(atom, specific.cell(b)); };
        if (general.kindAt(a) == Kind::atom) {
            return isAtom(general.cell(a));
        }
        if (const Address known = images[a]; known != nowhere) {
            return known == b || (specific.kindAt(known) == Kind::atom && isAtom(specific.cell(known)));
        }
        images[a] = b;
        if (general.kindAt(a) == Kind::variable) {
            return true;
        }
        open.emplace_back(a, b);
        return nodeSubsumes(general, a, specific, b, types);
    };
    for (std::uint32_t root = 0; root < general.rootCount(); ++root) {
        if (!maps(general.root(root), specific.root(root))) {
            return false;
        }
    }
    while (!open.empty()) {
        const auto [a, b] = takeLast(open);
        for (std::uint32_t entry = 0, other = 0; entry < general.entryCount(a); ++entry) {
            other = entryWith(specific, b, general.featureOf(a, entry), other);
            if (other == specific.entryCount(b)) {
                return false;
            }
            const Address value = general.valueOf(a, entry);
            const Address image = specific.valueOf(b, other);
            const bool fillsOpaque = isOpaque(general.kindAt(a)) && general.kindAt(value) == Kind::variable &&
                                     specific.kindAt(image) != Kind::variable;
            if (fillsOpaque || !maps(value, image)) {
                return false;
            }
        }
    }
    return true;
}

std::vector<Address> counterparts(const Cells& general, const Cells& specific,
                                  std::vector<std::pair<Address, Address>> open) {
    std::vector<Address> images(general.size(), nowhere);
    while (!open.empty()) {
        const auto [a, b] = takeLast(open);
        if (images[a] != nowhere) {
            continue;
        }
        images[a] = b;
        for (std::uint32_t entry = 0;
             general.kindAt(a) == specific.kindAt(b) && entry < general.entryCount(a); ++entry) {
            if (const auto other = entryWith(specific, b, general.featureOf(a, entry), 0);
                other < specific.entryCount(b)) {
                open.emplace_back(general.valueOf(a, entry), specific.valueOf(b, other));
            }
        }
    }
    return images;
}

// A value counts as the tree that it spells out, so that sharing does not matter. Its parts lie before it.
std::vector<double> measuresOf(const Dag& dag) {
    std::vector<double> sizes(dag.size(), 1);
    double ofMatrices = 0;
    for (Address at = 1 + dag.rootCount(); at < dag.size();) {
        const std::uint32_t entries = dag.entryCount(at);
        double size = 1;
        for (std::uint32_t entry = 0; entry < entries; ++entry) {
            size += isValue(dag.kindAt(at)) ? sizes[dag.valueOf(at, entry)] : 1;
        }
        sizes[at] = isValue(dag.kindAt(at)) ? size : 1;
        ofMatrices += dag.kindAt(at) == Kind::variable ? 0 : size;
        at += dag.kindAt(at) == Kind::variable ? 1 : 2 + 2 * entries;
    }
    std::vector<double> measures;
    for (std::uint32_t index = 0; index < dag.rootCount(); ++index) {
        const Address root = dag.root(index);
        if (dag.kindAt(root) == Kind::matrix) {
            measures.push_back(ofMatrices);
        }
        for (std::uint32_t entry = 0; dag.kindAt(root) == Kind::term && entry < dag.entryCount(root);
             ++entry) {
            measures.push_back(sizes[dag.valueOf(root, entry)]);
        }
    }
    return measures;
}

} // namespace chartwright::unification
