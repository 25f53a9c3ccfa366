#include "tests/engine/support/random_irtg.h"

#include "engine/core/options.h"

#include <set>

namespace chartwright {
namespace {

/// Sort 1 is a pair of strings or a tree with a hole.
struct SortedSymbol {
    std::string text;
    unsigned sort = 0;
    std::vector<unsigned> arguments;
};

struct TestAlgebra {
    std::string className;
    std::vector<SortedSymbol> operations;
    std::string wordSuffix;
    std::string gap;
};

const TestAlgebra& testAlgebra(unsigned index) {
    static const std::vector<TestAlgebra> all{
        {"StringAlgebra", {{"*", 0, {0, 0}}}},
        {"TreeWithAritiesAlgebra", {{"f_1", 0, {0}}, {"f_2", 0, {0, 0}}, {"f_3", 0, {0, 0, 0}}}, "_0"},
        {"WideStringAlgebra", {{"one", 0, {0}}, {"two", 0, {0, 0}}, {"four", 0, {0, 0, 0, 0}}}},
        {"TreeAlgebra", {{"f", 0, {0, 0}}, {"g", 0, {0, 0, 0, 0}}}},
        {"TagStringAlgebra",
         {{"*CONC11*", 0, {0, 0}},
          {"*CONC12*", 1, {0, 1}},
          {"*CONC21*", 1, {1, 0}},
          {"*WRAP21*", 0, {1, 0}},
          {"*WRAP22*", 1, {1, 1}}},
         "",
         "*EE*"},
        {"TagTreeAlgebra",
         {{"f_2", 0, {0, 0}},
          {"f_2", 1, {0, 1}},
          {"f_3", 1, {0, 1, 0}},
          {"f_2", 1, {1, 0}},
          {"@", 0, {1, 0}},
          {"@", 1, {1, 1}}},
         "",
         "*"}};
    return all.at(index);
}

/// Applies random operations to random terms of the pool, and starts again if that leads nowhere.
std::string randomImage(Dice& dice, const TestAlgebra& algebra, const std::vector<SortedSymbol>& leaves,
                        unsigned sort) {
    while (true) {
        std::vector<SortedSymbol> pool = leaves;
        if (!algebra.gap.empty() && dice.roll(2) == 0) {
            pool.push_back({algebra.gap, 1});
        }
        for (int tries = 0; tries < 30 && pool.size() > 1; ++tries) {
            const SortedSymbol& operation = algebra.operations[dice.roll(algebra.operations.size())];
            std::vector<SortedSymbol> rest = pool;
            std::vector<std::string> arguments;
            for (const unsigned wanted : operation.arguments) {
                const auto chosen = rest.begin() + (rest.empty() ? 0 : dice.roll(rest.size()));
                if (chosen != rest.end() && chosen->sort == wanted) {
                    arguments.push_back(chosen->text);
                    rest.erase(chosen);
                }
            }
            if (arguments.size() == operation.arguments.size()) {
                rest.push_back({operation.text + "(" + joined(arguments, ", ") + ")", operation.sort});
                pool = std::move(rest);
            }
        }
        if (pool.size() == 1 && pool[0].sort == sort) {
            return pool[0].text;
        }
    }
}

struct SpelledOut {
    Tree tree;
    double logWeight;
    std::size_t words;
};

/// The derivations from a state with up to so many words.
std::vector<SpelledOut> spellOut(const Irtg& grammar, SymbolId state, std::size_t mostWords) {
    std::vector<SpelledOut> all;
    for (const RuleId id : grammar.rules()) {
        const IrtgRule& rule = grammar.rule(id);
        const std::string& label = grammar.labels().name(rule.label);
        const std::size_t own = label == "none" ? 0 : 1;
        if (rule.parent != state || own > mostWords) {
            continue;
        }
        std::vector<SpelledOut> drafts{{Tree{{{label}}}, rule.weight.log, own}};
        for (const SymbolId child : rule.children) {
            for (const SpelledOut& draft : std::exchange(drafts, {})) {
                for (const SpelledOut& below : spellOut(grammar, child, mostWords - draft.words)) {
                    Tree tree = draft.tree;
                    const auto offset = static_cast<std::uint32_t>(tree.nodes.size());
                    tree.nodes[0].children.push_back(offset);
                    for (Tree::Node node : below.tree.nodes) {
                        std::ranges::for_each(node.children, [&](std::uint32_t& index) { index += offset; });
                        tree.nodes.push_back(std::move(node));
                    }
                    drafts.push_back({tree, draft.logWeight + below.logWeight, draft.words + below.words});
                }
            }
        }
        all.insert(all.end(), drafts.begin(), drafts.end());
    }
    return all;
}

} // namespace

std::string randomIrtg(Dice& dice, unsigned kind) {
    const std::array algebras{&testAlgebra(2 * kind), &testAlgebra(2 * kind + 1)};
    const bool hasGaps = !algebras[0]->gap.empty();
    const std::array<std::string, 3> states{"S!", dice.roll(2) == 0 ? "A" : "A!", "B"};
    const auto sortOf = [&](unsigned state) { return hasGaps && state == 2 ? 1U : 0U; };
    std::string text = "interpretation x: " + algebras[0]->className +
                       "\ninterpretation y: " + algebras[1]->className + "\n";
    if (hasGaps) {
        text += "B -> none [0.5] [x] *EE* [y] *\n";
    }
    for (unsigned label = 0; label < 7; ++label) {
        const unsigned parent = label % 3;
        std::vector<std::string> children;
        std::vector<SortedSymbol> leaves(1);
        for (unsigned rank = label < 2 ? 0 : dice.roll(4); rank > 0; --rank) {
            const unsigned child = dice.roll(3);
            children.push_back(states.at(child));
            leaves.push_back({"?" + std::to_string(children.size()), sortOf(child)});
        }
        const std::string rest =
            " -> r" + std::to_string(label) + (children.empty() ? "" : "(" + joined(children, ", ") + ")");
        text += states.at(parent) + rest + " [0." + std::to_string(1 + dice.roll(9)) + "]";
        for (const TestAlgebra* algebra : algebras) {
            leaves[0].text = (dice.roll(3) == 0 ? "b" : "a") + algebra->wordSuffix;
            text += (algebra == algebras[0] ? " [x] " : " [y] ") +
                    randomImage(dice, *algebra, leaves, sortOf(parent));
        }
        text += parent < 2 && dice.roll(3) == 0 ? "\n" + states.at(1 - parent) + rest + " [0.5]\n" : "\n";
    }
    return text;
}

std::string randomGraphIrtg(Dice& dice) {
    const std::vector<std::string> constants{
        "'(u<p> / a)'", "'(u<p> :e (v<q>))'",     "'(u<q> :e (v<p>))'", "'(u<p> :e (v / a))'",
        "'(u<p,q>)'",   "'(u<q> / a :e (v<p>))'", "'(u<p> :e u)'"};
    const std::vector<std::string> wrappers{"", "", "", "f_q", "f_p", "r_p_q", "r_q_p", "s_p_q"};
    const auto wrapped = [&](const std::string& term) {
        const std::string& wrapper = wrappers[dice.roll(wrappers.size())];
        return wrapper.empty() ? term : wrapper + "(" + term + ")";
    };
    std::string text = "interpretation g: GraphAlgebra\nS! -> node [0.05] [g] " + constants[0] +
                       "\nS -> edge [0.05] [g] " + constants[1] +
                       "\nS -> join(S, S) [0.02] [g] merge(?1, ?2)\n";
    for (unsigned label = 0; label < 6; ++label) {
        const unsigned rank = dice.roll(3);
        std::vector<std::string> parts{"?1", "?2"};
        parts.resize(rank);
        for (unsigned more = dice.roll(3); more > 0 || parts.empty(); more -= more > 0 ? 1 : 0) {
            parts.insert(parts.begin() + dice.roll(parts.size() + 1), constants[dice.roll(constants.size())]);
        }
        std::string term = wrapped(parts[0]);
        for (const std::string& part : parts | std::views::drop(1)) {
            term = wrapped(term.insert(0, dice.roll(4) == 0 ? "merge_p_q(" : "merge(")
                               .append(", ")
                               .append(part)
                               .append(")"));
        }
        text += "S -> r" + std::to_string(label) + std::array{"", "(S)", "(S, S)"}.at(rank) + " [0.01] [g] " +
                term + "\n";
    }
    return text;
}

std::string randomGraph(Dice& dice) {
    constexpr std::array graphs{"(x / a :e (y / a))",        "(x / a :e (y / a) :e (z / a))",
                                "(x :e (y / a) :e (z / a))", "(x / a :e (y / a :e x))",
                                "(x / a :e x :e (y / a))",   "(x / a :e (y :e (z / a)))"};
    return graphs.at(dice.roll(graphs.size()));
}

std::map<std::vector<std::string>, std::vector<double>> irtgLanguage(const Irtg& grammar,
                                                                     std::size_t mostWords) {
    std::map<std::vector<std::string>, std::vector<double>> language;
    for (const SymbolId state : grammar.states().ids()) {
        for (const SpelledOut& derivation :
             grammar.isFinal(state) ? spellOut(grammar, state, mostWords) : std::vector<SpelledOut>()) {
            std::vector<std::string> values;
            for (const Interpretation& side : grammar.interpretations()) {
                values.push_back(
                    side.algebra->evaluate(imageOf(derivation.tree, grammar, values.size()).term).text);
            }
            language[values].push_back(derivation.logWeight);
        }
    }
    return language;
}

} // namespace chartwright
