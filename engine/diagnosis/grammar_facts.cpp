#include "engine/diagnosis/grammar_facts.h"

#include "engine/core/semiring.h"
#include "engine/grammar/lookahead.h"
#include "engine/parsers/chart/knuth/knuth.h"

#include <set>

namespace chartwright {

GrammarFacts::GrammarFacts(std::shared_ptr<const Cfg> cfg, SymbolId startSymbol)
    : grammar(std::move(cfg)), start(startSymbol), uses(usesOfSymbols(*grammar)),
      groundingRule(grammar->symbolCount(), none<RuleId>), reachable(grammar->symbolCount(), false) {
    IdVector<RuleId, std::ptrdiff_t> waitingFor;
    std::vector<RuleId> ready;
    for (const RuleId rule : grammar->rules()) {
        waitingFor.add(std::ranges::count_if(grammar->rule(rule).rhs,
                                             [&](SymbolId symbol) { return !grammar->isWord(symbol); }));
        if (waitingFor[rule] == 0) {
            ready.push_back(rule);
        }
    }
    for (std::size_t next = 0; next < ready.size(); ++next) {
        const SymbolId category = grammar->rule(ready[next]).lhs;
        if (groundingRule[category] == none<RuleId>) {
            groundingRule[category] = ready[next];
            std::ranges::copy_if(uses[category], std::back_inserter(ready),
                                 [&](RuleId rule) { return --waitingFor[rule] == 0; });
        }
    }
    reachable[start] = true;
    for (std::vector<SymbolId> open{start}; !open.empty();) {
        const SymbolId category = takeLast(open);
        for (const RuleId rule : grammar->rulesOf(category)) {
            for (const SymbolId symbol : grammar->rule(rule).rhs) {
                if (!reachable[symbol]) {
                    reachable[symbol] = true;
                    open.push_back(symbol);
                }
            }
        }
    }
}

bool GrammarFacts::isProductive(RuleId rule) const {
    return std::ranges::all_of(grammar->rule(rule).rhs,
                               [this](SymbolId symbol) { return isProductive(symbol); });
}

std::shared_ptr<const Cfg> GrammarFacts::asProbabilities() const {
    auto copy = std::make_shared<Cfg>();
    IdVector<SymbolId, double> sums(grammar->symbolCount(), -infinity);
    // A weight of 0 or a tiny one would make every finding that uses the rule look hopeless.
    const auto logWeightOf = [&](RuleId rule) {
        return std::clamp(grammar->rule(rule).weight.log, -20.0, 20.0);
    };
    for (const SymbolId symbol : grammar->symbols()) {
        grammar->isWord(symbol) ? copy->word(grammar->name(symbol)) : copy->category(grammar->name(symbol));
        for (const RuleId rule : grammar->rulesOf(symbol)) {
            sums[symbol] = logPlus(sums[symbol], logWeightOf(rule));
        }
    }
    for (const RuleId id : grammar->rules()) {
        CfgRule rule = grammar->rule(id);
        rule.weight = Weight::fromLog(std::min(0.0, logWeightOf(id) - sums[rule.lhs]));
        copy->addRule(std::move(rule));
    }
    copy->setStart(start);
    copy->setWeighted(true);
    return copy;
}

// Two words are alike if unary rules turn them into the same ones of the symbols that other rules use.
std::vector<std::string> GrammarFacts::typicalWords() const {
    IdVector<SymbolId, bool> counts(grammar->symbolCount(), false);
    counts[start] = true;
    IdVector<SymbolId, std::vector<SymbolId>> parents(grammar->symbolCount());
    for (const RuleId id : grammar->rules()) {
        const CfgRule& rule = grammar->rule(id);
        for (const SymbolId symbol : rule.rhs) {
            counts[symbol] = counts[symbol] || rule.rhs.size() > 1;
        }
        if (rule.rhs.size() == 1) {
            parents[rule.rhs[0]].push_back(rule.lhs);
        }
    }
    std::set<std::set<SymbolId>> classes;
    std::vector<std::string> words;
    for (const SymbolId word : grammar->symbols()) {
        if (!grammar->isWord(word) || !reachable[word] ||
            grammar->name(word).find(' ') != std::string::npos) {
            continue;
        }
        std::set<SymbolId> above{word};
        for (std::vector<SymbolId> open{word}; !open.empty();) {
            const SymbolId symbol = takeLast(open);
            std::ranges::copy_if(parents[symbol], std::back_inserter(open),
                                 [&](SymbolId parent) { return above.insert(parent).second; });
        }
        std::erase_if(above, [&](SymbolId symbol) { return !counts[symbol]; });
        if (classes.insert(std::move(above)).second) {
            words.push_back(grammar->name(word));
        }
    }
    return words;
}

std::shared_ptr<const Parser> leftCornerParser(std::shared_ptr<const Cfg> grammar) {
    return knuthAlgorithm().prepare(std::move(grammar),
                                    Options().set(knuthStrategyOption, KnuthStrategy::leftCorner));
}

} // namespace chartwright
