// The intersection algorithms and the algebras, against Groschwitz, Koller and Johnson 2016 and brute force.
#include "engine/core/semiring.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/parsers/irtg/intersection/findings.h"
#include "engine/parsers/irtg/transforms/binarize.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_irtg.h"

#include <QTest>

#include <set>

using namespace chartwright;

namespace {

struct Variant {
    std::string algorithm;
    Options options;
};

std::vector<Variant> irtgVariants(const std::string& on = {}) {
    return {{"irtg-sibling", {{"on", on}}},
            {"irtg-sibling", {{"on", on}, {"agenda", "best-first"}}},
            {"irtg-naive", {{"on", on}}},
            {"irtg-top-down", {{"on", on}}},
            {"irtg-condensed-sibling", {{"on", on}}},
            {"irtg-condensed", {{"on", on}}}};
}

const IrtgRun& irtgRunIn(const Recording& recording) {
    return dynamic_cast<const IrtgRun&>(recording.run());
}

std::set<std::string> textsOf(const std::vector<FoundRule>& rules) {
    std::set<std::string> texts;
    for (const FoundRule& rule : rules) {
        texts.insert(rule.text.text());
    }
    return texts;
}

/// The count that all algorithms give, or else who differs.
std::string agreedCount(const std::string& grammar, const std::string& input, const std::string& on = {}) {
    std::optional<Result> first;
    for (const auto& [algorithm, options] : irtgVariants(on)) {
        const auto parser = algorithmNamed(algorithm).prepare(grammarOf(grammar), options);
        const Result result = parse(*parser, {input}, everything);
        const Result alone = parse(*parser, {input});
        first = first.value_or(result);
        if (!result.error.empty() || result.derivations != first->derivations ||
            alone.accepted != result.accepted ||
            (result.accepted && !(near(*result.insideLogWeight, *first->insideLogWeight, 1e-7) &&
                                  near(alone.best->logScore, first->best->logScore)))) {
            return algorithm + describe(options) + " differs: " + result.derivations.value_or(result.error);
        }
    }
    return *first->derivations;
}

std::string valueOf(const std::string& algebra, const std::string& term) {
    const Result result = parseText("interpretation in: StringAlgebra interpretation out: " + algebra +
                                        " S! -> r [in] a [out] " + term,
                                    "a", {}, {}, "irtg-sibling");
    return result.best->values[1].text.value_or("none");
}

/// The exponent of n in the growth of the lookups, from n to 2n words.
double growthOfLookups(const std::string& grammar, const std::string& algorithm, std::size_t words) {
    const auto lookupsFor = [&](std::size_t length) {
        return static_cast<double>(
            parseText(grammar, repeated("a", length), {}, {}, algorithm).counters.at(0).count);
    };
    return std::log2(lookupsFor(2 * words) / lookupsFor(words));
}

/// "3: [2,3]  6: [5,6]"
std::string describeBins(const IrtgRun& run, const std::vector<FinderBin>& bins) {
    std::vector<std::string> texts;
    for (const FinderBin& bin : bins) {
        texts.push_back(std::to_string(static_cast<std::uint64_t>(bin.key)) + ":");
        for (const FinderBin::Entry& entry : bin.entries) {
            texts.back() += " " + IrtgRun::describe(run.passOf(entry.item), run.partOf(entry.item));
        }
    }
    return joined(texts, "  ");
}

std::string faultAgainst(std::vector<double> truth, const Result& result) {
    std::ranges::sort(truth, std::greater());
    if (result.derivations != std::to_string(truth.size())) {
        return result.derivations.value_or(result.error) + " derivations, not " +
               std::to_string(truth.size());
    }
    truth.resize(std::min(truth.size(), everything.nbest));
    const bool agree = std::ranges::equal(
        result.nbest, truth, [](double a, double b) { return near(a, b); }, &ScoredTree::logScore);
    return agree ? "" : "wrong n-best scores";
}

/// Parses some of the grammar's own values, on x, on y or on both.
std::string faultInLanguage(const std::shared_ptr<const Irtg>& grammar, unsigned sides, Dice& dice,
                            unsigned& ambiguous) {
    const std::string on = std::array{"x", "y", "x,y"}.at(sides);
    const auto inputOf = [&](const std::vector<std::string>& values) {
        return sides == 2 ? joined(values, "\t") : values[sides];
    };
    std::map<std::string, std::vector<double>> truths;
    for (const auto& [values, logWeights] : irtgLanguage(*grammar, 4)) {
        std::ranges::copy(logWeights, std::back_inserter(truths[inputOf(values)]));
    }
    const auto binary = grammarOf(writeIrtg(*binarize(*grammar).grammar));
    for (int round = 0; round < 3; ++round) {
        const auto& [input, truth] = *std::next(truths.begin(), dice.roll(truths.size()));
        ambiguous += truth.size() > 1 ? 1 : 0;
        for (const auto& [algorithm, options] : irtgVariants(on)) {
            const Result result =
                parse(*algorithmNamed(algorithm).prepare(round == 0 ? binary : grammar, options), {input},
                      everything);
            std::string fault = faultAgainst(truth, result);
            for (const ScoredTree& entry : result.nbest) {
                fault +=
                    inputOf({*entry.values[0].text, *entry.values[1].text}) == input ? "" : "a wrong value";
            }
            if (!fault.empty()) {
                return fault.append(round == 0 ? " when binarised, by " : " by ")
                    .append(algorithm)
                    .append(describe(options))
                    .append(" on ")
                    .append(input);
            }
        }
    }
    return {};
}

constexpr const char* graphHeader = "interpretation g: GraphAlgebra ";

} // namespace

