#include "engine/parsers/irtg/transforms/from_cfg.h"

#include "engine/parsers/irtg/algebras/string_algebra.h"

namespace chartwright {
namespace {

/// `constantOf` gives the constant for a word, or for none<SymbolId> the empty string.
void translateCfg(const Cfg& grammar, Irtg& irtg, const std::function<OperationId(SymbolId)>& constantOf) {
    Interpretation& strings = irtg.interpretations().front();
    const OperationId concatenation = strings.algebra->concatenation();
    IdVector<SymbolId, SymbolId> states(grammar.symbolCount());
    IdVector<SymbolId, OperationId> constants(grammar.symbolCount());
    for (const SymbolId symbol : grammar.symbols()) {
        if (grammar.isWord(symbol)) {
            constants[symbol] = constantOf(symbol);
        } else {
            states[symbol] = irtg.state(grammar.name(symbol));
        }
    }
    for (const RuleId id : grammar.rules()) {
        const CfgRule& rule = grammar.rule(id);
        IrtgRule made{states[rule.lhs],
                      irtg.label("r" + std::to_string(indexOf(id) + 1)),
                      {},
                      rule.weight,
                      rule.source};
        Term& image = strings.images[made.label];
        for (const SymbolId symbol : rule.rhs) {
            if (grammar.isWord(symbol)) {
                image.addOperation(constants[symbol], 0);
            } else {
                image.addVariable(static_cast<std::uint32_t>(made.children.size()));
                made.children.push_back(states[symbol]);
            }
            if (image.size() > 1) {
                image.addOperation(concatenation, 2);
            }
        }
        if (rule.rhs.empty()) {
            image.addOperation(constantOf(none<SymbolId>), 0);
        }
        irtg.addRule(std::move(made));
    }
    irtg.makeFinal(states[grammar.start()]);
    irtg.setWeighted(grammar.isWeighted());
}

} // namespace

std::shared_ptr<const Irtg> irtgForParsing(const Cfg& grammar) {
    auto irtg = std::make_shared<Irtg>();
    auto owned = std::make_unique<StringAlgebra>();
    StringAlgebra& algebra = *owned;
    irtg->addInterpretation("string", algebraNamed("StringAlgebra"), std::move(owned));
    translateCfg(grammar, *irtg, [&](SymbolId word) {
        return word == none<SymbolId> ? algebra.emptyString() : algebra.addWord(grammar.name(word));
    });
    return irtg;
}

std::shared_ptr<const Irtg> irtgForWriting(const Cfg& grammar) {
    const bool needsEmptyString =
        std::ranges::any_of(grammar.rules(), [&](RuleId rule) { return grammar.rule(rule).rhs.empty(); });
    auto irtg = std::make_shared<Irtg>();
    auto& algebra = static_cast<WordAlgebra&>(irtg->addInterpretation(
        "string", algebraNamed(needsEmptyString ? "TagStringAlgebra" : "StringAlgebra")));
    translateCfg(grammar, *irtg, [&](SymbolId symbol) {
        if (symbol == none<SymbolId>) {
            return algebra.operation("*E*", 0);
        }
        const std::string& word = grammar.name(symbol);
        const OperationId constant =
            algebra.operation(word == "*" && !needsEmptyString ? StringAlgebra::starAsWord : word, 0);
        if (algebra.wordOf(constant) == nullptr || *algebra.wordOf(constant) != word) {
            throw Error("an .irtg file cannot hold the word '" + word +
                        "', which means something else there");
        }
        return constant;
    });
    return irtg;
}

} // namespace chartwright
