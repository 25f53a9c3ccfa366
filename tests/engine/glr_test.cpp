#include "engine/deduction/results/best_path.h"
#include "engine/deduction/results/forest_grammar.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/lattice/lattice_file.h"
#include "engine/parsers/glr/glr_run.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

#include <set>

using namespace chartwright;

namespace {

constexpr const char* telescopeTags = "PN V Det N Prep Det N";

/// Figure 1 of Hanneforth 2011, and an automaton for the three sentences of his Figure 4.
constexpr const char* hanneforthGrammar = "S -> NP VP [1]\nNP -> 'DET' 'N' [0.6] | 'NE' [0.3] | NP PP [0.1]\n"
                                          "PP -> 'P' NP [1]\nVP -> 'V' [0.5] | 'V' NP [0.4] | VP PP [0.1]";
constexpr const char* threeSentences = "0 1 NE\n0 2 DET\n2 3 N\n3 4 V\n1 5 V\n5 4 NE\n4\n5\n";

const GlrRun& glrOf(const Recording& recording) {
    return dynamic_cast<const GlrRun&>(recording.run());
}

/// The slides' number for each of our states, found by a way to it that their figure has.
std::map<LrState, int> slideNumbers(const GlrRun& run) {
    const std::vector<std::vector<std::string>> ways{{"S"},
                                                     {},
                                                     {"PN"},
                                                     {"Det"},
                                                     {"NP"},
                                                     {"NP", "VP"},
                                                     {"NP", "PP"},
                                                     {"NP", "V"},
                                                     {"NP", "Prep"},
                                                     {"NP", "VP", "PP"},
                                                     {"NP", "V", "NP"},
                                                     {"NP", "Prep", "NP"},
                                                     {"Det", "N"}};
    std::map<LrState, int> numbers;
    for (const auto& way : ways) {
        LrState state = LrAutomaton::start;
        for (const std::string& name : way) {
            state = run.automaton().target(state,
                                           std::min(run.cfg().findCategory(name), run.cfg().findWord(name)));
        }
        numbers.emplace(state, numbers.size());
    }
    return numbers;
}

using ItemSet = std::set<std::pair<RuleId, std::uint32_t>>;

/// The textbook's closure, over dotted rules.
ItemSet closureOf(const Cfg& grammar, ItemSet items) {
    for (std::size_t size = SIZE_MAX; std::exchange(size, items.size()) != items.size();) {
        for (const auto& [rule, dot] : ItemSet(items)) {
            const auto rhs = rule == none<RuleId> ? std::vector{grammar.start()} : grammar.rule(rule).rhs;
            for (const RuleId next :
                 dot < rhs.size() ? grammar.rulesOf(rhs[dot]) : std::span<const RuleId>()) {
                items.emplace(next, 0);
            }
        }
    }
    return items;
}

ItemSet afterSymbol(const Cfg& grammar, const ItemSet& items, SymbolId symbol) {
    ItemSet moved;
    for (const auto& [rule, dot] : items) {
        const auto rhs = rule == none<RuleId> ? std::vector{grammar.start()} : grammar.rule(rule).rhs;
        if (dot < rhs.size() && rhs[dot] == symbol) {
            moved.emplace(rule, dot + 1);
        }
    }
    return closureOf(grammar, moved);
}

ItemSet itemsOf(const LrAutomaton& automaton, LrState state) {
    ItemSet items;
    if (state == none<LrState>) {
        return items;
    }
    for (const auto& part : {automaton.kernelItems(state), automaton.closureItems(state)}) {
        for (const LrAutomaton::Item item : part) {
            items.emplace(item.rule, item.dot);
        }
    }
    return items;
}

std::string intersection(const std::string& algorithm, const std::string& grammar, const Input& input,
                         std::size_t mostRules = SIZE_MAX) {
    const auto run = algorithmNamed(algorithm).prepare(grammarOf(grammar))->start(input, Keep::forest);
    run->complete();
    return writeNltkCfg(forestAsGrammar(*run, Forest(run->graph()), mostRules).grammar);
}

bool haveTheSameWeights(const Result& a, const Result& b) {
    return a.derivations == b.derivations &&
           (!a.accepted || near(*a.insideLogWeight, *b.insideLogWeight, 1e-8)) &&
           std::ranges::equal(
               a.nbest, b.nbest, [](double x, double y) { return near(x, y); }, &ScoredTree::logScore,
               &ScoredTree::logScore);
}

} // namespace