// The paper counts positions from 1, and we from 0.
class IrtgTest : public QObject {
    Q_OBJECT

private slots:
    void theDecompositionAutomatonOfThePaperHasFourteenRules() {
        const auto recording = recordText(sampleText("mars.irtg"), "John walks on Mars", {}, "irtg-top-down");
        const auto whole = textsOf(*wholeDecomposition(irtgRunIn(*recording), 0, 100));
        QCOMPARE(whole.size(), 14U);
        const std::set<std::string> figure3a{"[0,4] → *([0,1], [1,4])", "[1,4] → *([1,2], [2,4])",
                                             "[2,4] → *([2,3], [3,4])", "[2,3] → 'on'", "[3,4] → 'Mars'"};
        QVERIFY(std::ranges::includes(whole, figure3a));
        QVERIFY(textsOf(decompositionRules(irtgRunIn(*recording), 0, never, 100).rules) == whole);

        const std::set<std::string> figure3b{"[0,4] → r1([0,1], [1,4])", "[1,4] → r4([1,2], [3,4])",
                                             "[1,3] → r1([1,2], [2,3])", "[0,1] → r2", "[1,2] → r3"};
        QVERIFY(std::ranges::includes(
            textsOf(inverseRules(irtgRunIn(*recording), recording->forest(), 0, never, 100).rules),
            figure3b));
    }

    void everyAlgorithmFindsTheChartOfFigure3c() {
        const std::set<std::string> figure3c{"S[0,4] → r1(NP[0,1], VP[1,4])",
                                             "VP[1,4] → r4(VP[1,2], NP[3,4])", "NP[0,1] → r2", "VP[1,2] → r3",
                                             "NP[3,4] → r5"};
        for (const auto& [algorithm, options] : irtgVariants()) {
            const auto recording =
                recordText(sampleText("mars.irtg"), "John walks on Mars", options, algorithm);
            auto rules = chartRules(irtgRunIn(*recording), recording->forest(), 0, never, 100).rules;
            // The figure leaves out "John walks", which is in no parse.
            QCOMPARE(
                std::erase_if(
                    rules, [&](const FoundRule& rule) { return !recording->forest().isUseful(rule.item); }),
                1U);
            QVERIFY2(textsOf(rules) == figure3c, algorithm.c_str());
            QCOMPARE(recording->run().treeOf(*recording->derivation(0)).bracketed(),
                     "(r1 (r2) (r4 (r3) (r5)))");
        }
    }

