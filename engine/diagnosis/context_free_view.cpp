#include "engine/diagnosis/context_free_view.h"

#include "engine/core/text/unicode.h"
#include "engine/grammar/mcfg.h"
#include "engine/parsers/irtg/algebras/word_algebra.h"
#include "engine/parsers/irtg/irtg.h"
#include "engine/parsers/unification/grammar/unification_grammar.h"

namespace chartwright {
namespace {

std::vector<const Interpretation*> inputSidesOf(const Irtg& irtg, const Options& options) {
    if (!options.has("on")) {
        return {irtg.interpretations().data()};
    }
    std::vector<const Interpretation*> sides;
    for (const std::string& name : splitAt(options.text("on"), ',')) {
        sides.push_back(&irtg.interpretations()[irtg.interpretationNamed(std::string(trimmed(name)))]);
    }
    return sides;
}

/// The states become the categories, with the same ids. `rightSide(cfg, rule)` gives a rule's symbols.
template <class RightSide>
std::shared_ptr<const Cfg> cfgOfStates(const Irtg& irtg, RightSide rightSide) {
    auto cfg = std::make_shared<Cfg>();
    std::vector<SymbolId> finals;
    for (const SymbolId state : irtg.states().ids()) {
        cfg->category(irtg.states().name(state));
        if (irtg.isFinal(state)) {
            finals.push_back(state);
        }
    }
    for (const RuleId id : irtg.rules()) {
        const IrtgRule& rule = irtg.rule(id);
        cfg->addRule({rule.parent, rightSide(*cfg, rule), rule.weight, rule.source});
    }
    cfg->setStart(finals.size() == 1 ? finals[0] : cfg->freshCategory("(final state)"));
    for (const SymbolId state : finals.size() == 1 ? std::vector<SymbolId>() : finals) {
        cfg->addRule({cfg->start(), {state}});
    }
    cfg->setWeighted(irtg.isWeighted());
    return cfg;
}

} // namespace

std::shared_ptr<const Cfg> contextFreeEquivalent(const std::shared_ptr<const Grammar>& grammar,
                                                 const Options& options) {
    if (const auto* mcfg = dynamic_cast<const Mcfg*>(grammar.get())) {
        return isEquivalentToItsCfg(*mcfg) ? cfgOfRules(*mcfg) : nullptr;
    }
    const auto* irtg = dynamic_cast<const Irtg*>(grammar.get());
    if (irtg == nullptr) {
        return std::dynamic_pointer_cast<const Cfg>(grammar);
    }
    const auto sides = inputSidesOf(*irtg, options);
    const Interpretation& side = *sides.front();
    const auto* algebra = dynamic_cast<const WordAlgebra*>(side.algebra.get());
    const auto concatenates = [&](const Term::Node& node) {
        return node.isVariable() ||
               (node.isConstant() ? side.algebra->describe(node.operation).bareText() != "*EE*"
                                  : algebra->concatenates(node.operation));
    };
    const auto filters = [](const Interpretation& each) { return each.algebra->isFilter(); };
    if (sides.size() > 1 || algebra == nullptr || std::ranges::any_of(irtg->interpretations(), filters) ||
        !irtg->obstacleToParsing(irtg->interpretationNamed(side.name)).empty() ||
        !std::ranges::all_of(side.images,
                             [&](const Term& image) { return std::ranges::all_of(image, concatenates); })) {
        return nullptr;
    }
    return cfgOfStates(*irtg, [&](Cfg& cfg, const IrtgRule& rule) {
        std::vector<SymbolId> symbols;
        for (const Term::Node& node : side.images[rule.label]) {
            if (node.isVariable()) {
                symbols.push_back(rule.children[node.variable]);
            } else if (const std::string* word = algebra->wordOf(node.operation)) {
                symbols.push_back(cfg.word(*word));
            }
        }
        return symbols;
    });
}

std::shared_ptr<const Cfg> backboneOf(const std::shared_ptr<const Grammar>& grammar) {
    if (const auto* features = dynamic_cast<const unification::UnificationGrammar*>(grammar.get())) {
        return {grammar, &features->backbone()};
    }
    if (const auto* mcfg = dynamic_cast<const Mcfg*>(grammar.get())) {
        return cfgOfRules(*mcfg);
    }
    const auto* irtg = dynamic_cast<const Irtg*>(grammar.get());
    if (auto equivalent = contextFreeEquivalent(grammar, {}); equivalent || irtg == nullptr) {
        return equivalent;
    }
    // The label stands for whatever the rule adds, so that no rule looks empty or unary.
    return cfgOfStates(*irtg, [&](Cfg& cfg, const IrtgRule& rule) {
        std::vector<SymbolId> symbols{cfg.word(irtg->labels().name(rule.label))};
        symbols.insert(symbols.end(), rule.children.begin(), rule.children.end());
        return symbols;
    });
}

std::vector<std::string> vocabularyOf(const Grammar& grammar, const Options& options) {
    std::vector<std::string> words;
    if (const auto* irtg = dynamic_cast<const Irtg*>(&grammar)) {
        for (const Interpretation* side : inputSidesOf(*irtg, options)) {
            const Algebra& algebra = *side->algebra;
            const auto* strings = dynamic_cast<const WordAlgebra*>(&algebra);
            for (const OperationId operation : idRange<OperationId>(0, algebra.operationCount())) {
                if (strings == nullptr || strings->wordOf(operation) != nullptr) {
                    words.push_back(strings ? *strings->wordOf(operation) : algebra[operation].symbol);
                }
            }
        }
    } else if (const auto* cfg = dynamic_cast<const Cfg*>(&grammar)) {
        for (const SymbolId symbol : cfg->symbols()) {
            if (cfg->isWord(symbol)) {
                words.push_back(cfg->name(symbol));
            }
        }
    } else if (const auto* mcfg = dynamic_cast<const Mcfg*>(&grammar)) {
        return vocabularyOf(*cfgOfRules(*mcfg), options);
    } else if (const auto* features = dynamic_cast<const unification::UnificationGrammar*>(&grammar)) {
        return vocabularyOf(features->backbone(), options);
    }
    return words;
}

std::vector<std::string> categoriesOf(const Grammar& grammar) {
    std::vector<std::string> names;
    if (const auto* irtg = dynamic_cast<const Irtg*>(&grammar)) {
        for (const SymbolId state : irtg->states().ids()) {
            names.push_back(irtg->states().name(state));
        }
    } else if (const auto* cfg = dynamic_cast<const Cfg*>(&grammar)) {
        for (const SymbolId symbol : cfg->symbols()) {
            if (!cfg->rulesOf(symbol).empty()) {
                names.push_back(cfg->name(symbol));
            }
        }
    } else if (const auto* mcfg = dynamic_cast<const Mcfg*>(&grammar)) {
        return categoriesOf(*cfgOfRules(*mcfg));
    } else if (const auto* features = dynamic_cast<const unification::UnificationGrammar*>(&grammar)) {
        return features->categoryNames();
    }
    return names;
}

} // namespace chartwright
