// NLTK's notation for categories, feature structures and lambda terms.
#pragma once

#include "engine/parsers/unification/grammar/pattern_reader.h"
#include "engine/parsers/unification/structures/evaluation.h"

namespace chartwright::unification {

/// If the signature has types, a name is a type, and each structure is made well-typed.
class FeatureReader final : public PatternReader {
public:
    struct Category {
        Address structure;
        /// Empty if it has none, or only a variable.
        std::string name;
    };

    using PatternReader::PatternReader;

    Category category();

    /// White space, and line ends after a backslash.
    void skip() override { scanner.skipBlanksAndContinuations(); }
    std::string_view featureName();

private:
    // In feature_syntax.cpp.
    Address value();
    Address word();
    Address structure(bool isCategory);
    Address matrix(SourcePosition begin, std::string_view name, bool isCategory);
    Heap::Entry entry();
    Address typedMatrix(SourcePosition begin, std::string_view name, std::span<const Heap::Entry> entries);
    Address sequence(Kind kind, std::string_view close);
    Address tagged(SourcePosition begin);
    std::string_view variableName();
    bool atList() const;

    // In formula_syntax.cpp.
    Address lambdaTerm();
    /// Takes the operators that bind more tightly than this.
    Address formula(int context);
    Address operand();
    Address binder(Connective connective, int precedence);
    Address applied(Address function);
    std::string_view formulaToken();
    bool takeToken(std::initializer_list<std::string_view> tokens);
    Address formulaNode(Connective connective, std::initializer_list<Address> parts, SymbolId symbol = {});

    StringMap<Address> tags_;
    std::vector<std::string_view> bound_;
};

} // namespace chartwright::unification
