#include "engine/core/semiring.h"
#include "engine/grammar/transforms/rule_automaton.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

using namespace chartwright;

namespace {

/// Everything that a view can learn about a step.
std::string stateAt(const Run& run, StepNo stepNo) {
    const Trace& trace = run.trace();
    std::string state = std::to_string(trace.arcCountAt(stepNo));
    for (const ItemId item : idRange<ItemId>(0, trace.itemCountAt(stepNo))) {
        const auto score = trace.scoreAt(item, stepNo);
        state +=
            " " + run.nameOf(item).text() + (trace.stateAt(item, stepNo) == ItemState::finished ? "!" : "?");
        state += formatNumber(score->logScore) + "@" + std::to_string(indexOf(score->arc));
    }
    return state;
}

std::set<std::string> namesOf(const Run& run, ItemKind kind) {
    std::set<std::string> names;
    for (const ItemId item : run.graph().items()) {
        if (run.kindOf(item) == kind) {
            names.insert(run.nameOf(item).text());
        }
    }
    return names;
}

} // namespace

class KnuthTest : public QObject {
    Q_OBJECT

private slots:
    void aLongAgendaIsListedBestFirst() {
        Dice dice(3);
        std::string grammar;
        for (int i = 0; i < 96; ++i) {
            grammar += "C" + std::to_string(i % 12) + " -> " +
                       (i < 12 ? "'a'"
                               : "C" + std::to_string(dice.roll(12)) + " C" + std::to_string(dice.roll(12))) +
                       " [0.0" + std::to_string(100 + dice.roll(900)) + "]\n";
        }
        const auto recording = recordText(grammar, repeated("a", 12));
        const Run& run = recording->run();
        std::size_t longest = 0;
        for (StepNo stepNo = 1; stepNo < recording->end(); stepNo += 211) {
            std::vector<ItemId> waiting;
            std::ranges::copy_if(run.graph().items(), std::back_inserter(waiting), [&](ItemId item) {
                return run.trace().stateAt(item, stepNo) == ItemState::discovered;
            });
            std::vector<ItemId> sorted = waiting;
            std::ranges::stable_sort(sorted, std::greater(), [&](ItemId item) {
                return run.trace().scoreAt(item, stepNo)->logScore;
            });
            recording->narrator().sortAgenda(waiting, stepNo, 3);
            QVERIFY(std::ranges::equal(waiting | std::views::take(3), sorted | std::views::take(3)));
            longest = std::max(longest, waiting.size());
        }
        QVERIFY(longest > 200);
    }
    // Theorem 3 of the paper. The forest algorithms, which brute force vouches for, give the true scores.
    void everyScoreIsFinalWhenItsItemIsFinished() {
        const Algorithm& knuth = algorithmNamed("knuth");
        for (unsigned seed = 0; seed < 60; ++seed) {
            Dice dice(seed);
            const auto grammar = cfgOf(randomCfg(dice));
            const Input input = seed % 2 == 0 ? randomSentence(dice, 5) : randomLattice(dice);
            for (const Options& options : allChoices(knuth)) {
                const Recording recording(*knuth.prepare(grammar, options), input);
                std::vector<Goal> all;
                for (const ItemId item : recording.graph().items()) {
                    all.push_back({item});
                }
                const Best best(Forest(recording.graph(), all, {}));
                for (const Goal& goal : all) {
                    const StepNo finished = recording.trace().finishedAt(goal.item);
                    QVERIFY(finished != never);
                    QVERIFY2(near(recording.trace().scoreAt(goal.item, finished)->logScore,
                                  best.logScore(goal.item)),
                             (std::to_string(seed) + describe(options)).c_str());
                }
            }
        }
    }