    void theSiblingFindersGoThroughTheStagesOfFigure4() {
        const auto recording =
            recordText(sampleText("mars.irtg"), "John walks on a hill on Mars", {}, "irtg-sibling");
        const IrtgRun& run = irtgRunIn(*recording);
        // The image of r4 in post-order is ?1, on, ?2, *, *. Each stage ends before the next item is popped.
        const auto passBefore = [&](const char* item) {
            const auto bins =
                finderBins(run, 0, TransitionId{4}, run.trace().finishedAt(itemNamed(run, item)));
            return describeBins(run, bins[0]) + " * " + describeBins(run, bins[3]) + " over " +
                   describeBins(run, bins[1]) + " * " + describeBins(run, bins[2]);
        };
        QCOMPARE(passBefore("NP[3,5]"), " *  over 3: [2,3]  6: [5,6] * ");
        QCOMPARE(passBefore("VP[1,2]"), " * 2: [2,5] over 3: [2,3]  6: [5,6] * 3: [3,5]");
        QCOMPARE(passBefore("NP[0,1]"), "2: [1,2] * 2: [2,5] over 3: [2,3]  6: [5,6] * 3: [3,5]");
        const StepNo afterC = run.trace().finishedAt(itemNamed(run, "NP[0,1]"));
        QCOMPARE(inverseRules(run, recording->forest(), 0, afterC, 100).rules.back().text.text(),
                 "[1,5] → r4([1,2], [3,5])");
    }

    void lookupsGrowAsThePaperSays() {
        const std::string strings = "S -> S S | 'a'";
        for (const char* algorithm : {"irtg-sibling", "irtg-top-down", "irtg-condensed"}) {
            QVERIFY2(std::abs(growthOfLookups(strings, algorithm, 24) - 3) < 0.2, algorithm);
        }
        QVERIFY(std::abs(growthOfLookups(strings, "irtg-naive", 16) - 4) < 0.2);

        // Every pair of spans is derived, and any may wrap any other.
        const std::string tag = "interpretation s: TagStringAlgebra S! -> top(A) [s] *WRAP21*(?1, a)"
                                " A -> wrap(A, A) [s] *WRAP22*(?1, ?2)"
                                " A -> left [s] *CONC12*(a, *EE*) A -> right [s] *CONC21*(*EE*, a)";
        for (const char* algorithm : {"irtg-sibling", "irtg-condensed"}) {
            const double exponent = growthOfLookups(tag, algorithm, 10);
            QVERIFY2(exponent > 4.5 && exponent <= 6, algorithm);
        }
        QVERIFY(growthOfLookups(tag, "irtg-naive", 5) > 6);
    }

    void condensingSavesTheLookupsOfLabelsWithOneImage() {
        const std::string grammar = "S -> S S | S A | A S | A A | 'a'\nA -> 'a'";
        const auto binaryLookups = [&](const char* algorithm, std::uint64_t lexical) {
            return parseText(grammar, repeated("a", 6), {}, {}, algorithm).counters.at(0).count - lexical;
        };
        QCOMPARE(binaryLookups("irtg-condensed", 6), 35U); // 7 choose 3
        QCOMPARE(binaryLookups("irtg-top-down", 12), 4 * 35U);
    }

    void stringsAndTreesAgreeWithBruteForce() {
        std::array<unsigned, 3> ambiguous{};
        for (unsigned seed = 0; seed < 54; ++seed) {
            Dice dice(seed);
            const std::string text = randomIrtg(dice, seed % 3);
            const auto grammar = std::dynamic_pointer_cast<const Irtg>(grammarOf(text));
            const std::string fault =
                faultInLanguage(grammar, seed / 3 % 3, dice, ambiguous.at(seed / 3 % 3));
            QVERIFY2(fault.empty(), (fault + " with\n").append(text).c_str());
        }
        QVERIFY(std::ranges::min(ambiguous) >= 3);
    }

