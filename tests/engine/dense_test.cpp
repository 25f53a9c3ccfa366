// The dense parser behind `auto`, against the stepwise Knuth parser, in each instruction set of this machine.
#include "engine/core/semiring.h"
#include "engine/parsers/dense/dense_parser.h"
#include "engine/parsers/dense/dense_run.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/oracle.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

#include <hwy/targets.h>

#include <cmath>

using namespace chartwright;

namespace {

/// No empty rules, which the dense chart leaves to others, but unary cycles and long rules.
std::string randomDenseCfg(Dice& dice, bool isWeighted) {
    const std::array symbols{"S", "A", "B", "C", "'a'", "'b'"};
    std::string text;
    for (unsigned lhs = 0; lhs < 4; ++lhs) {
        std::set<std::string> sides{symbols.at(4 + dice.roll(2))};
        for (unsigned rules = 1 + dice.roll(3); rules > 0; --rules) {
            std::string side = symbols.at(dice.roll(6));
            for (unsigned more = std::array{0U, 1U, 1U, 1U, 2U, 3U}.at(dice.roll(6)); more > 0; --more) {
                side += std::string(" ") + symbols.at(dice.roll(6));
            }
            sides.insert(side);
        }
        for (const std::string& side : sides) {
            text += symbols.at(lhs) + (" -> " + side) +
                    (isWeighted ? " [0." + std::to_string(10 + dice.roll(14)) + "]\n" : "\n");
        }
    }
    return text;
}

Input randomForwardLattice(Dice& dice) {
    Lattice lattice;
    for (Vertex from = 0; from < 5; ++from) {
        for (unsigned arcs = 1 + dice.roll(3); arcs > 0; --arcs) {
            lattice.addArc(from, from + 1 + dice.roll(2), std::array{"a", "b", "<?>"}.at(dice.roll(3)),
                           -0.1 * dice.roll(20));
        }
        lattice.addFinal(from + 1, -0.5 * dice.roll(5));
    }
    return {"a lattice", lattice};
}

std::string differenceOf(const Result& dense, const Result& knuth) {
    const auto sameScore = [](const ScoredTree& a, const ScoredTree& b) {
        return near(a.logScore, b.logScore, 1e-12);
    };
    if (!dense.error.empty() || dense.accepted != knuth.accepted || dense.derivations != knuth.derivations) {
        return "verdict or count " + dense.error;
    }
    if (dense.accepted &&
        (!sameScore(*dense.best, *knuth.best) || !std::ranges::equal(dense.nbest, knuth.nbest, sameScore))) {
        return "scores";
    }
    if (knuth.nbest.size() > 1 && !sameScore(knuth.nbest[0], knuth.nbest[1]) &&
        dense.best->tree.bracketed() != knuth.best->tree.bracketed()) {
        return "best tree";
    }
    return knuth.insideLogWeight && !near(*dense.insideLogWeight, *knuth.insideLogWeight) ? "sum" : "";
}

Result parseDensely(const std::string& grammar, const std::string& sentence, const Request& request = {}) {
    return parse(*denseAlgorithm().prepare(grammarOf(grammar)), {sentence}, request);
}

} // namespace

