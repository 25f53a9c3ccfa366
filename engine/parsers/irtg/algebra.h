// What an IRTG needs of an algebra: to evaluate terms, and to take an input apart.
#pragma once

#include "engine/grammar/input/input.h"
#include "engine/parsers/irtg/decomposition.h"

namespace chartwright {

struct Operation {
    std::string symbol;
    std::uint32_t arity = 0;
    /// An operation of k > 2 arguments comes after k - 2 helpers, which join its first 2, 3, ... arguments.
    /// For all others this is the arity.
    std::uint32_t upTo = 0;
    /// False if the algebra gives the symbol no meaning, so that it matches no input and has no value.
    bool isDefined = true;
};

/// An algebra with the operations that one interpretation uses. Once the grammar is built it never changes.
class Algebra {
public:
    virtual ~Algebra() = default;

    /// Adds the operation if it is new. Throws Error if it is malformed or is known with another arity.
    OperationId operation(std::string_view symbol, std::uint32_t arity);
    const Operation& operator[](OperationId operation) const { return operations_[operation]; }
    std::size_t operationCount() const { return operations_.size(); }

    /// The value of a term without variables. Throws Error, saying why, if it has none.
    virtual Value evaluate(const Term& term) const = 0;
    /// Throws Error if the input is malformed. The algebra must outlive the result.
    virtual std::unique_ptr<Decomposition> decompose(const Input& input) const = 0;
    virtual bool takesLattices() const { return false; }
    /// True if a derivation without a value is no parse.
    virtual bool isFilter() const { return false; }

    /// True for operations that put their arguments side by side, so that they may be bracketed in any way.
    virtual bool concatenates(OperationId /*operation*/) const { return false; }
    /// The binary one of these, where there are any.
    virtual OperationId concatenation() { return none<OperationId>; }
    /// True for a constant that stands for no part of the input.
    virtual bool isEmpty(OperationId /*constant*/) const { return false; }
    /// What an input has in the operation's place; null if it leaves no mark there.
    virtual const std::string* wordOf(OperationId operation) const { return &operations_[operation].symbol; }
    virtual Phrase describe(OperationId operation) const { return operations_[operation].symbol; }

protected:
    /// Told of each new operation, in the order of their ids. Returns Operation::isDefined, or throws Error
    /// without having changed anything.
    virtual bool declare(const Operation& operation) = 0;
    /// Adds an operation that no symbol names, without declaring it.
    OperationId addNameless(Operation operation) { return operations_.add(std::move(operation)); }
    OperationId find(std::string_view symbol) const;

private:
    IdVector<OperationId, Operation> operations_;
    StringMap<OperationId> named_;
};

struct AlgebraKind {
    /// As Alto writes it in a grammar file.
    std::string className;
    /// Such as "TAG string".
    std::string title;
    std::unique_ptr<Algebra> (*make)();
};

/// By Alto's class name, or by its last parts. Throws Error, listing the known ones.
const AlgebraKind& algebraNamed(std::string_view className);

std::unique_ptr<Algebra> makeStringAlgebra();
std::unique_ptr<Algebra> makeWideStringAlgebra();
std::unique_ptr<Algebra> makeTagStringAlgebra();
std::unique_ptr<Algebra> makeTreeAlgebra();
std::unique_ptr<Algebra> makeTreeWithAritiesAlgebra();
std::unique_ptr<Algebra> makeTagTreeAlgebra();
std::unique_ptr<Algebra> makeGraphAlgebra();
std::unique_ptr<Algebra> makeFeatureAlgebra();

} // namespace chartwright