    void goingBackToAStepEqualsSteppingToIt() {
        const Algorithm& knuth = algorithmNamed("knuth");
        const auto choices = allChoices(knuth);
        for (unsigned seed = 0; seed < 36; ++seed) {
            Dice dice(seed);
            const auto parser = knuth.prepare(cfgOf(randomCfg(dice)), choices[seed % choices.size()]);
            const Input input = randomSentence(dice, 3);
            const Recording whole(*parser, input);
            const auto stepped = parser->start(input, Keep::trace);
            StepNo stepNo = 0;
            while (stepped->step()) {
                ++stepNo;
                // The stepped run has no future to hide, so it is asked for all that it has.
                QCOMPARE(stateAt(*stepped, never - 1), stateAt(whole.run(), stepNo));
            }
            QCOMPARE(stepNo + 1, whole.end());
        }
    }

    void theExplorationAgendaHoldsWhatFinishingQueued() {
        const auto recording = recordText(sampleText("coordination.cfg"), "salt and oil and mint and lime");
        std::size_t most = 0;
        for (StepNo step = 2; step < recording->end(); ++step) {
            if (recording->trace().step(step).major) {
                const auto waiting = *recording->narrator().waitingArcs(step);
                QCOMPARE(waiting.size(), recording->trace().step(step).detail);
                for (const ArcId arc : waiting) {
                    QVERIFY(std::ranges::count(recording->graph().tails(arc),
                                               recording->trace().step(step).item) > 0);
                }
                most = std::max(most, waiting.size());
            }
        }
        QVERIFY(most > 1);
    }

    void aScoreImprovesOnTheAgenda() {
        const auto recording = recordText(sampleText("improvement.pcfg"), "light blue paint dries");
        const auto history = recording->trace().scoreHistory(itemNamed(recording->run(), "NP[0,3]"), never);
        QCOMPARE(history.size(), 2U);
        QVERIFY(near(std::exp(history[0].logScore), 0.02 * 0.5 * 0.5 * 0.8));
        QVERIFY(near(std::exp(history[1].logScore), 0.7 * 0.3 * 0.5 * 0.5 * 0.8));
        QCOMPARE(recording->narrate(history[1].step).arithmetic, "0.075 × 0.8 × 0.7 = 0.042");
    }

    void strategiesIntroduceDifferentRules() {
        const char* const grammar = "S -> A 'b' | C 'b' \n A -> 'a' \n C -> 'c' \n X -> 'a'";
        const auto introduces = [&](const char* strategy, const char* edge) {
            const auto recording = recordText(grammar, "a b", {{"strategy", strategy}, {"rules", "list"}});
            return namesOf(recording->run(), ItemKind::partial).contains(edge);
        };
        QVERIFY(introduces("bottom-up", "X → • 'a'[0,0]"));
        QVERIFY(!introduces("bottom-up", "C → • 'c'[0,0]"));
        QVERIFY(!introduces("top-down", "X → • 'a'[0,0]"));
        QVERIFY(introduces("top-down", "C → • 'c'[0,0]"));
        QVERIFY(!introduces("left-corner", "X → • 'a'[0,0]"));
        QVERIFY(!introduces("left-corner", "C → • 'c'[0,0]"));
        QVERIFY(introduces("left-corner", "A → • 'a'[0,0]"));
    }

    void fromLeftToRightAWordWaitsForAnEmptyAgenda() {
        const auto recording = recordText("S -> A A \n A -> 'a'", "a a", {{"words", "left-to-right"}});
        const auto& trace = recording->trace();
        QVERIFY(trace.discoveredAt(itemNamed(recording->run(), "'a'[1,2]")) >
                trace.finishedAt(itemNamed(recording->run(), "S → A • A[0,1]")));
    }

    void encodingsShareMoreAndMoreStates() {
        const auto grammar =
            cfgOf("S -> 'a' 'x' 'y' [0.2] | 'a' 'z' [0.1] | 'b' 'x' 'y' [0.4] | 'b' 'z' [0.2]");
        const auto states = [&](RuleEncoding encoding) {
            return RuleAutomaton(*grammar, encoding, Scoring::probability).stateCount();
        };
        QCOMPARE(states(RuleEncoding::list), 14U);
        QCOMPARE(states(RuleEncoding::trie), 9U);
        QCOMPARE(states(RuleEncoding::dfa), 4U); // only after the weights are pushed are a and b alike
    }

