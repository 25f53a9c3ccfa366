#include "engine/grammar/mcfg.h"

#include "engine/core/text/scripts.h"

#include <algorithm>

namespace chartwright {

bool McfgRule::isContextFree() const {
    std::uint32_t next = 0;
    for (const Token token : components.front()) {
        if (!token.isWord() && (token.child != next || token.component != 0)) {
            return false;
        }
        next += token.isWord() ? 0 : 1;
    }
    return components.size() == 1 && next == children.size();
}

SymbolId Mcfg::category(std::string_view name) {
    const SymbolId category = categories_.intern(name);
    rulesOf_.resize(categories_.size());
    return category;
}

RuleId Mcfg::addRule(McfgRule rule) {
    discontinuous_ = discontinuous_ || rule.components.size() > 1;
    rulesOf_[rule.lhs].push_back(idAt<RuleId>(rules_.size()));
    return rules_.add(std::move(rule));
}

void Mcfg::addStart(SymbolId start) {
    if (std::ranges::count(starts_, start) == 0) {
        starts_.push_back(start);
    }
}

std::vector<SymbolId> Mcfg::startsNamed(const std::string& name) const {
    if (name.empty()) {
        return starts_;
    }
    const SymbolId start = categories_.find(name);
    if (start == none<SymbolId>) {
        throw Error("the grammar has no category '" + name + "' to start from");
    }
    if (fanOut(start) > 1) {
        throw Error(name + " has " + counted(fanOut(start), "component") +
                    ", but a start symbol must have one");
    }
    return {start};
}

std::size_t Mcfg::fanOut(SymbolId category) const {
    return rulesOf_[category].empty() ? 0 : rules_[rulesOf_[category].front()].components.size();
}

Phrase Mcfg::describe(McfgRule::Token token) const {
    if (token.isWord()) {
        return {words_.name(token.word), Face::word};
    }
    constexpr std::string_view letters = "xyzuvw";
    const std::string letter = token.child < letters.size() ? std::string(1, letters[token.child])
                                                            : "x" + superscript(token.child + 1);
    return letter + subscript(token.component + 1);
}

Phrase Mcfg::describe(const McfgRule& rule) const {
    const bool isPlain = rule.isContextFree();
    const auto nameOf = [this](SymbolId category) { return categories_.name(category); };
    const auto describeToken = [&](McfgRule::Token token) {
        return isPlain && !token.isWord() ? Phrase(nameOf(rule.children[token.child])) : describe(token);
    };
    const Phrase components = joined(rule.components, ", ", [&](const McfgRule::Component& tokens) {
        return tokens.empty() ? Phrase("ε") : joined(tokens, " ", describeToken);
    });
    return isPlain
               ? nameOf(rule.lhs) + " → " + components
               : nameOf(rule.lhs) + " → [" + components + "](" + joined(rule.children, ", ", nameOf) + ")";
}

std::shared_ptr<const Mcfg> asMcfg(const std::shared_ptr<const Grammar>& grammar) {
    const auto* cfg = dynamic_cast<const Cfg*>(grammar.get());
    if (cfg == nullptr) {
        return std::dynamic_pointer_cast<const Mcfg>(grammar);
    }
    auto mcfg = std::make_shared<Mcfg>();
    IdVector<SymbolId, SymbolId> ids;
    for (const SymbolId symbol : cfg->symbols()) {
        ids.add(cfg->isWord(symbol) ? mcfg->word(cfg->name(symbol)) : mcfg->category(cfg->name(symbol)));
    }
    for (const RuleId id : cfg->rules()) {
        const CfgRule& flat = cfg->rule(id);
        McfgRule rule{ids[flat.lhs], {{}}, {}, flat.weight, flat.source};
        for (const SymbolId symbol : flat.rhs) {
            if (cfg->isWord(symbol)) {
                rule.components[0].push_back({ids[symbol]});
            } else {
                rule.components[0].push_back({.child = static_cast<std::uint32_t>(rule.children.size())});
                rule.children.push_back(ids[symbol]);
            }
        }
        mcfg->addRule(std::move(rule));
    }
    mcfg->addStart(ids[cfg->start()]);
    mcfg->setWeighted(cfg->isWeighted());
    return mcfg;
}

std::shared_ptr<const Cfg> Mcfg::contextFreeBackbone() const {
    auto cfg = std::make_shared<Cfg>();
    for (const SymbolId category : categories_.ids()) {
        cfg->category(categories_.name(category));
    }
    for (const RuleId id : rules()) {
        const McfgRule& rule = rules_[id];
        CfgRule flat{rule.lhs, {}, rule.weight, rule.source};
        std::vector<bool> isPlaced(rule.children.size());
        const auto place = [&](std::size_t child) {
            if (!isPlaced[child]) {
                isPlaced[child] = true;
                flat.rhs.push_back(rule.children[child]);
            }
        };
        for (const McfgRule::Token token : rule.components | std::views::join) {
            token.isWord() ? flat.rhs.push_back(cfg->word(words_.name(token.word))) : place(token.child);
        }
        std::ranges::for_each(std::views::iota(std::size_t{0}, rule.children.size()), place);
        cfg->addRule(std::move(flat));
    }
    const std::span starts = starts_;
    cfg->setStart(starts.size() == 1 ? starts[0] : cfg->freshCategory("START"));
    for (const SymbolId start : starts.size() == 1 ? starts.first(0) : starts) {
        cfg->addRule({cfg->start(), {start}});
    }
    cfg->setWeighted(weighted_);
    return cfg;
}

std::shared_ptr<const Cfg> Mcfg::contextFreeEquivalent(const std::string& /*sides*/) const {
    const auto usesEveryChild = [](const McfgRule& rule) {
        return std::ranges::count(rule.components[0], false, &McfgRule::Token::isWord) ==
               std::ssize(rule.children);
    };
    return !discontinuous_ && std::ranges::all_of(rules_, usesEveryChild) ? contextFreeBackbone() : nullptr;
}

} // namespace chartwright
