// Long rules are split first, so that taking out the empty rules at most triples the grammar.
#include "engine/grammar/transforms/normal_form.h"

#include "engine/core/semiring.h"
#include "engine/forest/equations.h"
#include "engine/forest/forest.h"
#include "engine/grammar/lookahead.h"

#include <map>

namespace chartwright {
namespace {

/// The same symbols under the same ids, and no rules.
Cfg withSymbolsOf(const Cfg& grammar) {
    Cfg result;
    for (const SymbolId symbol : grammar.symbols()) {
        grammar.isWord(symbol) ? result.word(grammar.name(symbol)) : result.category(grammar.name(symbol));
    }
    result.setStart(grammar.start());
    result.setWeighted(grammar.isWeighted());
    return result;
}

Cfg withoutUselessRules(const Cfg& grammar) {
    Hypergraph graph;
    for (const SymbolId symbol : grammar.symbols()) {
        if (const ItemId item = graph.addItem(); grammar.isWord(symbol)) {
            graph.addArc(item, {}, 0);
        }
    }
    for (const RuleId rule : grammar.rules()) {
        const auto tails =
            vectorOf(grammar.rule(rule).rhs, [&](SymbolId symbol) { return ItemId{indexOf(symbol)}; });
        graph.addArc(ItemId{indexOf(grammar.rule(rule).lhs)}, tails, 0, rule);
    }
    graph.addGoal({ItemId{indexOf(grammar.start())}});
    const Forest forest(graph);
    Cfg result = withSymbolsOf(grammar);
    for (const ItemId item : graph.items()) {
        for (const ArcId arc : forest.isUseful(item) ? forest.arcsInto(item) : std::span<const ArcId>()) {
            if (graph.rule(arc) != none<RuleId>) {
                result.addRule(grammar.rule(graph.rule(arc)));
            }
        }
    }
    return result;
}

/// No rule has more than two symbols. Rules that end alike share their new parts.
Cfg withShortRules(const Cfg& grammar, bool keepsWordsAlone) {
    constexpr std::size_t longestName = 60;
    Cfg result = withSymbolsOf(grammar);
    std::map<std::vector<SymbolId>, SymbolId> made;
    const auto categoryFor = [&](const std::vector<SymbolId>& rhs) {
        const auto [known, isNew] = made.try_emplace(rhs);
        if (isNew) {
            const std::string name = rhs.size() == 1 ? "W_" + result.name(rhs[0])
                                                     : result.name(rhs[0]) + "_" + result.name(rhs[1]);
            known->second =
                result.freshCategory(name.size() <= longestName ? name : "X" + std::to_string(made.size()));
            result.addRule({known->second, rhs});
        }
        return known->second;
    };
    for (const RuleId id : grammar.rules()) {
        CfgRule rule = grammar.rule(id);
        rule.head.reset();
        for (SymbolId& symbol : rule.rhs) {
            symbol = keepsWordsAlone && rule.rhs.size() > 1 && grammar.isWord(symbol) ? categoryFor({symbol})
                                                                                      : symbol;
        }
        for (; rule.rhs.size() > 2; rule.rhs.pop_back()) {
            rule.rhs.end()[-2] = categoryFor({rule.rhs.end() - 2, rule.rhs.end()});
        }
        result.addRule(std::move(rule));
    }
    return result;
}

[[noreturn]] void failToSum(const Cfg& grammar, SymbolId category, const std::string& what) {
    throw Error("there is no normal form with the same weights: the weights of the " + what + " of " +
                grammar.name(category) + " sum to infinity");
}

/// For each symbol, the total log weight of its derivations of the empty string.
IdVector<VariableId, double> emptyWeights(const Cfg& grammar, const Budget& budget) {
    const auto nullable = nullableSymbols(grammar);
    std::vector<Monomial> monomials;
    for (const RuleId id : grammar.rules()) {
        const CfgRule& rule = grammar.rule(id);
        if (grammar.isWeighted() &&
            std::ranges::all_of(rule.rhs, [&](SymbolId each) { return nullable[each]; })) {
            const auto variableOf = [](SymbolId symbol) { return VariableId{indexOf(symbol)}; };
            monomials.push_back({variableOf(rule.lhs), rule.weight.log, vectorOf(rule.rhs, variableOf)});
        }
    }
    auto weights = leastSolution(grammar.symbolCount(), monomials, budget);
    for (const SymbolId symbol : grammar.symbols()) {
        double& weight = weights[VariableId{indexOf(symbol)}];
        if (weight == infinity) {
            failToSum(grammar, symbol, "empty derivations");
        }
        weight = nullable[symbol] && !grammar.isWeighted() ? 0 : weight;
    }
    return weights;
}

Cfg withoutEmptyRules(const Cfg& grammar, const Budget& budget) {
    const auto weights = emptyWeights(grammar, budget);
    const auto nullable = nullableSymbols(grammar);
    const auto emptyWeightOf = [&](SymbolId symbol) { return weights[VariableId{indexOf(symbol)}]; };
    Cfg result = withSymbolsOf(grammar);
    for (const RuleId id : grammar.rules()) {
        const CfgRule& rule = grammar.rule(id);
        if (!rule.rhs.empty()) {
            result.addRule(rule);
        }
        for (std::size_t gone = 0; gone < 2 && rule.rhs.size() == 2; ++gone) {
            if (nullable[rule.rhs[gone]]) {
                result.addRule({rule.lhs,
                                {rule.rhs[1 - gone]},
                                Weight::fromLog(rule.weight.log + emptyWeightOf(rule.rhs[gone]))});
            }
        }
    }
    if (nullable[grammar.start()]) {
        result.setStart(result.freshCategory(grammar.name(grammar.start()) + "0"));
        result.addRule({result.start(), {grammar.start()}});
        result.addRule({result.start(), {}, Weight::fromLog(emptyWeightOf(grammar.start()))});
    }
    return result;
}

bool isUnaryRule(const Cfg& grammar, const CfgRule& rule) {
    return rule.rhs.size() == 1 && !grammar.isWord(rule.rhs[0]);
}

/// The categories that chains of unary rules lead to from one, itself first, with the chains' total log
/// weight.
std::vector<std::pair<SymbolId, double>> unaryChains(const Cfg& grammar, SymbolId from,
                                                     const Budget& budget) {
    std::vector<std::pair<SymbolId, double>> reached{{from, 0}};
    boost::unordered_flat_map<SymbolId, VariableId> variables{{from, VariableId{0}}};
    std::vector<Monomial> monomials{{VariableId{0}, 0, {}}};
    for (std::size_t next = 0; next < reached.size(); ++next) {
        for (const RuleId id : grammar.rulesOf(reached[next].first)) {
            budget.tick();
            if (const CfgRule& rule = grammar.rule(id); isUnaryRule(grammar, rule)) {
                const auto [variable, isNew] =
                    variables.try_emplace(rule.rhs[0], idAt<VariableId>(reached.size()));
                if (isNew) {
                    reached.emplace_back(rule.rhs[0], 0);
                }
                monomials.push_back({variable->second, rule.weight.log, {idAt<VariableId>(next)}});
            }
        }
    }
    if (grammar.isWeighted()) {
        const auto weights = leastSolution(reached.size(), monomials, budget);
        for (auto& [category, weight] : reached) {
            weight = weights[variables.at(category)];
            if (weight == infinity) {
                failToSum(grammar, from, "chains of unary rules");
            }
        }
    }
    return reached;
}

/// Only what can still be reached is given rules.
Cfg withoutUnaryRules(const Cfg& grammar, const Budget& budget) {
    constexpr std::size_t mostRules = 20'000'000;
    Cfg result = withSymbolsOf(grammar);
    IdVector<SymbolId, bool> isReached(grammar.symbolCount());
    for (std::vector<SymbolId> open{grammar.start()}; !open.empty();) {
        const SymbolId category = takeLast(open);
        if (isReached[category]) {
            continue;
        }
        isReached[category] = true;
        std::map<std::vector<SymbolId>, double> sums;
        for (const auto& [below, chains] : unaryChains(grammar, category, budget)) {
            for (const RuleId id : grammar.rulesOf(below)) {
                if (const CfgRule& rule = grammar.rule(id); !isUnaryRule(grammar, rule)) {
                    double& sum = sums.try_emplace(rule.rhs, -infinity).first->second;
                    sum = logPlus(sum, chains + rule.weight.log);
                }
            }
        }
        for (const auto& [rhs, sum] : sums) {
            result.addRule({category, rhs, grammar.isWeighted() ? Weight::fromLog(sum) : Weight()});
            open.insert(open.end(), rhs.begin(), rhs.end());
        }
        if (result.ruleCount() > mostRules) {
            throw LimitReached("the normal form has more than " + counted(mostRules, "rule"));
        }
    }
    return result;
}

} // namespace

Cfg withBinaryRules(const Cfg& grammar) {
    return withShortRules(grammar, false);
}

Cfg chomskyNormalForm(const Cfg& grammar, const Budget& budget) {
    const Cfg useful = withoutUselessRules(grammar);
    if (useful.ruleCount() == 0) {
        throw Error("the grammar derives no sentence, so its normal form has no rules");
    }
    const Cfg nonEmpty = withoutUselessRules(withoutEmptyRules(withShortRules(useful, true), budget));
    return withoutUnaryRules(nonEmpty, budget);
}

} // namespace chartwright
