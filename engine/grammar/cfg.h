// Weighted context-free grammars.
#pragma once

#include "engine/core/scoring.h"
#include "engine/core/symbols.h"
#include "engine/grammar/grammar.h"

#include <optional>

namespace chartwright {

struct CfgRule {
    SymbolId lhs;
    std::vector<SymbolId> rhs;
    Weight weight;
    SourceRange source;
    /// The place in `rhs` of the head, if one is marked.
    std::optional<std::uint32_t> head;
};

/// Words and categories share one range of ids but not their names: `y -> 'y'` has two symbols. Two rules may
/// be equal, and then give two derivations.
class Cfg final : public Grammar {
public:
    /// These add the symbol if it is new.
    SymbolId category(std::string_view name) { return intern(categories_, name, false); }
    SymbolId word(std::string_view name) { return intern(words_, name, true); }
    /// Always adds one. If the name is taken, it gets a number.
    SymbolId freshCategory(const std::string& name);
    RuleId addRule(CfgRule rule);
    void setStart(SymbolId start) { start_ = start; }
    void setWeighted(bool weighted) { weighted_ = weighted; }

    /// These give none<SymbolId> if there is no such symbol.
    SymbolId findCategory(std::string_view name) const { return valueOr(categories_, name, none<SymbolId>); }
    SymbolId findWord(std::string_view name) const { return valueOr(words_, name, none<SymbolId>); }

    SymbolId start() const { return start_; }
    /// The category of this name, or start() if the name is empty. Throws Error if there is none.
    SymbolId startNamed(const std::string& name) const;

    std::size_t symbolCount() const { return symbols_.size(); }
    auto symbols() const { return symbols_.ids(); }
    bool isWord(SymbolId symbol) const { return symbols_[symbol].isWord; }
    const std::string& name(SymbolId symbol) const { return symbols_[symbol].name; }
    Phrase describe(SymbolId symbol) const;
    /// The symbols with spaces between them; "ε" if there are none.
    Phrase describe(std::span<const SymbolId> symbols) const;

    const CfgRule& rule(RuleId rule) const { return rules_[rule]; }
    auto rules() const { return rules_.ids(); }
    std::span<const RuleId> rulesOf(SymbolId category) const { return symbols_[category].rules; }

    Formalism formalism() const override { return Formalism::contextFree; }
    bool isWeighted() const override { return weighted_; }
    std::size_t ruleCount() const override { return rules_.size(); }
    Phrase describe(RuleId rule) const override;
    SourceRange sourceOf(RuleId rule) const override { return rules_[rule].source; }
    std::vector<std::string> categoryNames() const override;
    std::vector<std::string> vocabulary(const std::string& sides) const override;
    std::shared_ptr<const Cfg> contextFreeEquivalent(const std::string& /*sides*/) const override {
        return contextFreeBackbone();
    }
    std::shared_ptr<const Cfg> contextFreeBackbone() const override { return {shared_from_this(), this}; }

private:
    struct Symbol {
        std::string name;
        bool isWord;
        std::vector<RuleId> rules;
    };

    SymbolId intern(StringMap<SymbolId>& names, std::string_view name, bool isWord);

    IdVector<SymbolId, Symbol> symbols_;
    StringMap<SymbolId> categories_;
    StringMap<SymbolId> words_;
    IdVector<RuleId, CfgRule> rules_;
    SymbolId start_ = none<SymbolId>;
    bool weighted_ = false;
};

} // namespace chartwright