    void allAlgorithmsAgreeOnGraphs() {
        std::map<std::string, unsigned> outcomes;
        for (unsigned seed = 0; seed < 80; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomGraphIrtg(dice);
            const std::string graph = randomGraph(dice);
            const std::string count = agreedCount(grammar, graph);
            QVERIFY2(!count.starts_with("irtg"),
                     (count + " on ").append(graph).append(" with\n").append(grammar).c_str());
            ++outcomes[count == "0" || count == "inf" ? count : "some"];
        }
        QVERIFY(outcomes["0"] >= 5 && outcomes["inf"] >= 5 && outcomes["some"] >= 5);
    }

    void topDownIsCompleteWhereEmptySpansMakeCycles() {
        // The span of S leads back to itself through the pair round an empty gap and through *E*.
        const std::string grammar = "interpretation s: TagStringAlgebra S! -> top(A, T) [s] *WRAP21*(?1, ?2)"
                                    " A -> none [s] *EE* A -> left(T) [s] *CONC12*(?1, *EE*)"
                                    " T -> word [s] a T -> empty [s] *E* S -> more(S) [s] *CONC11*(?1, a)";
        // The last rule apart, "" has 2 derivations, "a" 3 and "a a" 1.
        QCOMPARE(agreedCount(grammar, ""), "2");
        QCOMPARE(agreedCount(grammar, "a"), "5");
        QCOMPARE(agreedCount(grammar, "a a"), "6");
    }

    void topDownIsCompleteWhereRenamingsMakeCycles() {
        const std::string grammar =
            graphHeader + std::string("A -> c [g] '(x<p> / a)' B -> there(A) [g] r_p_q(?1)"
                                      " C -> back(B) [g] r_q_p(?1) S! -> again(C) [g] r_p_q(?1)");
        QCOMPARE(agreedCount(grammar, "(x / a)"), "1");
        QCOMPARE(agreedCount(grammar + " A -> back(B) [0.5]", "(x / a)"), "inf");
    }

    void aGraphCountsItsPartsButNotTheWaysThatConstantsLie() {
        const std::string graph = "(x / a :e (y / b) :e (z / b))";
        const std::string edge = "'(u<root> :e (v / b))'";
        const std::string start = graphHeader + std::string("A -> a [g] '(u<root> / a)' ");
        QCOMPARE(agreedCount(start + "A! -> m(A, M) [g] merge(?1, ?2) M -> e [g] " + edge, graph), "2");
        QCOMPARE(agreedCount(start + "S! -> m(A) [g] merge(?1, '(u<root> :e (v / b) :e (w / b))')", graph),
                 "1");
        QCOMPARE(agreedCount(start + "S! -> m(A) [g] merge(merge(?1, " + edge + "), " + edge + ")", graph),
                 "1");
    }

    void aConstantMustHaveAllOfItsInnerNodes() {
        const std::string grammar =
            graphHeader + std::string("S! -> c [g] '(u<root> / a :e (v / b) :e (w / b))'");
        QCOMPARE(agreedCount(grammar, "(y / b :e-of (x / a :e (z / b)))"), "1");
        for (const char* graph :
             {"(x / a :e (y / b))", "(x / a :e (y / b) :e (z / a))", "(x / a :e (y / b) :e (z / b :e y))"}) {
            QCOMPARE(agreedCount(grammar, graph), "0");
        }
    }

    void termsHaveTheirValues() {
        QCOMPARE(valueOf("StringAlgebra", "*(__*__, *('', b))"), "* b");
        QCOMPARE(valueOf("TagStringAlgebra", "*WRAP22*(*CONC12*(a, *EE*), *CONC21*(*EE*, b))"), "[a / b]");
        QCOMPARE(valueOf("TagStringAlgebra", "*WRAP21*(a, b)"), "none");
        QCOMPARE(valueOf("TreeAlgebra", "f_2('1', \"it's\")"), "f_2('1',\"it's\")");
        QCOMPARE(valueOf("TreeWithAritiesAlgebra", "f_7(a_0, _0)"), "f(a,_0)");
        QCOMPARE(valueOf("TagTreeAlgebra", "@(@(f(*, *), g_1(*)), a)"), "f(g(a),g(a))");
        QCOMPARE(
            valueOf("GraphAlgebra",
                    "f_absent(merge_root_x('(u<root> / a :e (v<x> / b))', '(u<root> / c :e-of (v / d))'))"),
            "(a<root> / a :e (c<x> / c :e-of (d / d)))");
        QCOMPARE(valueOf("GraphAlgebra", "r_p_q('(u<root>)')"), "none");
    }

