#include "engine/core/text/unicode.h"
#include "engine/formats/mcfg/rustomata.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

/// Rustomata misreads some letters outside ASCII unless they are in quotes.
std::string rustomataName(const std::string& name) {
    const auto isPlain = [](char c) {
        return c > ' ' && c < 127 && std::string_view("\"\\-,;)]%#=:").find(c) == std::string_view::npos;
    };
    if (!name.empty() && std::ranges::all_of(name, isPlain)) {
        return name;
    }
    std::string quoted = "\"";
    for (const char c : name) {
        quoted += c == '"' || c == '\\' ? "\\" : "";
        quoted += c;
    }
    return quoted + '"';
}

std::string categoryList(const Mcfg& grammar, std::span<const SymbolId> categories) {
    return joined(categories, ", ",
                  [&](SymbolId each) { return rustomataName(grammar.categories().name(each)); });
}

} // namespace

std::string writePmcfgRule(const Mcfg& grammar, const McfgRule& rule) {
    const auto tokenText = [&](McfgRule::Token token) {
        return token.isWord() ? "T " + rustomataName(grammar.words().name(token.word))
                              : "Var " + std::to_string(token.child) + " " + std::to_string(token.component);
    };
    const auto componentText = [&](const auto& tokens) {
        return "[" + joined(tokens, ", ", tokenText) + "]";
    };
    return categoryList(grammar, {&rule.lhs, 1}) + " → [" + joined(rule.components, ", ", componentText) +
           "] (" + categoryList(grammar, rule.children) + ")";
}

std::string translateToRustomata(std::string_view nltkRule) {
    const std::vector<std::string> symbols = splitAtSpaces(nltkRule);
    const std::string tokens = joined(symbols | std::views::drop(2), ", ", [](const std::string& symbol) {
        const bool isWord = symbol.size() > 2 && (symbol[0] == '\'' || symbol[0] == '"');
        return isWord ? "T " + rustomataName(symbol.substr(1, symbol.size() - 2))
                      : "Nt " + rustomataName(symbol);
    });
    return rustomataName(symbols.at(0)) + " → [" + tokens + "]";
}

std::string writePmcfg(const Mcfg& grammar) {
    std::string text = "initial: [" + categoryList(grammar, grammar.starts()) + "]\n\n";
    for (const RuleId id : grammar.rules()) {
        const Weight weight = grammar.rule(id).weight;
        text += writePmcfgRule(grammar, grammar.rule(id));
        if (grammar.isWeighted()) {
            text += " # " + (std::isnormal(weight.value) ? formatNumber(weight.value)
                                                         : formatScore(weight.log, Scoring::probability, 15));
        }
        text += '\n';
    }
    return text;
}

} // namespace chartwright
