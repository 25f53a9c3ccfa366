#include "engine/parsers/unification/structures/type_hierarchy.h"

#include "engine/core/scoring.h"

#include <boost/dynamic_bitset.hpp>

#include <algorithm>

namespace chartwright::unification {

// Type n is declaration n - 1.
TypeHierarchy::TypeHierarchy(std::span<const TypeDeclaration> declarations) {
    names_.intern("top");
    for (const TypeDeclaration& declaration : declarations) {
        if (find(declaration.name) != noType) {
            throw SyntaxError(declaration.source,
                              "the type " + declaration.name +
                                  " is declared already; name all its parents in one place");
        }
        if (size() > mostTypes) {
            throw SyntaxError(declaration.source, "there are more than " + counted(mostTypes, "type"));
        }
        names_.intern(declaration.name);
    }
    parents_.emplace_back();
    for (const TypeDeclaration& declaration : declarations) {
        std::vector<Type>& parents = parents_.emplace_back(declaration.parents.empty() ? 1 : 0, topType);
        for (const std::string& parent : declaration.parents) {
            parents.push_back(known(parent, declaration));
        }
    }
    const std::vector<Type> order = inOrder(declarations);
    findMeets(declarations, order);
    valueTypes_.resize(size());
    for (const Type type : order | std::views::drop(1)) {
        inherit(declarations[type - 1]);
    }
}

Type TypeHierarchy::known(const std::string& name, const TypeDeclaration& user) const {
    if (find(name) == noType) {
        throw SyntaxError(user.source, "the type " + name + " is not declared");
    }
    return find(name);
}

std::vector<Type> TypeHierarchy::inOrder(std::span<const TypeDeclaration> declarations) const {
    std::vector<Type> order;
    std::vector<bool> placed(size());
    const auto isPlaced = [&](Type type) -> bool { return placed[type]; };
    while (order.size() < size()) {
        const std::size_t before = order.size();
        for (Type type = 0; type < size(); ++type) {
            if (!placed[type] && std::ranges::all_of(parents_[type], isPlaced)) {
                placed[type] = true;
                order.push_back(type);
            }
        }
        if (order.size() == before) {
            auto type = static_cast<Type>(std::ranges::find(placed, false) - placed.begin());
            for (std::size_t climbed = 0; climbed < size(); ++climbed) {
                type = *std::ranges::find_if_not(parents_[type], isPlaced);
            }
            throw SyntaxError(declarations[type - 1].source, "the type " + name(type) + " lies below itself");
        }
    }
    return order;
}

// With the subtypes numbered in order, the first common one is the only candidate.
void TypeHierarchy::findMeets(std::span<const TypeDeclaration> declarations, const std::vector<Type>& order) {
    std::vector below(size(), boost::dynamic_bitset<>(size()));
    for (std::size_t place = size(); place-- > 0;) {
        below[order[place]].set(place);
        for (const Type parent : parents_[order[place]]) {
            below[parent] |= below[order[place]];
        }
    }
    meets_.assign(size() * size(), noType);
    boost::dynamic_bitset<> common;
    for (Type a = 0; a < size(); ++a) {
        for (Type b = a; b < size(); ++b) {
            common = below[a];
            common &= below[b];
            if (common.none()) {
                continue;
            }
            const Type greatest = order[common.find_first()];
            if (common -= below[greatest]; common.any()) {
                const Type rival = order[common.find_first()];
                throw SyntaxError(
                    declarations[rival - 1].source,
                    name(a) + " and " + name(b) + " have no greatest lower bound: " + name(greatest) +
                        " and " + name(rival) + " both lie below them; declare a type between the two pairs");
            }
            meets_[a * size() + b] = meets_[b * size() + a] = greatest;
        }
    }
}

void TypeHierarchy::inherit(const TypeDeclaration& declaration) {
    const Type type = find(declaration.name);
    const auto narrow = [&](Feature feature, Type value) {
        Type& known = valueTypes_[type].try_emplace(feature, topType).first->second;
        if (meet(known, value) == noType) {
            throw SyntaxError(declaration.source, "in " + declaration.name + ", " +
                                                      introducers_.at(feature).second + " would be both " +
                                                      name(known) + " and " + name(value));
        }
        known = meet(known, value);
    };
    for (const Type parent : parents_[type]) {
        for (const auto& [feature, value] : valueTypes_[parent]) {
            narrow(feature, value);
        }
    }
    for (const TypeDeclaration::Appropriate& own : declaration.features) {
        const Type first = introducers_.try_emplace(own.feature, type, own.featureName).first->second.first;
        if (meet(first, type) != type) {
            throw SyntaxError(declaration.source, "both " + name(first) + " and " + declaration.name +
                                                      " introduce " + own.featureName +
                                                      "; declare it for a type above them");
        }
        narrow(own.feature, known(own.valueType, declaration));
    }
}

Type TypeHierarchy::introducerOf(Feature feature) const {
    const auto found = introducers_.find(feature);
    return found == introducers_.end() ? noType : found->second.first;
}

Type TypeHierarchy::valueType(Type type, Feature feature) const {
    return valueOr(valueTypes_[type], feature, topType);
}

} // namespace chartwright::unification
