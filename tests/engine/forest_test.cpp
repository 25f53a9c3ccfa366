#include "engine/core/count.h"
#include "engine/deduction/results/alternatives.h"
#include "engine/forest/counting.h"
#include "engine/forest/inside_outside.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

using namespace chartwright;

namespace {

template <Semiring W, class Same>
void checkLaws(std::vector<W> values, Same same) {
    values.push_back(W::zero());
    values.push_back(W::one());
    for (const W& a : values) {
        QVERIFY(same(a + W::zero(), a) && same(a * W::one(), a) && same(W::one() * a, a));
        QVERIFY(same(a * W::zero(), W::zero()) && same(W::zero() * a, W::zero()));
        for (const W& b : values) {
            QVERIFY(same(a + b, b + a));
            for (const W& c : values) {
                QVERIFY(same((a + b) + c, a + (b + c)) && same((a * b) * c, a * (b * c)));
                QVERIFY(same(a * (b + c), a * b + a * c));
            }
        }
    }
}

template <Semiring W>
void checkLaws() {
    Dice dice(1);
    std::vector<W> values(8, W::one());
    for (W& value : values) {
        value = W::fromLog(-static_cast<double>(dice.roll(3000)) / 3);
    }
    checkLaws(values, [](W a, W b) { return near(a.log(), b.log()); });
}

} // namespace

class ForestTest : public QObject {
    Q_OBJECT

private slots:
    void allSemiringsObeyTheLaws() {
        checkLaws<TotalWeight>();
        checkLaws<Count>({Count(2), Count(Count::Integer(1) << 100), Count::infinite()}, std::equal_to());
    }

    void countsAreCatalanNumbers() {
        QCOMPARE(*parseText("S -> S S | 'a'", repeated("a", 11)).derivations, "16796");
        QCOMPARE(*parseText("S -> S S | 'a'", repeated("a", 51)).derivations, "1978261657756160653623774456");
    }

    void nBestListsEveryTreeOnce() {
        const Result result = parseText("S -> S S | 'a'", repeated("a", 7), {.nbest = 1000});
        std::set<std::string> trees;
        for (const ScoredTree& entry : result.nbest) {
            trees.insert(entry.tree.bracketed());
        }
        QCOMPARE(result.nbest.size(), 132U);
        QCOMPARE(trees.size(), 132U);
    }

    // x = p x² + q has the least root (1 - √(1 - 4pq)) / 2p, and none if 4pq > 1.
    void emptyCyclesSumToTheLeastRoot() {
        const auto total = [](const std::string& p, const std::string& q) {
            return std::exp(*parseText("S -> S S [" + p + "] | [" + q + "]", "").insideLogWeight);
        };
        QVERIFY(near(total("0.75", "0.25"), 1.0 / 3));
        QVERIFY(near(total("0.25", "0.75"), 1));
        QVERIFY(near(total("0.5", "0.5"), 1, 1e-6));
        QCOMPARE(total("0.51", "0.5"), infinity);
    }

    void unaryCyclesSumAsGeometricSeriesWithoutUnderflow() {
        const Result result = parseText("S -> S [0.75] | 'a' [1e-900]", "a");
        QVERIFY(near(*result.insideLogWeight, -900 * std::numbers::ln10 + std::log(4), 1e-13));
        QCOMPARE(formatScore(*result.insideLogWeight, Scoring::probability), "4e-900");
        QCOMPARE(*parseText("S -> S | 'a'", "a").insideLogWeight, infinity);
        QCOMPARE(*parseText("S -> S [0.3] | A [0.7] | 'a' [1] \n A -> S [1]", "a").insideLogWeight, infinity);
    }

    // Each parse has each word exactly once, so inside times outside is the total there.
    void wordsHavePosteriorOne() {
        unsigned cyclic = 0;
        for (unsigned seed = 0; seed < 150; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomCfg(dice);
            const auto recording = recordText(grammar, randomSentence(dice, 4).text);
            const Forest& forest = recording->forest();
            const auto in = inside(forest);
            const auto out = outside(forest, in);
            cyclic += forest.isCyclic() ? 1 : 0;
            for (const ItemId item : forest.components().nodes()) {
                if (recording->run().kindOf(item) == ItemKind::word) {
                    QVERIFY(near((in[item] * out[item]).log(), totalWeight(forest, in).log(), 1e-8));
                }
            }
        }
        QVERIFY(cyclic > 10);
    }

    void posteriorsShareOutTheParses() {
        const auto recording = recordText(sampleText("attachment.pcfg"), "she paints boats with sails");
        const auto in = inside(recording->forest());
        const auto out = outside(recording->forest(), in);
        const ItemId item = itemNamed(recording->run(), "NP[2,5]");
        // The parses differ in one rule: NP → NP PP (0.2) against VP → VP PP (0.3).
        QVERIFY(
            near(std::exp((in[item] * out[item]).log() - totalWeight(recording->forest(), in).log()), 0.4));
        QVERIFY(!recording->forest().isUseful(itemNamed(recording->run(), "S[0,3]")));
    }

    void pruningDropsWhatCannotBeDerived() {
        Hypergraph graph;
        const std::array items{graph.addItem(), graph.addItem(), graph.addItem(), graph.addItem()};
        const auto [goal, late, hopeless, leaf] = items;
        graph.addArc(goal, std::array{late, late, leaf}, 0);
        graph.addArc(goal, std::array{hopeless}, 0);
        graph.addArc(hopeless, std::array{hopeless, leaf}, 0);
        graph.addArc(late, std::array{leaf}, 0);
        const ArcId second = graph.addArc(late, {}, 0);
        graph.addArc(leaf, {}, 0);
        graph.addGoal({goal});
        QVERIFY(!Forest(graph).isUseful(hopeless));
        QCOMPARE(countDerivations(Forest(graph)), "4");
        QCOMPARE(countDerivations(Forest(graph, graph.goals(), [&](ArcId arc) { return arc != second; })),
                 "1");
    }

    void alternativesAreInTheUsersGrammar() {
        const auto recording = recordText("S -> A A A [1] \n A -> 'a' [0.1] | 'a' 'a' [0.9]", "a a a a");
        const Run& run = recording->run();
        const ItemId root = itemNamed(run, "S[0,4]");
        const auto alternatives = alternativesOf(run, recording->forest(), recording->best(), root, 10);
        std::set<std::string> texts;
        for (const Alternative& alternative : alternatives) {
            std::string text;
            for (const ItemId child : alternative.children) {
                text += run.nameOf(child).text();
            }
            texts.insert(text);
        }
        QVERIFY(texts ==
                (std::set<std::string>{"A[0,2]A[2,3]A[3,4]", "A[0,1]A[1,3]A[3,4]", "A[0,1]A[1,2]A[2,4]"}));
        QCOMPARE(alternatives.size(), 3U);
        QCOMPARE(countAlternatives(run, recording->forest(), root), 3.0);
    }

    void deepTreesDoNotOverflowTheStack() {
        constexpr std::size_t depth = 60'000;
        const Result result = parseText("S -> S 'a' [0.5] | 'b' [0.2] | B [0.3] \n B -> 'b' [1]",
                                        "b " + repeated("a", depth), everything);
        QCOMPARE(*result.derivations, "2");
        QCOMPARE(result.nbest.size(), 2U);
        QCOMPARE(result.nbest[1].tree.bracketed().size(), 6 * depth + 5);
        QVERIFY(near(*result.insideLogWeight, (depth + 1) * std::log(0.5)));
    }
};

QTEST_APPLESS_MAIN(ForestTest)
#include "forest_test.moc"
