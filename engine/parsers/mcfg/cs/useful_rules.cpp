#include "engine/parsers/mcfg/cs/useful_rules.h"

#include <algorithm>

namespace chartwright {
namespace {

bool hasOnlyStringsOfInput(const TupleRule& rule, const TupleGrammar& grammar,
                           const Groups<SymbolId, Span>& placesOfWords) {
    std::vector<Vertex> ends; // of the string of words so far
    std::vector<Vertex> longer;
    for (const auto& component : rule.components) {
        ends.clear();
        for (const TupleSlot slot : component) {
            const SymbolId child = rule.children[slot.child];
            longer.clear();
            if (child < grammar.emptySymbol()) {
                for (const Span place : placesOfWords[child]) {
                    if (ends.empty() || std::ranges::binary_search(ends, place.start)) {
                        longer.push_back(place.end);
                    }
                }
                if (longer.empty()) {
                    return false;
                }
                std::ranges::sort(longer);
            }
            ends.swap(longer);
        }
    }
    return true;
}

} // namespace

IdVector<RuleId, bool> usefulRules(const TupleChart& chart, const Budget& budget) {
    const TupleGrammar& grammar = chart.grammar();
    const TupleRules& rules = grammar.ordered();
    const std::size_t symbolCount = grammar.symbols().size();
    const Groups<SymbolId, Span> places(symbolCount, [&](auto add) {
        for (const Reading& word : chart.readings()) {
            add(word.word, Span{word.from, word.to});
        }
    });
    const auto consistent = filtered(rules.ids(), [&](RuleId rule) {
        budget.tick();
        return hasOnlyStringsOfInput(rules[rule], grammar, places);
    });

    const Groups<SymbolId, RuleId> uses(symbolCount, [&](auto add) {
        for (const RuleId rule : consistent) {
            for (const SymbolId child : rules[rule].children) {
                add(child, rule);
            }
        }
    });
    IdVector<RuleId, std::uint32_t> childrenFound(rules.size());
    IdVector<SymbolId, std::vector<RuleId>> productive(symbolCount);
    auto open = vectorOf(idRange<SymbolId>(0, indexOf(grammar.emptySymbol()) + 1), std::identity());
    while (!open.empty()) {
        const SymbolId symbol = takeLast(open);
        for (const RuleId rule : uses[symbol]) {
            if (++childrenFound[rule] == rules[rule].children.size()) {
                productive[rules[rule].lhs].push_back(rule);
                open.insert(open.end(), productive[rules[rule].lhs].size() == 1 ? 1 : 0, rules[rule].lhs);
            }
        }
    }

    IdVector<RuleId, bool> useful(rules.size());
    for (open.assign(grammar.starts().begin(), grammar.starts().end()); !open.empty();) {
        const std::vector<RuleId> reached = std::exchange(productive[takeLast(open)], {});
        for (const RuleId rule : reached) {
            useful[rule] = true;
            open.insert(open.end(), rules[rule].children.begin(), rules[rule].children.end());
        }
    }
    return useful;
}

} // namespace chartwright
