#include "engine/parsers/mcfg/approximation.h"

#include "engine/core/text/scripts.h"

#include <boost/container_hash/hash.hpp>

namespace chartwright {

Approximation::Approximation(const TupleGrammar& grammar, const TupleRules& rules, Rivals rivals) {
    for (const SymbolId symbol : grammar.symbols().ids()) {
        firstNodes_.add(static_cast<std::uint32_t>(symbolParts_.size()));
        for (std::uint32_t component = 0; component < grammar[symbol].fanOut; ++component) {
            symbolParts_.add({symbol, component});
        }
    }
    std::vector<std::vector<SymbolId>> sides; // of each rule: its right side, then its left
    std::vector<FactoredRules::Rule> flat;
    boost::unordered_flat_map<std::vector<SymbolId>, std::size_t> known;
    for (const RuleId id : rules.ids()) {
        const TupleRule& rule = rules[id];

        for (std::uint32_t component = 0; component < rule.components.size(); ++component) {
            const double share = rule.shares[component];
            auto nodes = vectorOf(rule.components[component], [&](TupleSlot slot) {
                return nodeOf(rule.children[slot.child], slot.component);
            });
            nodes.push_back(nodeOf(rule.lhs, component));
            const std::size_t place =
                rivals == Rivals::keep ? flat.size() : known.try_emplace(nodes, flat.size()).first->second;
            if (place == flat.size()) {
                const std::span<const SymbolId> kept = sides.emplace_back(std::move(nodes));
                flat.push_back({kept.back(), kept.first(kept.size() - 1), share});
                ruleParts_.add({id, component});
            } else if (share > flat[place].logWeight) {
                flat[place].logWeight = share;
                ruleParts_[idAt<RuleId>(place)] = {id, component};
            }
        }
    }
    factored_ = {symbolParts_.size(), flat};
}

std::size_t componentNumber(const TupleGrammar& grammar, SymbolId symbol, std::uint32_t component) {
    const auto& originals = grammar[symbol].originalComponents;
    return originals.empty() ? 0 : originals[component] + 1;
}

Phrase describeComponent(const TupleGrammar& grammar, SymbolId symbol, std::uint32_t component) {
    return grammar.isTerminal(symbol) || !grammar.mcfg().isDiscontinuous()
               ? grammar.describe(symbol)
               : grammar.describe(symbol) + superscript(componentNumber(grammar, symbol, component));
}

} // namespace chartwright