class DenseTest : public QObject {
    Q_OBJECT

private slots:
    void agreesWithKnuthInEveryInstructionSet() {
        std::vector<std::int64_t> targets;
        for (std::int64_t left =
                 hwy::SupportedTargets() & ~std::int64_t{HWY_SCALAR} & ~std::int64_t{HWY_EMU128};
             left != 0; left &= left - 1) {
            targets.push_back(left & -left);
        }
        targets.push_back(HWY_SCALAR | HWY_EMU128);
        unsigned accepted = 0;
        for (unsigned seed = 0; seed < 150; ++seed) {
            hwy::SetSupportedTargetsForTest(targets[seed % targets.size()] | HWY_SCALAR | HWY_EMU128);
            hwy::GetChosenTarget().Update(hwy::SupportedTargets());
            Dice dice(seed);
            const std::string text = randomDenseCfg(dice, seed % 7 != 0);
            const Options options{
                {"score", std::array{"probability", "probability", "cost", "nodes"}.at(seed % 4)}};
            const auto dense = denseAlgorithm().prepare(grammarOf(text), options);
            const auto knuth = algorithmNamed("knuth").prepare(grammarOf(text), options);
            // Longer than the widest vector.
            for (const Input& input :
                 {randomSentence(dice, 6), randomSentence(dice, 22), randomForwardLattice(dice)}) {
                QVERIFY(input.text.empty() ||
                        dynamic_cast<DenseRun*>(dense->startFor(input, {}).get()) != nullptr);
                for (const Request request :
                     {Request{}, Request{.nbest = 9}, Request{.inside = true}, everything}) {
                    const Result result = parse(*dense, input, request);
                    const std::string difference = differenceOf(result, parse(*knuth, input, request));
                    QVERIFY2(
                        difference.empty(),
                        joined(std::vector{difference, input.text, describe(options), text}, "\n").c_str());
                    accepted += result.accepted ? 1 : 0;
                }
            }
        }
        hwy::SetSupportedTargetsForTest(0);
        QVERIFY(accepted > 700);
    }

    void leavesWhatItCannotDoToOthers() {
        for (unsigned seed = 0; seed < 60; ++seed) {
            Dice dice(seed);
            const auto grammar = cfgOf(randomCfg(dice));
            const Input input = seed % 2 == 0 ? randomSentence(dice, 4) : randomLattice(dice);
            const Choice choice = fastestAlgorithm(*grammar, {});
            const Result result =
                parse(*choice.algorithm->prepare(grammar, choice.options), input, everything);
            QCOMPARE(disagreement(bruteForce(*grammar, input.toLattice()), result, *grammar, input), "");
        }
    }

    void tellsApartWhatAFloatCannot() {
        const std::string twins = "S -> A [0.5] | B [0.5]\nA -> 'a' [0.3000000001]\nB -> 'a' [0.3000000002]";
        QCOMPARE(parseDensely(twins, "a").best->tree.bracketed(), "(S (B a))");
        // All 10^32 bracketings nearly tie, and the best takes the heavier rule at every node that can.
        const Result many = parseDensely("S -> S S [0.3] | S T [0.3000000003] | 'a' [0.1]\nT -> 'a' [0.1]",
                                         repeated("a", 60));
        QVERIFY(near(many.best->logScore, 59 * std::log(0.3000000003) + 60 * std::log(0.1), 1e-12));
    }

    void sumsStayRightFarBelowTheRangeOfADouble() {
        // Catalan(4) = 14 trees.
        QVERIFY(near(
            *parseDensely("S -> S S [1e-200] | 'a' [1e-250]", "a a a a a", {.inside = true}).insideLogWeight,
            std::log(14) - (4 * 200 + 5 * 250) * std::numbers::ln10));
        QCOMPARE(*parseDensely("S -> S [1] | 'a' [1]", "a", {.inside = true}).insideLogWeight, infinity);
        QVERIFY(
            near(*parseDensely("S -> S [0.9999] | 'a' [0.0001]", "a", {.inside = true}).insideLogWeight, 0));
    }

    void aDeterministicGrammarTakesLinearlyManySteps() {
        for (const char* grammar : {"S -> 'a' S | 'a'", "S -> S 'a' | 'a'", "S -> 'a' S | "}) {
            const Result shorter = parseDensely(grammar, repeated("a", 500));
            const Result longer = parseDensely(grammar, repeated("a", 5000));
            QVERIFY(longer.accepted && shorter.steps >= 500 && longer.steps < 11 * shorter.steps);
        }
    }
};

QTEST_APPLESS_MAIN(DenseTest)
#include "dense_test.moc"
