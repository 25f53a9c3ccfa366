// Structures as text, in the notation of their grammar.
#pragma once

#include "engine/parsers/unification/structures/signature.h"
#include "engine/parsers/unification/structures/unifier.h"

#include <set>

namespace chartwright::unification {

/// One writer serves structures that share variables and parts, and gives these the same names and tags in
/// all of them. Addresses need not be resolved.
class Writer {
public:
    /// Shared values can make a text exponentially longer than its structure.
    static constexpr std::size_t longestText = 1'000'000;

    Writer(const Cells& cells, const Signature& signature) : cells_(&cells), signature_(&signature) {}
    /// One that has found the shared parts under `root`.
    Writer(const Cells& cells, const Signature& signature, Address root) : Writer(cells, signature) {
        findShared(root);
    }

    const Cells& cells() const { return *cells_; }
    const Signature& signature() const { return *signature_; }

    /// Does nothing unless it is a variable without a name. If another has the name, this one gets a prime.
    void name(Address variable, std::string name);
    const std::string& nameOf(Address variable);
    /// Writes `_` for every variable.
    void hideVariables() { hidesVariables_ = true; }

    /// Finds the parts that are reached more than once from these roots. Without that, no tags are written.
    void findShared(std::span<const Address> roots);
    void findShared(Address root) { findShared(std::span(&root, 1)); }
    /// Counted from 1 in the order of asking; 0 if the node is not shared.
    std::uint32_t tagOf(Address node);

    /// True the first time: a shared part is spelled out once, and after that its tag stands for it.
    bool spellOut(Address node) { return spelledOut_.insert(node).second; }
    /// The next text spells out shared parts again, and does not only refer to them.
    void startAfresh() { spelledOut_.clear(); }

    /// Past about `longest` bytes, it ends in "…". A lambda term has no angle brackets here.
    std::string textOf(Address at, std::size_t longest = longestText);
    /// The same, but a matrix keeps its brackets, and gives up whole features.
    std::string briefly(Address at, std::size_t longest);
    /// What stands before a matrix's brackets: its name or type. For a term, its functor.
    std::string headOf(Address at);
    /// The entries of a matrix that are written in its brackets, in the order in which they are.
    std::vector<std::uint32_t> entriesOf(Address matrix) const;

    /// `AGR.NUM`, or `argument 2 of np`.
    std::string textOf(std::span<const Clash::Hop> path) const;

private:
    /// What is still to be written: a text or, if it has an address, a structure.
    struct Part {
        Part(const char* literal) : text(literal) {}
        Part(std::string literal) : text(std::move(literal)) {}
        Part(Address structure, bool bare = false) : at(structure), isBare(bare) {}

        std::string text;
        Address at = nowhere;
        /// Without the quotes of a string or the brackets of a lambda term or conjunction.
        bool isBare = false;
    };
    using Parts = std::vector<Part>;

    std::string written(Parts stack, std::size_t longest);
    Parts partsOf(Address at, bool isBare);
    Parts partsOfMatrix(Address at);
    Parts partsOfEntry(Address matrix, std::uint32_t entry) const;
    Parts partsOfTerm(Address at) const;
    Parts partsOfFormula(Address at);
    Parts listed(const char* open, Address at, const char* separator, const char* close, bool isBare) const;
    std::string textOfAtom(SymbolId atom) const;
    const std::string& nameOfFresh(Address at);

    const Cells* cells_;
    const Signature* signature_;
    std::map<Address, std::string> names_;
    std::set<std::string> taken_;
    std::map<Address, std::uint32_t> tags_;
    std::uint32_t lastTag_ = 0;
    std::size_t lastNumber_ = 0;
    std::set<Address> spelledOut_;
    bool hidesVariables_ = false;
};

/// The first root of a Dag, on its own.
std::string textOf(const Dag& dag, const Signature& signature);

} // namespace chartwright::unification
