// What the numbers in a grammar's structures stand for.
#pragma once

#include "engine/parsers/unification/structures/type_hierarchy.h"

#include <memory>

namespace chartwright::unification {

/// How structures are written.
enum class Notation { nltk, prolog, lfg, alto };

/// The few of Prolog's operators that grammars use to build terms.
struct Operator {
    std::string_view name;
    /// The least binds most tightly.
    int level;
    bool groupsRight;

    /// Null if there is none.
    static const Operator* named(std::string_view name);
};

/// LFG's `'seem<XCOMP>SUBJ'`.
struct SemanticForm {
    std::string text;
    /// The first `thematic` are those in the angle brackets.
    std::vector<Feature> functions;
    std::size_t thematic = 0;
};

/// An LFG equation that cannot be solved where it stands: it only tests, or its path is uncertain.
struct Condition {
    enum class Relation { equals, isMemberOf, mustEqual, mustDiffer, exists, isAbsent };

    /// Any one of the features or, if it repeats, any number of them.
    struct Hop {
        std::vector<Feature> choices;
        bool repeats = false;
    };

    struct Designator {
        enum class Base { up, down, atom };
        Base base = Base::up;
        Cell atom = 0;
        std::vector<Hop> path;
    };

    Relation relation;
    Designator left;
    Designator right;
    std::string text;
    std::uint32_t line;
};

class Signature {
public:
    explicit Signature(Notation notation);

    Notation notation() const { return notation_; }

    /// These add the name if it is new. A string differs from a literal, such as 3 or None, with its text.
    Feature feature(std::string_view name) { return indexOf(features_.intern(name)); }
    SymbolId string(std::string_view text) { return atoms_.intern(text); }
    SymbolId literal(std::string_view text);

    std::optional<Feature> findFeature(std::string_view name) const;
    const std::string& featureName(Feature feature) const { return features_.name(SymbolId{feature}); }
    std::size_t featureCount() const { return features_.size(); }
    SymbolId findString(std::string_view text) const { return atoms_.find(text); }
    std::string_view textOf(SymbolId atom) const;
    bool isLiteral(SymbolId atom) const { return atoms_.name(atom).starts_with(literalMark); }
    std::size_t atomCount() const { return atoms_.size(); }

    // Atoms that every signature has.
    /// The functor of Prolog's `[H|T]`, and that of NLTK's lists.
    static constexpr SymbolId listFunctor{0};
    static constexpr SymbolId emptyList{1};
    /// The stems of generated variables.
    static constexpr SymbolId individualStem{2};
    static constexpr SymbolId functionStem{3};
    static constexpr SymbolId eventStem{4};

    /// Null if structures are untyped.
    std::shared_ptr<const TypeHierarchy> types;
    /// By the labels of forms, and of the terms in a bag of checks, whose arguments are ↑ and ↓.
    std::vector<SemanticForm> forms;
    std::vector<Condition> conditions;
    /// The functions that only a semantic form can license.
    std::vector<Feature> governable;
    /// True if there are lambda terms, tuples or sets.
    bool hasOpaqueValues = false;

private:
    /// No text has it, since it is not UTF-8.
    static constexpr char literalMark = '\xff';

    Notation notation_;
    SymbolTable features_;
    SymbolTable atoms_;
};

} // namespace chartwright::unification
