#include "engine/core/options.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/formats/irtg/irtg_lexer.h"
#include "engine/parsers/irtg/notation/tree_notation.h"

#include <cmath>

namespace chartwright {
namespace {

std::string writeIrtgName(const std::string& name) {
    if (isBareIrtgName(name)) {
        return name;
    }
    if (name.find('\'') != std::string::npos && name.find('"') != std::string::npos) {
        throw Error("an .irtg file cannot hold the name " + name + ", which has both kinds of quote");
    }
    std::string text = altoQuoted(name);
    if (Scanner scanner(text); !readIrtgToken(scanner).isName()) {
        throw Error("an .irtg file cannot hold the name " + name + ", which is that of a variable");
    }
    return text;
}

std::string writeIrtgWeight(Weight weight) {
    const bool fitsDouble = std::isnormal(weight.value) || std::isinf(weight.log);
    std::string text =
        fitsDouble ? formatNumber(weight.value) : formatScore(weight.log, Scoring::probability, 12);
    std::erase(text, '+'); // Alto takes no plus in an exponent
    return text;
}

} // namespace

std::string writeTerm(const Term& term, const Algebra& algebra) {
    constexpr std::uint32_t close = UINT32_MAX;
    std::string text;
    bool isFirstChild = true;
    for (std::vector<std::uint32_t> stack{term.root()}; !stack.empty();) {
        const std::uint32_t index = takeLast(stack);
        if (index == close) {
            text += ')';
            continue;
        }
        const Term::Node& node = term[index];
        text += std::exchange(isFirstChild, node.children > 0) ? "" : ", ";
        text += node.isVariable() ? "?" + std::to_string(node.variable + 1)
                                  : writeIrtgName(algebra[node.operation].symbol);
        if (node.children > 0) {
            const auto children = term.childrenOf(index);
            text += '(';
            stack.push_back(close);
            stack.insert(stack.end(), children.rbegin(), children.rend());
        }
    }
    return text;
}

std::string writeIrtg(const Irtg& grammar) {
    std::string text;
    for (const Interpretation& side : grammar.interpretations()) {
        text += "interpretation " + writeIrtgName(side.name) + ": " + side.kind->className + "\n";
    }
    const auto stateText = [&](SymbolId state) {
        return writeIrtgName(grammar.states().name(state)) + (grammar.isFinal(state) ? "!" : "");
    };
    for (const RuleId id : grammar.rules()) {
        const IrtgRule& rule = grammar.rule(id);
        const auto children = vectorOf(rule.children, stateText);
        text += "\n" + stateText(rule.parent) + " -> " + writeIrtgName(grammar.labels().name(rule.label));
        text += children.empty() ? "" : "(" + joined(children, ", ") + ")";
        text += grammar.isWeighted() ? " [" + writeIrtgWeight(rule.weight) + "]\n" : "\n";
        for (const Interpretation& side : grammar.interpretations()) {
            text += "  [" + writeIrtgName(side.name) + "] " +
                    writeTerm(side.images[rule.label], *side.algebra) + "\n";
        }
    }
    return text;
}

} // namespace chartwright
