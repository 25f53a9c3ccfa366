#include "engine/grammar/transforms/prefix_tree.h"

#include "engine/grammar/transforms/dotted_rules.h"

#include <algorithm>

namespace chartwright {

PrefixTree::PrefixTree(const Cfg& grammar)
    : grammar_(&grammar), prefixes_(grammar.symbolCount()), extends_(grammar.symbolCount()) {
    for (const RuleId rule : grammar.rules()) {
        const auto& rhs = grammar.rule(rule).rhs;
        if (rhs.empty()) {
            emptyRules_.push_back(rule);
            continue;
        }
        PrefixId prefix = of(rhs[0]);
        for (const SymbolId symbol : rhs | std::views::drop(1)) {
            prefixes_[prefix].continuing.push_back(rule);
            const auto [longer, isNew] = extensions_.try_emplace(pairKey(indexOf(prefix), indexOf(symbol)));
            if (isNew) {
                longer->second = prefixes_.add({prefixes_[prefix].length + 1});
                prefixes_[prefix].longer.emplace_back(symbol, longer->second);
                extends_[symbol] = true;
            }
            prefix = longer->second;
        }
        prefixes_[prefix].ending.push_back(rule);
    }
}

PrefixId PrefixTree::extended(PrefixId prefix, SymbolId symbol) const {
    return valueOr(extensions_, pairKey(indexOf(prefix), indexOf(symbol)), none<PrefixId>);
}

Phrase PrefixTree::describe(PrefixId prefix) const {
    const auto& rules = prefixes_[prefix].continuing;
    const std::size_t length = prefixes_[prefix].length;
    if (rules.size() == 1) {
        return describeWithDots(*grammar_, rules[0], {length});
    }
    const CfgRule& first = grammar_->rule(rules[0]);
    const bool hasOneCategory =
        std::ranges::all_of(rules, [&](RuleId rule) { return grammar_->rule(rule).lhs == first.lhs; });
    return (hasOneCategory ? grammar_->describe(first.lhs) : "…") + " → " +
           grammar_->describe(std::span(first.rhs).first(length)) + " • …";
}

} // namespace chartwright