class GlrTest : public QObject {
    Q_OBJECT

private slots:
    void theSlidesRulesGiveTheSlidesAutomaton() {
        const auto recording = recordText(sampleText("telescope-tags.cfg"), telescopeTags, {}, "glr");
        const GlrRun& run = glrOf(*recording);
        const auto numbers = slideNumbers(run);
        QCOMPARE(run.automaton().stateCount(), 13U);
        QCOMPARE(numbers.size(), 13U);
        std::set<std::string> transitions;
        std::set<std::string> conflicts;
        for (const auto& [state, number] : numbers) {
            for (const auto& [symbol, target] : run.automaton().transitions(state)) {
                transitions.insert(std::to_string(number) + run.cfg().name(symbol) +
                                   std::to_string(numbers.at(target)));
            }
            const LrRow row(run.automaton(), nullptr, state);
            for (const SymbolId word : row.conflicts()) {
                QVERIFY(row.on(word).shifts && row.on(word).reductions.size() == 1);
                conflicts.insert(std::to_string(number) + run.cfg().name(word));
            }
        }
        QCOMPARE(transitions,
                 (std::set<std::string>{"1S0",  "1PN2",   "1Det3", "1NP4",   "3N12",    "4VP5",  "4PP6",
                                        "4V7",  "4Prep8", "5PP9",  "5Prep8", "7PN2",    "7Det3", "7NP10",
                                        "8PN2", "8Det3",  "8NP11", "10PP6",  "10Prep8", "11PP6", "11Prep8"}));
        QCOMPARE(conflicts, (std::set<std::string>{"5Prep", "10Prep", "11Prep"}));
    }

    void theStackHasTheSlidesShape() {
        const auto recording = recordText(sampleText("telescope-tags.cfg"), telescopeTags, {}, "glr");
        const GlrRun& run = glrOf(*recording);
        const auto numbers = slideNumbers(run);
        const auto nameOf = [&](StackNodeId node) {
            return std::to_string(numbers.at(run.stack()[node].state)) + "@" +
                   std::to_string(run.stack()[node].vertex);
        };
        std::multiset<std::string> links;
        for (const Stack::Push& push : run.stack().pushes()) {
            for (const Stack::Link& link : run.linksOf(push)) {
                links.insert(nameOf(link.upper) + " " + nameOf(link.lower));
            }
        }
        QCOMPARE(links, (std::multiset<std::string>{"2@1 1@0", "4@1 1@0", "7@2 4@1", "3@3 7@2", "12@4 3@3",
                                                    "10@4 7@2", "8@5 10@4", "3@6 8@5", "12@7 3@6", "11@7 8@5",
                                                    "6@7 10@4", "10@7 7@2", "5@7 4@1", "0@7 1@0", "5@4 4@1",
                                                    "8@5 5@4", "9@7 5@4", "0@4 1@0"}));
        QCOMPARE(run.stack().linkCount(), links.size());
    }

    void theAutomatonIsTheCanonicalCollectionWholeOrLazy() {
        for (unsigned seed = 0; seed < 40; ++seed) {
            Dice dice(seed);
            const auto grammar = cfgOf(randomCfg(dice));
            const RuleAutomaton tries(*grammar, RuleEncoding::trie, Scoring::probability);
            for (const bool isWhole : {true, false}) {
                LrAutomaton automaton(tries, grammar->start());
                QVERIFY(!isWhole || automaton.makeWhole());
                QVERIFY(itemsOf(automaton, LrAutomaton::start) == closureOf(*grammar, {{none<RuleId>, 0}}));
                std::set<ItemSet> distinct;
                for (std::uint32_t state = 0; state < automaton.stateCount(); ++state) {
                    const ItemSet items = itemsOf(automaton, LrState{state});
                    QVERIFY(distinct.insert(items).second);
                    for (const SymbolId symbol : grammar->symbols()) {
                        QVERIFY(itemsOf(automaton, automaton.go(LrState{state}, symbol)) ==
                                afterSymbol(*grammar, items, symbol));
                    }
                }
            }
        }
    }

    void followSetsLookThroughEmptyCategories() {
        const auto grammar = cfgOf("S -> A B 'c' | 'd' A\nA -> 'a' | ε\nB -> 'b' | ε");
        const Lookahead lookahead(*grammar, grammar->start());
        std::string sets;
        for (const char* category : {"S", "A", "B"}) {
            std::string follow =
                lookahead.follows(Lookahead::endOfInput, grammar->findCategory(category)) ? "/$" : "/";
            for (const char* word : {"a", "b", "c", "d"}) {
                sets +=
                    lookahead.begins(grammar->findWord(word), grammar->findCategory(category)) ? word : "";
                follow +=
                    lookahead.follows(grammar->findWord(word), grammar->findCategory(category)) ? word : "";
            }
            sets += follow + " ";
        }
        QCOMPARE(sets, "abcd/$ a/$bc b/c ");
    }

