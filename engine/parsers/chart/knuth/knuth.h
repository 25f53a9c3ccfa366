// The probabilistic chart parser of Klein and Manning 2001, "Parsing and Hypergraphs".
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/grammar/transforms/rule_automaton.h"

namespace chartwright {

enum class KnuthStrategy { bottomUp, topDown, leftCorner };

inline const ChoiceOption<KnuthStrategy> knuthStrategyOption{
    "strategy",
    "Rule introduction",
    "When a rule enters the chart: once its first symbol is found, once its category is wanted, or once both "
    "hold",
    {{"bottom-up", KnuthStrategy::bottomUp},
     {"top-down", KnuthStrategy::topDown},
     {"left-corner", KnuthStrategy::leftCorner}}};
inline const ChoiceOption<RuleEncoding> ruleEncodingOption{
    "rules",
    "Rule encoding",
    "Rules as separate lists, as tries that share prefixes, or as minimised automata",
    {{"list", RuleEncoding::list}, {"trie", RuleEncoding::trie}, {"dfa", RuleEncoding::dfa}},
    RuleEncoding::trie};

Algorithm knuthAlgorithm();

} // namespace chartwright