    void everyValueOfASampleParsesBack() {
        for (const auto& [file, input] : {std::pair{"translation.irtg", "Ali watched the bird in the garden"},
                                          {"adjunction.irtg", "old owls often hunt mice"},
                                          {"semantics.irtg", "the cat tries to catch the grey mouse"}}) {
            const ScoredTree best = *parseText(sampleText(file), input, {}, {}, "irtg-sibling").best;
            for (const NamedValue& value : best.values) {
                const Result back =
                    parseText(sampleText(file), *value.text, {}, {{"on", value.name}}, "irtg-sibling");
                QVERIFY2(back.best && back.best->tree.bracketed() == best.tree.bracketed(),
                         value.text->c_str());
            }
        }
    }

    void aSecondInputSettlesAnAmbiguity() {
        const std::string grammar = sampleText("translation.irtg");
        const std::string english = "Ali watched the bird in the garden";
        QCOMPARE(agreedCount(grammar, english), "2");
        QCOMPARE(agreedCount(grammar, english + "\tAli bahçede kuşu izledi", "english,turkish"), "1");
        QCOMPARE(agreedCount(grammar, english + "\tAli kuşu izledi", "english,turkish"), "0");
        QCOMPARE(agreedCount(grammar, "Ali <?> the <*>\tAli kuşu çizdi", "english,turkish"), "1");
        QVERIFY(parseText(grammar, english, {}, {{"on", "english,turkish"}}, "irtg-sibling")
                    .error.starts_with("there must be 2 inputs"));
    }

    void anOutputMayCopyAndDeleteButThenTakesNoInput() {
        const std::string grammar = "interpretation in: StringAlgebra interpretation out: StringAlgebra\n"
                                    "S! -> twice(S, B) [in] *(?1, ?2) [out] *(?1, ?1)\n"
                                    "S -> a [in] a [out] a B -> b [in] b [out] b";
        QCOMPARE(*parseText(grammar, "a b b", {}, {}, "irtg-sibling").best->values[1].text, "a a a a");
        const NamedValue huge =
            parseText(grammar, "a " + repeated("b", 60), {}, {}, "irtg-sibling").best->values[1];
        QVERIFY(!huge.text && huge.whyNone.starts_with("the term has more than"));
        try {
            parseText(grammar, "a a", {}, {{"on", "out"}}, "irtg-sibling");
            QFAIL("no error");
        } catch (const Error& error) {
            QVERIFY(QString(error.what()).contains("S → twice(S, B) in line 2 copies ?1"));
        }
    }

    void aBestFirstAgendaPopsFinalScoresAndStopsEarly() {
        const std::string grammar = sampleText("improvement.pcfg");
        const Options bestFirst{{"agenda", "best-first"}};
        const auto recording = recordText(grammar, "light blue paint dries", bestFirst, "irtg-sibling");
        for (const ItemId item : recording->forest().components().nodes()) {
            const Trace& trace = recording->trace();
            QVERIFY(near(trace.scoreAt(item, trace.finishedAt(item))->logScore,
                         recording->best().logScore(item)));
        }
        const std::string lopsided = "S -> 'a' S [0.5] | 'a' [0.499] | S S [0.001]";
        QVERIFY(parseText(lopsided, repeated("a", 8), {}, bestFirst, "irtg-sibling").steps <=
                parseText(lopsided, repeated("a", 8), everything, bestFirst, "irtg-sibling").steps - 2);
    }

