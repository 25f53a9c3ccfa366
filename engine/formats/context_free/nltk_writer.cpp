#include "engine/formats/context_free/nltk_writer.h"

#include "engine/core/text/scanner.h"
#include "engine/formats/text/weight_reader.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace chartwright {
namespace {

std::string quotedWord(const std::string& word) {
    constexpr std::array<std::pair<const char*, const char*>, 4> quotes{
        {{"'", "'"}, {"\"", "\""}, {"“", "”"}, {"‘", "’"}}};
    for (const auto& [open, close] : quotes) {
        if (word.find(close) == std::string::npos && word.find('\n') == std::string::npos) {
            return open + word + close;
        }
    }
    throw Error("the word " + word + " cannot be put in quotes");
}

/// An apostrophe is only read as part of a category that has rules.
std::string readableCategory(const std::string& name, bool hasRules) {
    constexpr std::u32string_view forbidden = U"|[→⟶\"‘“‚„";
    constexpr std::u32string_view forbiddenFirst = U"#%'*";
    std::string result;
    for (Scanner scanner(name); !scanner.atEnd();) {
        const char32_t c = scanner.peek();
        const std::string_view bytes = scanner.takeCharacter();
        const bool isBad = isSpace(c) || isOneOf(c, forbidden) ||
                           (result.empty() && isOneOf(c, forbiddenFirst)) || (c == '\'' && !hasRules) ||
                           (c == '\\' && scanner.atEnd()) || (c == '>' && (result == "-" || result == "--"));
        result += isBad ? "_" : bytes;
    }
    return result.empty() || (!hasRules && (result == "ε" || result == "ϵ")) ? "_" + result : result;
}

IdVector<SymbolId, std::string> spellingsOf(const Cfg& grammar) {
    IdVector<SymbolId, std::string> spellings;
    Cfg changed;
    for (const SymbolId symbol : grammar.symbols()) {
        const std::string& name = grammar.name(symbol);
        std::string spelling = grammar.isWord(symbol)
                                   ? quotedWord(name)
                                   : readableCategory(name, !grammar.rulesOf(symbol).empty());
        if (!grammar.isWord(symbol) && spelling != name) {
            const std::string stem = spelling;
            do {
                spelling = changed.name(changed.freshCategory(stem));
            } while (grammar.findCategory(spelling) != none<SymbolId>);
        }
        spellings.add(std::move(spelling));
    }
    return spellings;
}

/// As short as it can be without changing by more than rounding.
std::string weightAsText(Weight weight) {
    if (!std::isnormal(weight.value) && std::isfinite(weight.log)) {
        return formatScore(weight.log, Scoring::probability, 13);
    }
    const std::string brief = formatNumber(weight.value, 13);
    return std::abs(readWeight(brief)->value - weight.value) <= 4e-15 * weight.value
               ? brief
               : formatNumber(weight.value);
}

} // namespace

std::string writeNltkCfg(const Cfg& grammar) {
    const auto spellings = spellingsOf(grammar);
    std::string text = "%start " + spellings[grammar.start()] + "\n";
    bool hasWord = false;
    const auto writeRulesOf = [&](SymbolId category) {
        for (const RuleId id : grammar.rulesOf(category)) {
            const CfgRule& rule = grammar.rule(id);
            text.append(spellings[category]).append(" ->");
            for (std::uint32_t place = 0; place < rule.rhs.size(); ++place) {
                text.append(rule.head == place ? " *" : " ").append(spellings[rule.rhs[place]]);
                hasWord = hasWord || grammar.isWord(rule.rhs[place]);
            }
            text += grammar.isWeighted() ? " [" + weightAsText(rule.weight) + "]\n" : "\n";
        }
    };
    writeRulesOf(grammar.start());
    for (const SymbolId category : grammar.symbols()) {
        if (category != grammar.start()) {
            writeRulesOf(category);
        }
    }
    // In a file without quotes, a category without rules would be read as a word.
    for (const SymbolId category : grammar.symbols()) {
        if (!hasWord && !grammar.isWord(category) && grammar.rulesOf(category).empty()) {
            text +=
                spellings[category] + " -> " + spellings[category] + (grammar.isWeighted() ? " [1]\n" : "\n");
        }
    }
    return text;
}

} // namespace chartwright
