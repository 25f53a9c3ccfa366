// Which categories can be empty, and which words can begin or follow each.
#pragma once

#include "engine/grammar/cfg.h"

#include <boost/dynamic_bitset.hpp>

namespace chartwright {

/// The rules that have each symbol on their right side, once for each time.
Groups<SymbolId, RuleId> usesOfSymbols(const Cfg& grammar);

/// True for the categories that derive the empty string.
IdVector<SymbolId, bool> nullableSymbols(const Cfg& grammar);

/// The textbook's FIRST and FOLLOW sets.
class Lookahead {
public:
    /// Follows the start symbol.
    static constexpr SymbolId endOfInput = none<SymbolId>;

    Lookahead(const Cfg& grammar, SymbolId start);

    bool begins(SymbolId word, SymbolId category) const { return first_[category][bitOf(word)]; }
    bool follows(SymbolId word, SymbolId category) const { return follow_[category][bitOf(word)]; }

private:
    using WordSets = IdVector<SymbolId, boost::dynamic_bitset<>>;

    std::size_t bitOf(SymbolId word) const { return word == endOfInput ? 0 : bits_[word]; }
    /// Adds to each set those that it `includes`, and theirs.
    static void close(WordSets& sets, const IdVector<SymbolId, std::vector<SymbolId>>& includes);

    IdVector<SymbolId, std::size_t> bits_;
    WordSets first_;
    WordSets follow_;
};

} // namespace chartwright
