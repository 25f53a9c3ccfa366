#include "engine/grammar/lookahead.h"

#include "engine/core/components.h"

namespace chartwright {

Groups<SymbolId, RuleId> usesOfSymbols(const Cfg& grammar) {
    return {grammar.symbolCount(), [&](auto add) {
                for (const RuleId rule : grammar.rules()) {
                    for (const SymbolId symbol : grammar.rule(rule).rhs) {
                        add(symbol, rule);
                    }
                }
            }};
}

IdVector<SymbolId, bool> nullableSymbols(const Cfg& grammar) {
    const auto uses = usesOfSymbols(grammar);
    IdVector<RuleId, std::size_t> missing;
    std::vector<RuleId> ready;
    for (const RuleId rule : grammar.rules()) {
        missing.add(grammar.rule(rule).rhs.size());
        if (missing[rule] == 0) {
            ready.push_back(rule);
        }
    }
    IdVector<SymbolId, bool> nullable(grammar.symbolCount());
    while (!ready.empty()) {
        const SymbolId category = grammar.rule(takeLast(ready)).lhs;
        for (const RuleId rule : nullable[category] ? std::span<const RuleId>() : uses[category]) {
            if (--missing[rule] == 0) {
                ready.push_back(rule);
            }
        }
        nullable[category] = true;
    }
    return nullable;
}

Lookahead::Lookahead(const Cfg& grammar, SymbolId start) {
    std::size_t bitCount = 1;
    for (const SymbolId symbol : grammar.symbols()) {
        bits_.add(grammar.isWord(symbol) ? bitCount++ : 0);
    }
    for (const SymbolId symbol : grammar.symbols()) {
        first_.add(boost::dynamic_bitset<>(grammar.isWord(symbol) ? 0 : bitCount));
    }
    follow_ = first_;
    const auto nullable = nullableSymbols(grammar);

    IdVector<SymbolId, std::vector<SymbolId>> includes(grammar.symbolCount());
    for (const RuleId id : grammar.rules()) {
        const CfgRule& rule = grammar.rule(id);
        for (const SymbolId symbol : rule.rhs) {
            if (grammar.isWord(symbol)) {
                first_[rule.lhs].set(bitOf(symbol));
            } else {
                includes[rule.lhs].push_back(symbol);
            }
            if (!nullable[symbol]) {
                break;
            }
        }
    }
    close(first_, includes);

    includes = IdVector<SymbolId, std::vector<SymbolId>>(grammar.symbolCount());
    follow_[start].set(bitOf(endOfInput));
    boost::dynamic_bitset<> next(bitCount); // what can begin the rest of the rule
    for (const RuleId id : grammar.rules()) {
        bool restIsNullable = true;
        next.reset();
        for (const SymbolId symbol : grammar.rule(id).rhs | std::views::reverse) {
            if (grammar.isWord(symbol)) {
                next.reset().set(bitOf(symbol));
            } else {
                follow_[symbol] |= next;
                if (restIsNullable) {
                    includes[symbol].push_back(grammar.rule(id).lhs);
                }
                (nullable[symbol] ? next : next.reset()) |= first_[symbol];
            }
            restIsNullable = restIsNullable && nullable[symbol];
        }
    }
    close(follow_, includes);
}

void Lookahead::close(WordSets& sets, const IdVector<SymbolId, std::vector<SymbolId>>& includes) {
    const Components<SymbolId> components(
        sets.size(), sets.ids(), [&](SymbolId symbol, std::vector<SymbolId>& out) {
            out.insert(out.end(), includes[symbol].begin(), includes[symbol].end());
        });
    for (std::size_t c = 0; c < components.size(); ++c) {
        auto& all = sets[components[c].front()];
        for (const SymbolId member : components[c]) {
            for (const SymbolId included : includes[member]) {
                all |= sets[included];
            }
        }
        for (const SymbolId member : components[c].subspan(1)) {
            sets[member] = all;
        }
    }
}

} // namespace chartwright
