// Every algorithm in the registry that takes context-free grammars, under all its choices, against brute
// force.
#include "engine/formats/grammar_file.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/oracle.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

#include <cmath>

using namespace chartwright;

namespace {

// The sanitizers make this test fifty times slower.
#ifdef __SANITIZE_ADDRESS__
constexpr unsigned seeds = 70;
#else
constexpr unsigned seeds = 300;
#endif

std::string faultOf(const Parser& parser, const Cfg& grammar, const Input& input, const Truth& truth) {
    if (auto fault = disagreement(truth, parse(parser, input, everything), grammar, input); !fault.empty()) {
        return fault;
    }
    const Result alone = parse(parser, input);
    if (alone.accepted != !truth.best.empty() ||
        (alone.accepted && !near(alone.best->logScore, truth.best[0]))) {
        return "a wrong best score without the forest";
    }
    if (Recording(parser, input).derivationCount() != truth.derivations) {
        return "a wrong count when traced";
    }
    return {};
}

template <class MakeInput>
void crossCheck(MakeInput makeInput) {
    std::map<std::string, unsigned> outcomes;
    for (unsigned seed = 0; seed < seeds; ++seed) {
        Dice dice(seed);
        const std::string text = randomCfg(dice);
        const auto grammar = cfgOf(text);
        const Input input = makeInput(dice);
        const Truth truth = bruteForce(*grammar, input.toLattice());
        const bool several = truth.best.size() > 1 && truth.derivations != "inf";
        ++outcomes[several ? "several" : truth.derivations];
        for (const Algorithm& algorithm : algorithms()) {
            for (const Options& options : algorithm.takes(*grammar) ? affordable(allChoices(algorithm), dice)
                                                                    : std::vector<Options>()) {
                std::string fault = faultOf(*algorithm.prepare(grammar, options), *grammar, input, truth);
                if (!fault.empty()) {
                    fault += " by " + algorithm.name + describe(options) + " on '" + input.text + "' with\n" +
                             text;
                    QFAIL(fault.c_str());
                }
            }
        }
    }
    // The seeds must reach every kind of outcome, or the test says little.
    for (const char* outcome : {"0", "1", "several", "inf"}) {
        QVERIFY2(outcomes[outcome] >= 3, outcome);
    }
}

} // namespace

class CrossCheckTest : public QObject {
    Q_OBJECT

private slots:
    void allAlgorithmsAgreeWithBruteForceOnSentences() {
        crossCheck([](Dice& dice) { return randomSentence(dice, 4); });
    }

    void allAlgorithmsAgreeWithBruteForceOnLattices() { crossCheck(randomLattice); }

    void aParseTakesTheBestWayThroughTheFinalEmptyArcs() {
        // The direct arc to vertex 3 is met first, but the way round through 2 is better: 0.5 × 0.5 > 0.1.
        Lattice lattice;
        lattice.addArc(0, 1, "a");
        lattice.addEmptyArc(1, 3, std::log(0.1));
        lattice.addEmptyArc(1, 2, std::log(0.5));
        lattice.addEmptyArc(2, 3, std::log(0.5));
        lattice.addEmptyArc(3, 4, std::log(0.8));
        lattice.addFinal(4);
        for (const auto& grammar : {grammarOf("S -> 'a'"), grammarOf("s --> [a].", "a.dcg")}) {
            for (const Algorithm& algorithm : algorithms()) {
                if (!algorithm.takes(*grammar)) {
                    continue;
                }
                const Recording recording(*algorithm.prepare(grammar), {.lattice = lattice});
                const ItemId whole = recording.bestGoal()->item;
                const StepNo step = recording.trace().discoveredAt(whole);
                QVERIFY2(recording.narrate(step).inference == &finalEmptyArcsInference,
                         algorithm.name.c_str());
                QVERIFY2(near(recording.trace().scoreAt(whole, step)->logScore, std::log(0.2)),
                         algorithm.name.c_str());
                QCOMPARE(recording.derivationCount(), "2");
            }
        }
    }

    void everySampleHasNotesAndItsFirstInputParses() {
        QVERIFY(samplePaths().size() >= 6);
        for (const auto& path : samplePaths()) {
            const std::string text = sampleText(path.filename());
            const GrammarNotes notes = readNotes(text);
            const GrammarReading reading = readGrammar(text, path.string());
            QVERIFY2(reading.grammar && reading.diagnostics.empty(), path.c_str());
            QVERIFY2(!notes.title.empty() && !notes.teaches.empty() && !notes.inputs.empty(), path.c_str());
            const Algorithm& algorithm = notes.algorithm.empty()
                                             ? stepwiseAlgorithm(*reading.grammar)
                                             : algorithmNamed(notes.algorithm, *reading.grammar);
            const auto parser = algorithm.prepare(reading.grammar, notes.options);
            QVERIFY2(parse(*parser, {notes.inputs.front()}).accepted, path.c_str());
            for (const std::string& input : notes.inputs) {
                const Recording recording(*parser, {input});
                QVERIFY2(recording.run().unknownWords().empty(), input.c_str());
                for (StepNo stepNo = 0; stepNo <= recording.end(); ++stepNo) {
                    QVERIFY(!recording.narrate(stepNo).sentence.empty());
                }
            }
        }
    }
};

QTEST_APPLESS_MAIN(CrossCheckTest)
#include "cross_check_test.moc"
