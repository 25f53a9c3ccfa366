#include "engine/parsers/mcfg/cs/bracket_words.h"

#include "engine/core/text/scripts.h"
#include "engine/parsers/mcfg/approximation.h"

#include <algorithm>

namespace chartwright {
namespace {

Bracket bracketOf(Bracket::Kind kind, std::size_t component, const std::string& index) {
    return {kind,
            (kind == Bracket::Kind::open ? "⟦" : "⟧") + superscript(component) + Phrase(index, Face::index)};
}

Bracket componentBracket(Bracket::Kind kind, const TupleGrammar& grammar, const TupleRule& rule,
                         std::uint32_t component) {
    return bracketOf(kind, componentNumber(grammar, rule.lhs, component),
                     ruleName(grammar.mcfg(), rule.origin));
}

Bracket variableBracket(Bracket::Kind kind, const TupleGrammar& grammar, const TupleRule& rule,
                        TupleSlot slot) {
    Bracket bracket = bracketOf(kind, componentNumber(grammar, rule.children[slot.child], slot.component),
                                ruleName(grammar.mcfg(), rule.origin) + "," +
                                    std::to_string(rule.originalChildren[slot.child] + 1));
    bracket.isOfVariable = true;
    return bracket;
}

} // namespace

std::string ruleName(const Mcfg& grammar, RuleId rule) {
    const SymbolId category = grammar.rule(rule).lhs;
    const auto rules = grammar.rulesOf(category);
    const auto number = std::ranges::lower_bound(rules, rule) - rules.begin() + 1;
    return grammar.categories().name(category) + (rules.size() == 1 ? "" : "#" + std::to_string(number));
}

Phrase describe(std::span<const Bracket> brackets) {
    return joined(brackets, " ", &Bracket::text);
}

std::vector<Bracket> bracketWordOf(const Cow& cow, const TupleGrammar& grammar) {
    std::vector<Bracket> word;
    const auto add = [&](Bracket bracket, std::uint32_t node) {
        bracket.node = node;
        word.push_back(std::move(bracket));
    };
    // Each node on the way down, with the number of its slots that have been begun.
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{0, 0}}; !stack.empty();) {
        const auto [index, begun] = stack.back();
        const Cow::Node& node = cow.nodes[index];
        const TupleRule& rule = grammar.ordered()[node.rule];
        const std::vector<TupleSlot>& slots = rule.components[node.component];
        if (begun == 0) {
            add(componentBracket(Bracket::Kind::open, grammar, rule, node.component), index);
        } else if (const TupleSlot last = slots[begun - 1]; !grammar.isTerminal(rule.children[last.child])) {
            add(variableBracket(Bracket::Kind::close, grammar, rule, last), node.firstChild + begun - 1);
        }
        if (begun == slots.size()) {
            add(componentBracket(Bracket::Kind::close, grammar, rule, node.component), index);
            stack.pop_back();
            continue;
        }
        ++stack.back().second;
        if (const SymbolId child = rule.children[slots[begun].child]; !grammar.isTerminal(child)) {
            add(variableBracket(Bracket::Kind::open, grammar, rule, slots[begun]), node.firstChild + begun);
            stack.emplace_back(node.firstChild + begun, 0);
        } else if (child != grammar.emptySymbol()) {
            add({Bracket::Kind::word, grammar.describe(child)}, node.firstChild + begun);
        }
    }
    return word;
}

std::vector<BracketTransition> transitionsOf(const TupleGrammar& grammar, RuleId id,
                                             std::uint32_t component) {
    const TupleRule& rule = grammar.ordered()[id];
    std::vector<BracketTransition> transitions{
        {{rule.lhs, component, false}, {componentBracket(Bracket::Kind::open, grammar, rule, component)}}};
    for (const TupleSlot slot : rule.components[component]) {
        if (const SymbolId child = rule.children[slot.child]; !grammar.isTerminal(child)) {
            transitions.back().brackets.push_back(variableBracket(Bracket::Kind::open, grammar, rule, slot));
            transitions.back().to = {child, slot.component, false};
            transitions.push_back({{child, slot.component, true},
                                   {variableBracket(Bracket::Kind::close, grammar, rule, slot)}});
        } else if (child != grammar.emptySymbol()) {
            transitions.back().brackets.push_back({Bracket::Kind::word, grammar.describe(child)});
        }
    }
    transitions.back().brackets.push_back(componentBracket(Bracket::Kind::close, grammar, rule, component));
    transitions.back().to = {rule.lhs, component, true};
    return transitions;
}

} // namespace chartwright
