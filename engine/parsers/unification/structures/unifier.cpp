#include "engine/parsers/unification/structures/unifier.h"

#include "engine/parsers/unification/structures/evaluation.h"
#include "engine/parsers/unification/structures/type_hierarchy.h"

#include <algorithm>

namespace chartwright::unification {

void Unifier::clear() {
    cells_.clear();
    origins_.clear();
}

bool Unifier::unify(Address left, Address right, const Manner& manner) {
    manner_ = manner;
    clashCount_ = 0;
    clashes_.clear();
    if (!joinedTerms_.empty()) {
        joinedTerms_.clear();
    }
    pairs_.assign(1, {left, right, noParent, 0});
    for (std::uint32_t pair = 0; pair < pairs_.size() && clashCount_ <= manner_.tolerated; ++pair) {
        join(pair);
    }
    return clashCount_ <= manner_.tolerated;
}

void Unifier::join(std::uint32_t pair) {
    const Address a = pairs_[pair].left = resolve(pairs_[pair].left);
    const Address b = pairs_[pair].right = resolve(pairs_[pair].right);
    const Kind kind = kindAt(a);
    const Kind other = kindAt(b);
    if (a == b) {
        return;
    }
    if (other == Kind::variable) {
        bind(pair, b, a);
    } else if (kind == Kind::variable) {
        bind(pair, a, b);
    } else if (isOpaque(kind) || isOpaque(other)) {
        if (!manner_.isLenient && !areEqual(*this, a, b)) {
            report(pairs_[pair], Clash::Cause::values);
        }
    } else if (kind != other || kind == Kind::form ||
               (kind == Kind::atom && !areSameAtom(cell(a), cell(b)))) {
        report(pairs_[pair], Clash::Cause::values);
    } else if (kind == Kind::matrix) {
        joinMatrices(pair, a, b);
    } else if (kind == Kind::term) {
        joinTerms(pair, a, b);
    } else if (kind == Kind::bag) {
        joinBags(a, b);
    }
}

void Unifier::bind(std::uint32_t pair, Address variable, Address value) {
    if (!isValue(kindAt(value)) || !occursIn(variable, value)) {
        forward(variable, value);
    } else if (!manner_.isLenient || !isOpaque(kindAt(value))) {
        report(pairs_[pair], Clash::Cause::occurs);
    }
}

bool Unifier::occursIn(Address variable, Address value) {
    if (++visit_ == 0) {
        visits_.clear();
        ++visit_;
    }
    visits_.resize(std::max(visits_.size(), size()));
    for (std::vector<Address> open{value}; !open.empty();) {
        const Address node = open.back();
        open.pop_back();
        for (std::uint32_t entry = 0; entry < entryCount(node); ++entry) {
            const Address part = valueOf(node, entry);
            if (part == variable) {
                return true;
            }
            if (isValue(kindAt(part)) && std::exchange(visits_[part], visit_) != visit_) {
                open.push_back(part);
            }
        }
    }
    return false;
}

void Unifier::meet(Address left, Address right, std::uint32_t parent, Feature feature) {
    if (!isAtomCell(cells_[left]) || !isAtomCell(cells_[right])) {
        pairs_.push_back({left, right, parent, feature});
    } else if (!areSameAtom(cells_[left], cells_[right])) {
        report({left, right, parent, feature}, Clash::Cause::values);
    }
}

void Unifier::joinMatrices(std::uint32_t pair, Address a, Address b) {
    const Type type = types_ == nullptr ? topType : types_->meet(labelOf(a), labelOf(b));
    if (type == noType || (find(a, slashFeature) == nowhere) != (find(b, slashFeature) == nowhere)) {
        report(pairs_[pair], type == noType ? Clash::Cause::values : Clash::Cause::gap);
        return;
    }
    const std::uint32_t ours = entryCount(a);
    const std::uint32_t theirs = entryCount(b);
    const Address both = grow(ours + theirs);
    std::uint32_t count = 0;
    for (std::uint32_t i = 0, j = 0; i < ours || j < theirs; ++count) {
        const Feature our = i < ours ? featureOf(a, i) : UINT32_MAX;
        const Feature their = j < theirs ? featureOf(b, j) : UINT32_MAX;
        const Address slot = our <= their ? slotOf(a, i++) : slotOf(b, j++);
        if (our == their) {
            meet(slot, slotOf(b, j++), pair, our);
        }
        cells_[slotOf(both, count) - 1] = numberCell(std::min(our, their));
        cells_[slotOf(both, count)] = pointerCell(slot);
    }
    cells_.resize(both + 2 + 2 * count);
    cells_[both] = headerCell(Kind::matrix, count);
    cells_[both + 1] = numberCell(type);
    const bool isNarrowed = (ours > 0 && type != labelOf(a)) || (theirs > 0 && type != labelOf(b));
    const Address origin = type == labelOf(a) ? a : b;
    origins_.emplace_back(both, origin);
    forward(a, both);
    forward(b, both);
    // A more specific type may ask more of its values.
    for (std::uint32_t entry = 0; isNarrowed && entry < count; ++entry) {
        if (const Type wanted = types_->valueType(type, featureOf(both, entry)); wanted != topType) {
            const Address demand = addMatrix(wanted);
            origins_.emplace_back(demand, origin);
            pairs_.push_back({slotOf(both, entry), demand, pair, featureOf(both, entry)});
        }
    }
}

// Terms have no identity, so neither is forwarded. Shared subterms must still meet only once.
void Unifier::joinTerms(std::uint32_t pair, Address a, Address b) {
    if (labelOf(a) != labelOf(b) || entryCount(a) != entryCount(b)) {
        report(pairs_[pair], Clash::Cause::values);
    } else if (joinedTerms_.insert(pairKey(a, b)).second) {
        for (std::uint32_t entry = 0; entry < entryCount(a); ++entry) {
            meet(slotOf(a, entry), slotOf(b, entry), pair, entry);
        }
    }
}

void Unifier::joinBags(Address a, Address b) {
    std::vector<Address> members;
    for (const Address bag : {a, b}) {
        for (std::uint32_t entry = 0; entry < entryCount(bag); ++entry) {
            members.push_back(slotOf(bag, entry));
        }
    }
    const Address both = addNode(Kind::bag, 0, members);
    origins_.emplace_back(both, a);
    forward(a, both);
    forward(b, both);
}

void Unifier::report(const Pair& pair, Clash::Cause cause) {
    ++clashCount_;
    if (!manner_.explains) {
        return;
    }
    Clash clash{cause, {}, pair.left, pair.right};
    for (const Pair* at = &pair; at->parent != noParent; at = &pairs_[at->parent]) {
        const Address owner = resolve(pairs_[at->parent].left);
        clash.path.push_back({at->feature, kindAt(owner) == Kind::term
                                               ? std::optional(SymbolId{labelOf(owner)})
                                               : std::nullopt});
    }
    std::ranges::reverse(clash.path);
    clashes_.push_back(std::move(clash));
}

Address Unifier::originOf(Address at) const {
    for (const auto& [made, origin] : origins_ | std::views::reverse) {
        at = made == at ? origin : at;
    }
    return at;
}

std::optional<Dag> unified(const Dag& a, const Dag& b, const TypeHierarchy* types) {
    Unifier unifier(types);
    const Address left = unifier.load(a);
    const Address right = unifier.load(b);
    std::vector<Address> roots;
    for (std::uint32_t index = 0; index < a.rootCount(); ++index) {
        roots.push_back(Heap::rootOf(left, index));
        if (!unifier.unify(roots.back(), Heap::rootOf(right, index))) {
            return std::nullopt;
        }
    }
    return unifier.extract(roots);
}

} // namespace chartwright::unification
