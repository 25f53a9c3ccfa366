// Weighted multiple context-free grammars (Seki et al. 1991), as Ruprecht and Denkinger 2019 define them.
#pragma once

#include "engine/grammar/cfg.h"

#include <memory>

namespace chartwright {

struct McfgRule {
    /// A word, or else a variable: a component of a child, both counted from 0.
    struct Token {
        SymbolId word = none<SymbolId>;
        std::uint32_t child = 0;
        std::uint32_t component = 0;

        bool isWord() const { return word != none<SymbolId>; }
        auto operator<=>(const Token&) const = default;
    };
    using Component = std::vector<Token>;

    SymbolId lhs;
    std::vector<Component> components;
    std::vector<SymbolId> children;
    Weight weight;
    SourceRange source;

    /// True if it has one component, which takes the first component of each child, in order.
    bool isContextFree() const;
};

/// No variable occurs twice in a rule, but one may be left out. Categories and words have separate ids.
class Mcfg final : public Grammar {
public:
    /// These add the symbol if it is new.
    SymbolId category(std::string_view name);
    SymbolId word(std::string_view name) { return words_.intern(name); }
    /// All rules of a category must have the same number of components.
    RuleId addRule(McfgRule rule);
    void addStart(SymbolId start);
    void setWeighted(bool weighted) { weighted_ = weighted; }

    const SymbolTable& categories() const { return categories_; }
    const SymbolTable& words() const { return words_; }
    std::span<const SymbolId> starts() const { return starts_; }
    /// The category of this name, or starts() if the name is empty. Throws Error if there is none, or if it
    /// has several components.
    std::vector<SymbolId> startsNamed(const std::string& name) const;
    /// The number of components; 0 for a category without rules.
    std::size_t fanOut(SymbolId category) const;
    /// True if some category has several components, so that branches may cross.
    bool isDiscontinuous() const { return discontinuous_; }

    const McfgRule& rule(RuleId rule) const { return rules_[rule]; }
    auto rules() const { return rules_.ids(); }
    std::span<const RuleId> rulesOf(SymbolId category) const { return rulesOf_[category]; }

    /// `x₁` is the first component of the first child, and `y₂` the second of the second.
    Phrase describe(McfgRule::Token token) const;
    /// `A → [a x₁, c x₂](A)`, or `S → NP VP` where that says it all.
    Phrase describe(const McfgRule& rule) const;

    Formalism formalism() const override { return Formalism::mcfg; }
    bool isWeighted() const override { return weighted_; }
    std::size_t ruleCount() const override { return rules_.size(); }
    Phrase describe(RuleId rule) const override { return describe(rules_[rule]); }
    SourceRange sourceOf(RuleId rule) const override { return rules_[rule].source; }
    std::vector<std::string> categoryNames() const override { return contextFreeBackbone()->categoryNames(); }
    std::vector<std::string> vocabulary(const std::string& sides) const override {
        return contextFreeBackbone()->vocabulary(sides);
    }
    /// The backbone, if all rules have one component and use every child.
    std::shared_ptr<const Cfg> contextFreeEquivalent(const std::string& sides) const override;
    /// Each rule has its words and children in the order in which they first occur.
    std::shared_ptr<const Cfg> contextFreeBackbone() const override;

private:
    SymbolTable categories_;
    SymbolTable words_;
    IdVector<SymbolId, std::vector<RuleId>> rulesOf_;
    IdVector<RuleId, McfgRule> rules_;
    std::vector<SymbolId> starts_;
    bool weighted_ = false;
    bool discontinuous_ = false;
};

/// The grammar itself if it is an MCFG. A context-free one gets fan-out 1, and its rules keep their ids.
std::shared_ptr<const Mcfg> asMcfg(const std::shared_ptr<const Grammar>& grammar);

} // namespace chartwright