    void slrResolvesWhatLr0CannotAndIsLinear() {
        const char* const grammar = "S -> 'a' S | 'a'";
        for (const auto& [table, conflicts] : {std::pair("lr0", 1U), {"slr1", 0U}}) {
            const auto recording = recordText(grammar, "a", {{"table", table}}, "glr");
            const GlrRun& run = glrOf(*recording);
            const LrState state = run.automaton().target(LrAutomaton::start, run.cfg().findWord("a"));
            QCOMPARE(LrRow(run.automaton(), run.lookahead(), state).conflicts().size(), conflicts);
        }
        QVERIFY(parseText(grammar, repeated("a", 20'000), {}, {{"table", "slr1"}}, "glr").steps <= 60'000);
    }

    // Without memoised paths, a rule of five symbols takes n^6 steps.
    void longRulesTakeCubicTime() {
        const auto steps = [](std::size_t words) {
            return static_cast<double>(
                parseText("S -> S S S S S | S S | 'a'", repeated("a", words), {}, {}, "glr").steps);
        };
        QVERIFY(steps(80) / steps(40) < 9.5);
    }

    // After 'a', the empty A is pushed twice. The second link lies below a node that has been dealt with.
    void reductionsPassThroughALateLink() {
        const char* const grammar = "S -> X A B\nX -> 'a' | Y\nY -> 'a' A\nA -> ε | C\nC -> ε\nB -> ε";
        QCOMPARE(*parseText(grammar, "a", everything, {}, "glr").derivations, "6");
        // Round the loop, the node after 'a' gets a second link to pop.
        const Input loop = readLattices("0 1 a\n1 1 a\n1 2 b\n2\n", "f").inputs[0];
        QCOMPARE(*parse(*algorithmNamed("glr").prepare(grammarOf("S -> 'a' T | T\nT -> 'a' 'b' | 'a' 'a' T")),
                        loop, everything)
                      .derivations,
                 "inf");
    }

    void theResultGrammarDoesNotOverGenerate() {
        const std::string result =
            intersection("glr", hanneforthGrammar, readLattices(threeSentences, "f").inputs[0]);
        QVERIFY(!parseText(result, "DET N V NE").accepted);
        QCOMPARE(*parseText(result, "<*>").derivations, "3");
        for (const auto& [sentence, weight] :
             {std::pair("DET N V", 0.3), {"NE V", 0.15}, {"NE V NE", 0.036}}) {
            QVERIFY(near(parseText(result, sentence).best->logScore, std::log(weight)));
        }
        QVERIFY2(result.find("VP_1_4 -> 'V' NP_5_4 [0.4]\n") != std::string::npos, result.c_str());
    }

    void theResultGrammarHasTheWeightsOfTheParses() {
        for (unsigned seed = 0; seed < 120; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomCfg(dice);
            const Input input = randomLattice(dice);
            const std::string algorithm =
                std::array{"glr", "earley", "knuth", "cky", "bar-hillel"}.at(seed % 5);
            const Result direct =
                parse(*algorithmNamed("knuth").prepare(grammarOf(grammar)), input, everything);
            for (const std::size_t mostRules : {SIZE_MAX, std::size_t{0}}) {
                const std::string result = intersection(algorithm, grammar, input, mostRules);
                QVERIFY2(haveTheSameWeights(direct, parseText(result, "<*>")),
                         (input.text + "\n" + result).c_str());
            }
        }
        // Two paths spell the same, and an unweighted grammar would count their rules once.
        const Input twice = readLattices("0 1 a\n0 2 a\n1 3 b\n2 3 b\n3\n", "f").inputs[0];
        QCOMPARE(*parseText(intersection("glr", "S -> 'a' 'b'", twice), "a b").derivations, "2");
    }

    void theBestPathIsAPathWithTheLatticesShareOfTheScore() {
        const auto parser = algorithmNamed("glr").prepare(grammarOf("S -> | 'a' S | 'b' S"));
        for (unsigned seed = 0; seed < 100; ++seed) {
            Dice dice(seed);
            const Input input = randomLattice(dice);
            const Recording recording(*parser, input);
            const auto best = recording.derivation(0);
            Vertex at = Lattice::start;
            double logWeight = best ? recording.bestGoal()->logWeight : 0;
            for (const std::size_t index :
                 best ? pathOf(recording.run(), *best) : std::vector<std::size_t>()) {
                const Lattice::Arc& arc = input.lattice->arcs()[index];
                QCOMPARE(std::exchange(at, arc.to), arc.from);
                logWeight += arc.logWeight;
            }
            QVERIFY(!best || (near(logWeight, best->logScore) &&
                              std::ranges::count(input.lattice->finals(), at, &Lattice::Final::vertex) > 0));
        }
    }

    void barHillelCountsItsUselessRules() {
        // Over three states: 3^3 copies of S → NP VP, one each for the two words, and 3 of VP → 'sing' NP.
        const auto recording = recordText(sampleText("bar-hillel.cfg"), "birds sing", {}, "bar-hillel");
        QCOMPARE(recording->narrate(recording->end() - 1).sentence.text(),
                 "Of 32 rules, 3 can derive words, and 3 of those can be reached from the start: 90.62% are "
                 "useless.");
        QVERIFY(parseText(sampleText("bar-hillel.cfg"), "birds sing", {}, {{"max-rules", "32"}}, "bar-hillel")
                    .accepted);
        QVERIFY(parseText(sampleText("bar-hillel.cfg"), "birds sing", {}, {{"max-rules", "31"}}, "bar-hillel")
                    .limitReached);
    }

    void barHillelRefusesBeforeItStarts() {
        const Result result = parseText("S -> S S S S S | 'a'", repeated("a", 99), {}, {}, "bar-hillel");
        QVERIFY(result.limitReached && result.steps == 0);
        QVERIFY2(result.error.find("1,000,000,000,099 rules over 100 states") != std::string::npos,
                 result.error.c_str());
    }
};

QTEST_APPLESS_MAIN(GlrTest)
#include "glr_test.moc"
