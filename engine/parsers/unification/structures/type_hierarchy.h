// The types of typed feature structures (Carpenter 1992): a hierarchy with multiple inheritance, and the
// features that are appropriate for each type.
#pragma once

#include "engine/core/errors.h"
#include "engine/core/symbols.h"
#include "engine/parsers/unification/structures/dag.h"

#include <map>

namespace chartwright::unification {

using Type = std::uint32_t;
/// The most general type.
inline constexpr Type topType = 0;
inline constexpr Type noType = UINT32_MAX;

struct TypeDeclaration {
    struct Appropriate {
        Feature feature;
        std::string featureName;
        std::string valueType;
    };

    std::string name;
    std::vector<std::string> parents;
    std::vector<Appropriate> features;
    SourceRange source;
};

class TypeHierarchy {
public:
    static constexpr std::size_t mostTypes = 2000;

    /// Throws SyntaxError unless the types are in a partial order, any two with a common subtype have a
    /// greatest one, each feature is introduced by one type, and what a type inherits is consistent.
    explicit TypeHierarchy(std::span<const TypeDeclaration> declarations);

    std::size_t size() const { return names_.size(); }
    const std::string& name(Type type) const { return names_.name(SymbolId{type}); }
    /// noType if there is none.
    Type find(std::string_view name) const { return indexOf(names_.find(name)); }

    /// The greatest lower bound, or noType.
    Type meet(Type a, Type b) const { return meets_[a * size() + b]; }
    /// The most general type that has the feature, or noType.
    Type introducerOf(Feature feature) const;
    /// The most general type of the feature's value; topType if nothing is said.
    Type valueType(Type type, Feature feature) const;

private:
    Type known(const std::string& name, const TypeDeclaration& user) const;
    /// Supertypes first.
    std::vector<Type> inOrder(std::span<const TypeDeclaration> declarations) const;
    void findMeets(std::span<const TypeDeclaration> declarations, const std::vector<Type>& order);
    void inherit(const TypeDeclaration& declaration);

    SymbolTable names_;
    std::vector<std::vector<Type>> parents_;
    std::vector<Type> meets_;
    std::vector<std::map<Feature, Type>> valueTypes_;
    /// With the feature's name.
    std::map<Feature, std::pair<Type, std::string>> introducers_;
};

} // namespace chartwright::unification
