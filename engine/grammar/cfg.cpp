#include "engine/grammar/cfg.h"

namespace chartwright {

SymbolId Cfg::intern(StringMap<SymbolId>& names, std::string_view name, bool isWord) {
    SymbolId symbol = valueOr(names, name, none<SymbolId>);
    if (symbol == none<SymbolId>) {
        symbol = symbols_.add({std::string(name), isWord, {}});
        names.emplace(name, symbol);
    }
    return symbol;
}

SymbolId Cfg::freshCategory(const std::string& name) {
    std::string fresh = name;
    for (std::size_t number = symbolCount(); findCategory(fresh) != none<SymbolId>; ++number) {
        fresh = name + "-" + std::to_string(number);
    }
    return category(fresh);
}

RuleId Cfg::addRule(CfgRule rule) {
    const SymbolId lhs = rule.lhs;
    const RuleId id = rules_.add(std::move(rule));
    symbols_[lhs].rules.push_back(id);
    return id;
}

SymbolId Cfg::startNamed(const std::string& name) const {
    const SymbolId symbol = name.empty() ? start_ : findCategory(name);
    if (symbol == none<SymbolId>) {
        throw Error("the grammar has no category '" + name + "' to start from");
    }
    return symbol;
}

Phrase Cfg::describe(SymbolId symbol) const {
    return {name(symbol), isWord(symbol) ? Face::word : Face::plain};
}

Phrase Cfg::describe(std::span<const SymbolId> symbols) const {
    Phrase phrase;
    for (const SymbolId symbol : symbols) {
        if (!phrase.empty()) {
            phrase += " ";
        }
        phrase += describe(symbol);
    }
    return symbols.empty() ? "ε" : phrase;
}

Phrase Cfg::describe(RuleId rule) const {
    return describe(rules_[rule].lhs) + " → " + describe(rules_[rule].rhs);
}

std::vector<std::string> Cfg::categoryNames() const {
    const auto hasRules = [](const Symbol& symbol) { return !symbol.rules.empty(); };
    return vectorOf(symbols_ | std::views::filter(hasRules), &Symbol::name);
}

std::vector<std::string> Cfg::vocabulary(const std::string& /*sides*/) const {
    return vectorOf(symbols_ | std::views::filter(&Symbol::isWord), &Symbol::name);
}

} // namespace chartwright
