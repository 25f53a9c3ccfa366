#include "engine/grammar/cfg.h"

namespace chartwright {

SymbolId Cfg::intern(StringMap<SymbolId>& names, std::string_view name, bool isWord) {
    SymbolId symbol = find(names, name);
    if (symbol == none<SymbolId>) {
        symbol = symbols_.add({std::string(name), isWord, {}});
        names.emplace(name, symbol);
    }
    return symbol;
}

SymbolId Cfg::find(const StringMap<SymbolId>& names, std::string_view name) {
    const auto found = names.find(name);
    return found == names.end() ? none<SymbolId> : found->second;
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
    std::vector<std::string> names;
    for (const Symbol& symbol : symbols_) {
        if (!symbol.rules.empty()) {
            names.push_back(symbol.name);
        }
    }
    return names;
}

std::vector<std::string> Cfg::vocabulary(const std::string& /*sides*/) const {
    std::vector<std::string> words;
    for (const Symbol& symbol : symbols_) {
        if (symbol.isWord) {
            words.push_back(symbol.name);
        }
    }
    return words;
}

} // namespace chartwright
