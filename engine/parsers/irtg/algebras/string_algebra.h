// Strings under concatenation: `*(x, y)`.
#pragma once

#include "engine/parsers/irtg/algebras/word_algebra.h"

namespace chartwright {

class StringAlgebra : public WordAlgebra {
public:
    /// How a grammar file writes the word `*`.
    static constexpr std::string_view starAsWord = "__*__";

    // For context-free grammars: constants that no symbol names, so that any word can be one.
    OperationId addWord(const std::string& word);
    OperationId emptyString();

    Value evaluate(const Term& term) const override;
    std::unique_ptr<Decomposition> decompose(const Input& input) const override;
    bool concatenates(OperationId operation) const override {
        return (*this)[operation].arity > 0 && (*this)[operation].isDefined;
    }
    OperationId concatenation() override { return operation("*", 2); }
    bool isEmpty(OperationId constant) const override { return constant == empty_; }
    bool hasEmptyString() const { return empty_ != none<OperationId>; }

protected:
    bool declare(const Operation& operation) override;

private:
    OperationId empty_ = none<OperationId>;
};

} // namespace chartwright
