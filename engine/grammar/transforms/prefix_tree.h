// The right sides of all rules in one trie: the binarisation that CKY needs, with the grammar left as it is.
#pragma once

#include "engine/grammar/cfg.h"

namespace chartwright {

enum class PrefixId : std::uint32_t {};

class PrefixTree {
public:
    struct Prefix {
        std::uint32_t length = 1;
        /// The rules that end here, and those that go on.
        std::vector<RuleId> ending;
        std::vector<RuleId> continuing;
        std::vector<std::pair<SymbolId, PrefixId>> longer;
    };

    /// The grammar must outlive this.
    explicit PrefixTree(const Cfg& grammar);

    /// Every symbol is a prefix, whether or not a rule begins with it.
    static PrefixId of(SymbolId symbol) { return PrefixId{indexOf(symbol)}; }
    const Prefix& operator[](PrefixId prefix) const { return prefixes_[prefix]; }
    /// none<PrefixId> if no rule begins so.
    PrefixId extended(PrefixId prefix, SymbolId symbol) const;
    /// True if a rule has the symbol after its first.
    bool extendsAny(SymbolId symbol) const { return extends_[symbol]; }
    std::span<const RuleId> emptyRules() const { return emptyRules_; }

    /// For a prefix that goes on: `VP → V NP • PP`, with dots for what its rules differ in.
    Phrase describe(PrefixId prefix) const;

private:
    const Cfg* grammar_;
    IdVector<PrefixId, Prefix> prefixes_;
    boost::unordered_flat_map<std::uint64_t, PrefixId> extensions_;
    IdVector<SymbolId, bool> extends_;
    std::vector<RuleId> emptyRules_;
};

} // namespace chartwright
