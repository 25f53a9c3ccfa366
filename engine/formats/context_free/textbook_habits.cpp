#include "engine/formats/context_free/textbook_habits.h"

#include "engine/core/text/unicode.h"
#include "engine/formats/text/weight_reader.h"

#include <algorithm>
#include <set>

namespace chartwright {
namespace {

using LeftSides = std::set<std::string_view>;

bool isOneCapital(std::string_view name) {
    return name.size() == 1 && name[0] >= 'A' && name[0] <= 'Z';
}

/// `S -> aSb | ab`: the categories are single capitals, nothing has a space in it, and a category is glued to
/// something.
bool isWithoutSpaces(const WrittenCfg& file, const LeftSides& categories) {
    const auto hidesCategory = [&](const WrittenCfg::Symbol& symbol) {
        return symbol.name.size() > 1 && (symbol.name.size() > 2 || symbol.name[0] != '*') &&
               std::ranges::any_of(categories, [&](std::string_view name) {
                   return symbol.name.find(name) != std::string_view::npos;
               });
    };
    return std::ranges::all_of(categories, isOneCapital) &&
           std::ranges::all_of(file.alternatives, [](const auto& each) { return each.symbolCount <= 1; }) &&
           std::ranges::any_of(file.symbols, hidesCategory);
}

void splitIntoSymbols(WrittenCfg& file) {
    const std::vector<WrittenCfg::Symbol> glued = std::exchange(file.symbols, {});
    for (WrittenCfg::Alternative& rule : file.alternatives) {
        std::string_view rest = rule.symbolCount == 0 ? "" : glued[rule.firstSymbol].name;
        for (rule.firstSymbol = file.symbols.size(); !rest.empty();
             rest.remove_prefix(file.symbols.back().name.size())) {
            file.symbols.push_back({rest.substr(0, firstCodePoint(rest).bytes), false});
        }
        rule.symbolCount = file.symbols.size() - rule.firstSymbol;
    }
    file.marksHeads = false;
    file.warnings.push_back({Severity::warning, file.alternatives[0].source,
                             "the rules have no spaces, so each character is read as a symbol"});
}

/// What the author of this word may have meant instead; empty if nothing.
std::string_view doubtAbout(std::string_view word, std::size_t place, std::size_t length) {
    if (length == 1 && (word == "epsilon" || word == "eps" || word == "lambda")) {
        return "for an empty rule, write ε";
    }
    if (place > 0 && place + 1 == length && word.find('.') != std::string_view::npos && readWeight(word)) {
        return "a weight goes in square brackets";
    }
    if (word.size() > 2 && word.starts_with('(') && word.ends_with(')')) {
        return "an optional symbol needs two rules, or EBNF";
    }
    if (word.size() > 1 && word.ends_with(',') && place + 1 < length) {
        return "alternatives have '|' between them";
    }
    return {};
}

} // namespace

void readAsInTextbooks(WrittenCfg& file) {
    LeftSides categories;
    std::ranges::transform(file.alternatives, std::inserter(categories, categories.end()),
                           &WrittenCfg::Alternative::lhs);
    if (isWithoutSpaces(file, categories)) {
        splitIntoSymbols(file);
    }
    std::set<std::string_view> doubts;
    for (WrittenCfg::Alternative& rule : file.alternatives) {
        for (std::size_t place = 0; place < rule.symbolCount; ++place) {
            const std::string_view word = file.symbols[rule.firstSymbol + place].name;
            const std::string_view doubt = doubtAbout(word, place, rule.symbolCount);
            if (word == "λ" && rule.symbolCount == 1 && !categories.contains(word)) {
                rule.symbolCount = 0;
            } else if (!doubt.empty() && !categories.contains(word) && doubts.insert(doubt).second) {
                file.warnings.push_back(
                    {Severity::warning, rule.source,
                     "'" + std::string(word) + "' is read as a word; " + std::string(doubt)});
            }
        }
    }
}

} // namespace chartwright
