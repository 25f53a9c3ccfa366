#include "engine/parsers/irtg/tree_automaton.h"

namespace chartwright {

TreeAutomaton automatonOf(const Irtg& grammar, Scoring scoring, const std::string& start) {
    TreeAutomaton automaton{.stateCount = grammar.states().size()};
    for (const RuleId id : grammar.rules()) {
        const IrtgRule& rule = grammar.rule(id);
        automaton.transitions.add({rule.parent,
                                   rule.label,
                                   {rule.children.begin(), rule.children.end()},
                                   logWeightOf(rule.weight, scoring),
                                   id});
    }
    for (const SymbolId state : grammar.states().ids()) {
        if (start.empty() ? grammar.isFinal(state) : grammar.states().name(state) == start) {
            automaton.finals.push_back({state, 0});
        }
    }
    if (!start.empty() && automaton.finals.empty()) {
        throw Error("the grammar has no category '" + start + "' to start from");
    }
    return automaton;
}

} // namespace chartwright