    void aMinimisedAutomatonStillNamesTheRule() {
        const auto recording = recordText("S -> 'a' 'x' | 'b' 'x'", "b x", {{"rules", "dfa"}});
        const ArcId arc = recording->best().arc(itemNamed(recording->run(), "S[0,2]"));
        QVERIFY(recording->run().rulesOf(arc) == std::vector{RuleId{1}});
    }

    void theSemiringDecidesWhatIsBest() {
        const char* const grammar = "S -> A [0.9] | B [0.1] | 'w' [0.7] \n A -> 'w' [0.9] \n B -> 'w' [0.2]";
        for (const Request& request : {Request(), everything}) {
            const auto best = [&](const char* score) {
                return *parseText(grammar, "w", request, {{"score", score}}).best;
            };
            QCOMPARE(best("probability").tree.bracketed(), "(S (A w))");
            QCOMPARE(best("cost").tree.bracketed(), "(S (B w))");
            QVERIFY(near(best("cost").logScore, -0.3));
            QCOMPARE(best("nodes").tree.bracketed(), "(S w)");
            QCOMPARE(best("nodes").logScore, -1.0);
        }
    }

    void weightsAboveOneStillGiveTheBestParse() {
        // S is finished with 0.5 before the gain under A comes to light.
        const Result result = parseText("S -> 'w' [0.5] | A [100] \n A -> 'w' [0.1]", "w", {});
        QCOMPARE(result.best->tree.bracketed(), "(S (A w))");
        QVERIFY(near(result.best->logScore, std::log(10)));
    }

    void aCycleThatGainsWeightIsNamed() {
        const Result result = parseText("S -> A [1] \n A -> B [4] | 'w' [1] \n B -> A [0.5]", "w");
        QVERIFY(result.accepted && !result.best);
        QVERIFY(result.noBestBecause.find("A[0,1]") != std::string::npos);
        QVERIFY(result.noBestBecause.find("B[0,1]") != std::string::npos);
        QCOMPARE(*result.insideLogWeight, infinity);
    }

    void aCycleOfWeightOneIsNoGain() {
        const Result result = parseText("A -> B [3] | 'w' [0.7] \n B -> A [1/3]", "w");
        QCOMPARE(result.best->tree.bracketed(), "(A w)");
        QCOMPARE(*result.insideLogWeight, infinity);
    }

    void aRuleOfWeightZeroStillDerives() {
        for (const char* rules : {"list", "dfa"}) {
            const Result result =
                parseText("S -> 'a' 'b' [0] | 'c' [1]", "a b", everything, {{"rules", rules}});
            QCOMPARE(*result.derivations, "1");
            QCOMPARE(result.best->logScore, -infinity);
            QCOMPARE(*result.insideLogWeight, -infinity);
        }
    }

    void withoutAForestNoArcsAreKept() {
        const auto run =
            algorithmNamed("knuth").prepare(cfgOf("S -> S S | 'a'"))->start({repeated("a", 40)}, Keep::best);
        run->complete();
        QVERIFY(run->stepCount() > 40 * 40 * 40 / 6);
        QVERIFY(run->graph().arcCount() < 300);
    }

    void limitsStopARunAndNameTheirOption() {
        const auto parser = algorithmNamed("knuth").prepare(cfgOf("S -> S S | 'a'"));
        const Input input{repeated("a", 60)};
        QVERIFY(parse(*parser, input, {}, Budget({.maxItems = 500})).error.ends_with("--max-items"));
        QVERIFY(parse(*parser, input, everything, Budget({.maxArcs = 500})).error.ends_with("--max-arcs"));
        QVERIFY(parse(*parser, input, {}, Budget({.timeoutSeconds = 1e-9})).error.ends_with("--timeout"));
        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, parse(*parser, input, {}, Budget({}, stop.get_token())));
    }
};

QTEST_APPLESS_MAIN(KnuthTest)
#include "knuth_test.moc"