    void everyStepOfEveryAlgorithmIsTold() {
        for (const auto& [file, on, input] :
             {std::array{"translation.irtg", "turkish,meaning", "Ali kuşu izledi\tpast(ali, watch(bird))"},
              {"adjunction.irtg", "tree", "S(NP(owls), VP(V(hunt), NP(mice)))"},
              {"semantics.irtg", "graph", "(s / sleep :ARG0 (c / cat))"},
              {"cycle.pcfg", "", "fish <?>"}}) {
            for (const auto& [algorithm, options] : irtgVariants(on)) {
                const auto recording = recordText(sampleText(file), input, options, algorithm);
                QVERIFY2(!recording->forest().empty(), file);
                for (StepNo step = 1; step < recording->end(); step += 1 + step / 200) {
                    QVERIFY(recording->narrate(step).sentence.text().ends_with('.'));
                }
            }
        }
    }

    void deepInputsNeedNoDeepStack() {
        constexpr std::size_t depth = 20'000;
        const std::string grammar = "interpretation t: TreeAlgebra interpretation s: TagStringAlgebra"
                                    " S! -> f(S) [t] f(?1) [s] *CONC11*(b, ?1) S -> a [t] a [s] a";
        for (const char* algorithm : {"irtg-sibling", "irtg-condensed"}) {
            const Result result =
                parseText(grammar, repeated("f(", depth) + "a" + std::string(depth, ')'), {}, {}, algorithm);
            QCOMPARE(*result.best->values[1].text, repeated("b", depth) + " a");
        }
    }

    void aFilterKeepsTheEmptyArcsAfterTheLastWord() {
        const auto grammar =
            grammarOf("interpretation s: StringAlgebra\ninterpretation f: FeatureStructureAlgebra\n"
                      "S! -> r(A, A) [s] *(?1, ?2) [f] unify(?1, ?2)\n"
                      "A -> a [s] a [f] '[number: sg]'\n"
                      "A -> b [s] b [f] '[number: pl]'\n");
        // Only "a a" agrees, and two ways lead on from it.
        Lattice lattice;
        lattice.addArc(0, 1, "a");
        lattice.addArc(1, 2, "a");
        lattice.addArc(1, 2, "b");
        lattice.addEmptyArc(2, 3, std::log(0.5));
        lattice.addEmptyArc(3, 4, std::log(0.5));
        lattice.addEmptyArc(2, 4, std::log(0.125));
        lattice.addFinal(4);
        for (const auto& [algorithm, options] : irtgVariants()) {
            const auto parser = algorithmNamed(algorithm).prepare(grammar, options);
            const Result result = parse(*parser, {"", lattice}, everything);
            QCOMPARE(result.derivations.value_or(result.error), "2");
            QCOMPARE(*result.best->values[0].text, "a a");
            QVERIFY(near(result.best->logScore, std::log(0.25)));
            QVERIFY(near(*result.insideLogWeight, std::log(0.375)));
        }
    }

    void aLongStepStopsAtALimit() {
        const auto parser = algorithmNamed("irtg-sibling").prepare(grammarOf(sampleText("adjunction.irtg")));
        QVERIFY(parse(*parser, {repeated("owls", 30'000)}, {}, Budget({.maxItems = 50'000})).limitReached);
    }

    void autoGoesTopDownOnlyForLargeStringGrammars() {
        std::string large = "interpretation s: StringAlgebra S! -> a [s] a ";
        for (int rule = 0; rule < 100; ++rule) {
            large += "S -> r" + std::to_string(rule) + "(S, S) [s] *(?1, ?2) ";
        }
        QCOMPARE(fastestAlgorithm(*grammarOf(large), {}).algorithm->name, "irtg-condensed");
        QCOMPARE(fastestAlgorithm(*grammarOf(large), {{"agenda", "best-first"}}).algorithm->name,
                 "irtg-sibling");
        QCOMPARE(fastestAlgorithm(*grammarOf(sampleText("adjunction.irtg")), {}).algorithm->name,
                 "irtg-condensed-sibling");
    }
};

QTEST_APPLESS_MAIN(IrtgTest)
#include "irtg_test.moc"
