#include "engine/core/text/unicode.h"
#include "engine/formats/grammar_file.h"
#include "engine/parsers/registry.h"
#include "engine/teaching/driving.h"
#include "engine/teaching/exercise.h"
#include "engine/teaching/growth.h"
#include "engine/teaching/lesson.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/oracle.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

#include <cmath>
#include <set>

using namespace chartwright;

namespace {

using Names = std::set<std::string>;
using Verdict = Turn::Verdict;

/// The expression grammar of Aho, Sethi and Ullman, without brackets.
constexpr const char* sums = "E -> E '+' T | T\nT -> T '*' F | F\nF -> 'id'\n";
constexpr const char* allBrackets = "S -> S S | 'a'";

Names itemNamesOf(const Recording& recording) {
    Names names;
    for (const ItemId item : recording.graph().items()) {
        names.insert(recording.run().nameOf(item).text());
    }
    return names;
}

Names answersOf(const Question& question) {
    Names names;
    for (const Answer& answer : question.answers) {
        names.insert(answer.text.text());
    }
    return names;
}

Question questionWith(const Exercise& exercise, const std::string& words) {
    for (std::size_t index = 0; index < exercise.count; ++index) {
        if (Question question = exercise.question(index, {});
            question.prompt.text().find(words) != std::string::npos) {
            return question;
        }
    }
    throw Error("no question has " + words);
}

/// "solved", or else the first objection, or else "more".
QString outcomeOf(const Question& question, const std::string& text) {
    Attempt attempt;
    attempt.enter(question, text);
    const auto wrong = std::ranges::find(attempt.remarks, false, &Attempt::Remark::isRight);
    if (wrong != attempt.remarks.end()) {
        return attempt.isSolved ? "solved, with an objection" : QString::fromStdString(wrong->text.text());
    }
    return attempt.isSolved ? "solved" : "more";
}

QString errorInLesson(const std::string& text) {
    try {
        readLesson(text);
    } catch (const SyntaxError& error) {
        return QString::fromStdString(error.diagnostic().format("x"));
    }
    return {};
}

QString textOf(const Phrase& phrase) {
    return QString::fromStdString(phrase.text());
}

/// Makes the move that the dice choose among those that are open.
Turn randomTurn(const Turn& turn, Dice& dice) {
    const Trace& trace = turn.recording->trace();
    const Hypergraph& graph = turn.recording->graph();
    const Driving driving(turn.recording, turn.stepNo, true);
    std::vector<ArcId> due;
    for (const ArcId arc :
         idRange<ArcId>(trace.arcCountAt(turn.stepNo), trace.arcCountAt(trace.nextMajor(turn.stepNo) - 1))) {
        const auto isFinished = [&](ItemId tail) { return trace.finishedAt(tail) <= turn.stepNo; };
        if (graph.tails(arc).size() == 2 && std::ranges::all_of(graph.tails(arc), isFinished)) {
            due.push_back(arc);
        }
    }
    if (!due.empty()) {
        const auto tails = graph.tails(due[dice.roll(due.size())]);
        return driving.combine(tails[1], tails[0]);
    }
    std::vector<ItemId> waiting;
    std::ranges::copy_if(graph.items(), std::back_inserter(waiting), [&](ItemId item) {
        return trace.stateAt(item, turn.stepNo) == ItemState::discovered;
    });
    return waiting.empty() ? driving.yield() : driving.pick(waiting[dice.roll(waiting.size())]);
}

/// The first inference of the run that lights nothing, or an empty text. Without pseudocode, an algorithm
/// must light one of its inference rules at some step.
std::string unlitInference(const Algorithm& algorithm, const Parser& parser, const Input& input) {
    const Recording recording(parser, input, {}, [](std::uint64_t) { return false; });
    std::set<InferenceId> lit;
    for (const CodeLine& line : algorithm.pseudocodeFor(parser.givenOptions(), recording.run().lattice())) {
        lit.insert(line.inferences.begin(), line.inferences.end());
    }
    // The first steps and the last have every kind.
    constexpr StepNo few = 150;
    for (StepNo step = 1; step < recording.end();
         step = step == few ? std::max(2 * few + 1, recording.end()) - few : step + 1) {
        const InferenceId inference = recording.narrate(step).inference;
        if (algorithm.pseudocode && !lit.contains(inference)) {
            return inference->name;
        }
        if (!algorithm.pseudocode &&
            std::ranges::count(algorithm.inferences, inference, &InferenceRule::inference) > 0) {
            return {};
        }
    }
    return algorithm.pseudocode ? "" : "all";
}

/// The sentence as a lattice that ends in an empty arc.
Input withFinalEmptyArc(const std::string& sentence) {
    const std::vector<std::string> words = splitAtSpaces(sentence);
    const auto end = static_cast<Vertex>(words.size());
    Lattice lattice;
    for (Vertex at = 0; at < end; ++at) {
        lattice.addArc(at, at + 1, words[at]);
    }
    lattice.addEmptyArc(end, end + 1);
    lattice.addFinal(end + 1);
    return {.text = sentence + " ε", .lattice = lattice};
}

} // namespace

class TeachingTest : public QObject {
    Q_OBJECT

private slots:
    void everyStepLightsALineOrElseTheRulesAreLit() {
        Dice dice(1);
        for (const auto& path : samplePaths()) {
            const std::string text = sampleText(path.filename());
            const GrammarNotes notes = readNotes(text);
            const auto grammar = grammarOf(text, path.string());
            for (const Algorithm& algorithm : algorithms()) {
                const bool isTried =
                    algorithm.takes(*grammar) &&
                    (grammar->formalism() != Formalism::contextFree || path.filename() == "empty-rules.cfg" ||
                     path.filename() == "improvement.pcfg");
                for (Options options :
                     isTried ? affordable(allChoices(algorithm), dice) : std::vector<Options>()) {
                    options.update(Options()
                                       .set(sidesOption, notes.options[sidesOption])
                                       .restrictedTo(algorithm.options));
                    const auto parser = algorithm.prepare(grammar, options);
                    std::string unlit = unlitInference(algorithm, *parser, {notes.inputs.front()});
                    if (grammar->formalism() != Formalism::irtg) {
                        unlit += unlitInference(algorithm, *parser, withFinalEmptyArc(notes.inputs.front()));
                    }
                    QVERIFY2(unlit.empty(),
                             (algorithm.name + " " + describe(options) + ": " + unlit).c_str());
                }
            }
        }
    }

    void aDriveInAnyOrderGivesTheSameParses() {
        std::size_t overruled = 0;
        for (unsigned seed = 0; seed < 60; ++seed) {
            Dice dice(seed);
            const auto grammar = cfgOf(randomCfg(dice));
            const Input input = randomSentence(dice, 3);
            std::vector<std::shared_ptr<const Recording>> runs;
            for (const Algorithm& algorithm : algorithms()) {
                if (algorithm.takes(*grammar)) {
                    const auto choices = allChoices(algorithm);
                    runs.push_back(std::make_shared<Recording>(
                        *algorithm.prepare(grammar, choices[dice.roll(choices.size())]), input));
                }
            }
            std::erase_if(runs, [](const auto& run) { return !run->run().isSteerable(); });
            const auto own = runs[seed % runs.size()];
            const std::string name = settingOf(*own).text() + ", seed " + std::to_string(seed);
            Turn turn{own, Driving(own, 0, true).nextChoice()};
            for (int move = 0; move < 40 && turn.stepNo < turn.recording->end(); ++move) {
                const Turn next = randomTurn(turn, dice);
                QVERIFY2(next.verdict != Verdict::refused && next.stepNo > turn.stepNo,
                         (name + ": " + next.explanation.text()).c_str());
                turn = next;
            }
            overruled += turn.recording->run().moves().size();
            QVERIFY2(itemNamesOf(*turn.recording) == itemNamesOf(*own), name.c_str());
            QVERIFY2(turn.recording->derivationCount() == bruteForce(*grammar, input.toLattice()).derivations,
                     name.c_str());
        }
        QVERIFY(overruled > 200);
    }

    // 0.02 × 0.5 × 0.5 × 0.8 = 0.004 by the long rule, and 0.7 × 0.3 × 0.5 × 0.5 × 0.8 = 0.042 through AP.
    void finishingTooEarlySpoilsTheScore() {
        const auto own =
            recordText(sampleText("improvement.pcfg"), "light blue paint dries", {{"rules", "list"}});
        const ItemId item = itemNamed(own->run(), "NP[0,3]");
        const auto goalScoreOf = [](const Recording& recording) {
            return std::exp(recording.trace().scoreAt(itemNamed(recording.run(), "S[0,4]"), never)->logScore);
        };
        QVERIFY(near(goalScoreOf(*own), 0.042));
        const Turn turn = Driving(own, own->trace().discoveredAt(item), false).pick(item);
        QVERIFY(turn.verdict == Verdict::unwise);
        QVERIFY(near(goalScoreOf(*turn.recording), 0.004));
        QVERIFY2(textOf(turn.explanation).contains("S[0,4] ends with 0.004, though its best parse has 0.042"),
                 turn.explanation.text().c_str());
        // Going back takes the move back.
        QVERIFY(near(goalScoreOf(*Driving(turn.recording, 1, false).yield().recording), 0.042));
    }

    void aWrongPairIsExplained() {
        const auto run = recordText(sampleText("earley-sets.cfg"), "the duck dives", {}, "earley");
        const auto combine = [&](StepNo stepNo, const char* first, const char* second) {
            const Turn turn = Driving(run, stepNo, true)
                                  .combine(itemNamed(run->run(), first), itemNamed(run->run(), second));
            return (turn.verdict == Verdict::refused ? "" : "made: ") + textOf(turn.explanation);
        };
        const StepNo done = run->trace().discoveredAt(itemNamed(run->run(), "NP → 'the' N •[0,2]"));
        QVERIFY(combine(done, "S → • NP VP[0,0]", "'duck'[1,2]").startsWith("They do not meet"));
        QVERIFY(combine(done, "S → • NP VP[0,0]", "'the'[0,1]").contains("cannot go on with 'the'"));
        QVERIFY(combine(done, "'the'[0,1]", "'duck'[1,2]").startsWith("Both are complete"));
        QVERIFY(combine(done, "NP → • 'the' N[0,0]", "'the'[0,1]").contains("combined already"));
        QVERIFY(combine(done, "S → • NP VP[0,0]", "NP → 'the' N •[0,2]").contains("still waits"));
        QVERIFY(combine(done + 1, "S → • NP VP[0,0]", "NP → 'the' N •[0,2]").startsWith("made: "));
    }

    void aCellHoldsWhatBruteForceDerives() {
        std::size_t filled = 0;
        for (unsigned seed = 0; seed < 40; ++seed) {
            Dice dice(seed);
            const std::string text = randomCfg(dice);
            const std::vector<std::string> words{"a", dice.roll(2) == 0 ? "a" : "b", "b"};
            const Exercise exercise =
                exerciseKindNamed("cell").make(recordText(text, joined(words, " "), {}, "cky"), {});
            for (std::size_t index = 0; index < exercise.count; ++index) {
                const Question question = exercise.question(index, {});
                const auto part =
                    std::span(words).subspan(question.cell->start, question.cell->end - question.cell->start);
                std::string typed;
                Cfg grammar = *cfgOf(text);
                for (const SymbolId symbol : grammar.symbols()) {
                    grammar.setStart(symbol);
                    if (!grammar.isWord(symbol) &&
                        bruteForce(grammar, Lattice::sentence(part)).derivations != "0") {
                        typed.insert(0, grammar.name(symbol) + ", ");
                    }
                }
                filled += typed.empty() ? 0 : 1;
                QCOMPARE(outcomeOf(question, typed.empty() ? "none" : typed), "solved");
                QVERIFY(outcomeOf(question, typed.empty() ? "S" : "none") != "solved");
            }
        }
        QVERIFY(filled > 50);
    }

    void anEarleySetIsTakenInAnyOrderAndSpelling() {
        const Exercise exercise =
            exerciseKindNamed("earley-set").make(recordText(sums, "id * id", {}, "earley"), {});
        QCOMPARE(answersOf(exercise.question(1, {})), (Names{"F → 'id' •, 0", "T → F •, 0", "E → T •, 0",
                                                             "T → T • '*' F, 0", "E → E • '+' T, 0"}));
        const Question afterStar = exercise.question(2, {});
        for (const char* text : {"F -> . id, 2; T -> T * . F, 0", "T → T '*' • F [0,2];F→•'id'(2)",
                                 "[T -> T * * F, 0]; F -> * id 2"}) {
            QCOMPARE(outcomeOf(afterStar, text), "solved");
        }
        QCOMPARE(outcomeOf(afterStar, "F -> . id, 2"), "more");
        QVERIFY(outcomeOf(afterStar, "F -> . id, 1").contains("began elsewhere"));
        QVERIFY(outcomeOf(afterStar, "F -> . id, 2; T -> T * . F, 0; T -> . F, 2").startsWith("Neither"));
        Attempt attempt;
        attempt.enter(afterStar, "F -> . id, 2");
        attempt.enter(afterStar, "T -> T * . F, 0");
        QVERIFY(attempt.isSolved);
    }

    void anyItemThatCanBeDerivedNextCounts() {
        const Exercise exercise = nextItemExercise(recordText(allBrackets, "a a a", {}, "cky"), {});
        const Question question = exercise.question(3, {});
        QCOMPARE(answersOf(question), (Names{"S[0,2]", "S[1,3]"}));
        QCOMPARE(outcomeOf(question, "S 1 3"), "solved");
        QVERIFY(outcomeOf(question, "S[0,3]").contains("is not in the chart yet"));
        QVERIFY(outcomeOf(question, "S[0,1]").contains("found already"));
        QVERIFY(outcomeOf(question, "T[0,2]").contains("never builds"));
    }

    // State 2 of their SLR table shifts on * and reduces by E → T otherwise; LR(0) has a conflict there.
    void lrActionsAreThoseOfTheTextbook() {
        const auto answersIn = [](const std::string& table) {
            const Exercise exercise = exerciseKindNamed("lr-actions")
                                          .make(recordText(sums, "id * id", {{"table", table}}, "glr"), {});
            std::vector<Question> questions;
            questions.reserve(exercise.count);
            for (std::size_t index = 0; index < exercise.count; ++index) {
                questions.push_back(exercise.question(index, {}));
            }
            return questions;
        };
        std::vector<Names> actions;
        std::ranges::transform(answersIn("slr1"), std::back_inserter(actions), answersOf);
        QCOMPARE(actions, (std::vector<Names>{{"shift"},
                                              {"reduce F → 'id'"},
                                              {"reduce T → F"},
                                              {"shift"},
                                              {"shift"},
                                              {"reduce F → 'id'"},
                                              {"reduce T → T '*' F"},
                                              {"reduce E → T"},
                                              {"accept"}}));
        QVERIFY(outcomeOf(answersIn("slr1")[3], "reduce E -> T").contains("'*' cannot follow E"));
        QCOMPARE(outcomeOf(answersIn("lr0")[3], "shift"), "more");
        QCOMPARE(outcomeOf(answersIn("lr0")[3], "r E -> T; s"), "solved");
    }

    // With PP[3,5] = 0.06: 0.3 × 0.084 × 0.06 = 0.001512 through VP PP, and 0.7 × 0.8 × 0.0018 = 0.001008
    // through V NP.
    void scoresAreCheckedAndSlipsNamed() {
        for (const char* algorithm : {"cky", "knuth", "glr"}) {
            const auto run =
                recordText(sampleText("attachment.pcfg"), "she paints boats with sails", {}, algorithm);
            const Question question = questionWith(scoreExercise(run, {}), "VP[1,5]");
            for (const char* text : {"0.001512", "0,0015", "1.51e-3", "0.3 * 0.084 × 0.06"}) {
                QCOMPARE(outcomeOf(question, text), "solved");
            }
            QVERIFY(outcomeOf(question, "0.001008").contains("V[1,2] and NP[2,5]. There is a better one"));
            QVERIFY(outcomeOf(question, "0.00252").contains("the sum"));
            QVERIFY(outcomeOf(question, "0.00504").contains("weight of the rule"));
            QVERIFY(outcomeOf(question, "0.0016").contains("too high"));
            QVERIFY(outcomeOf(question, "0.3 *").contains("no number"));
        }
    }

    void aComparisonMarksWhatOnlyOneRunBuilt() {
        const Comparison comparison(recordText(sampleText("earley-sets.cfg"), "the duck dives", {}, "cky"),
                                    "earley");
        const auto& [cky, earley] = comparison.sides();
        Names own;
        for (const ItemId item : cky.own) {
            own.insert(cky.recording->run().nameOf(item).text());
        }
        // Earley never takes "duck" for a verb here.
        QCOMPARE(own, (Names{"V[1,2]", "VP[1,2]"}));
        QCOMPARE(cky.uselessItems, 2U);
        QCOMPARE(cky.work.lookups, 2U);
        QCOMPARE(earley.work.items - earley.own.size(), cky.work.items - 2);
        QCOMPARE(Comparison(recordText(allBrackets, "a"), "").sides()[1].title, "knuth, top-down");
    }

    void growthShowsTheExponents() {
        const auto measure = [](const char* algorithm) {
            return measureGrowth(*algorithmNamed(algorithm).prepare(grammarOf(allBrackets)), {.longest = 32});
        };
        const auto cky = measure("cky");
        QCOMPARE(cky.back().length, 32U);
        for (const GrowthPoint& point : cky) {
            QCOMPARE(point.work.lookups, (point.length * point.length * point.length - point.length) / 6);
        }
        QVERIFY(std::abs(*exponentOf(measure("irtg-sibling"), &Work::lookups) - 3) < 0.15);
        QVERIFY(std::abs(*exponentOf(measure("irtg-naive"), &Work::lookups) - 4) < 0.15);
        const auto parser = algorithmNamed("cky").prepare(grammarOf(allBrackets));
        QCOMPARE(measureGrowth(*parser, {.mostSteps = 3000}).back().length, 23U);
    }

    void stopsTakeOverWhatTheyDoNotSet() {
        const Lesson lesson =
            readLesson("# Title\nAbout it.\n## One\n\nGrammar: g.cfg\ninput: a b\nalgorithm: cky form=seed\n"
                       "views: table, forest best=1\nstep: 3 to S[0,2]\n\nNote: an S[0,2] of\n*a b*.\n\n"
                       "% unseen\nA -> B\n## Two\ndrive: pick\n## Three\n```\nS -> a\n```\n");
        const std::vector<Stop>& stops = lesson.stops;
        QCOMPARE(stops.size(), 3U);
        QCOMPARE(stops[0].paragraphs, (std::vector<Phrase>{"Note: an S" + Phrase("0,2", Face::index) +
                                                               " of " + Phrase("a b", Face::word) + ".",
                                                           "A → B"}));
        QCOMPARE(stops[0].lastStep, "S[0,2]");
        QVERIFY(stops[1].grammarName == "g.cfg" && stops[1].input == "a b" && stops[1].step == "end");
        QCOMPARE(stops[1].algorithm->text(), "cky form=seed");
        QCOMPARE(stops[1].views.at(1).text(), "forest best=1");
        QVERIFY(stops[2].grammarText == "S -> a\n" && !stops[2].input && !stops[2].algorithm &&
                stops[2].driving.empty());
    }

    void aLessonsErrorsHaveTheirPlace() {
        const std::vector<std::pair<std::string, QString>> cases{
            {"# T\ntext", "x:1:1: error: the lesson has no stop"},
            {"## A\ninput: a", "x:1:1: error: the first stop needs a grammar"},
            {"## A\ngramar: g", "x:2:1: error: there is no setting 'gramar'"},
            {"## A\ngrammar: g\nalgorithm:  cyk", "x:3:13: error: there is no algorithm 'cyk'"},
            {"## A\ngrammar: g\ngrammar: h", "x:3:10: error: this stop has 'grammar' twice"},
            {"## A\ngrammar: g\n\nText.\n\nstep: 3", "x:6:1: error: 'step' belongs right under"},
            {"## A\ngrammar: g\ndrive: pick\nexercise: cell", "x:4:11: error: a stop has only one of"},
            {"## A\n```\nS -> a\n", "x:2:1: error: this grammar has no closing"}};
        for (const auto& [text, start] : cases) {
            QVERIFY2(errorInLesson(text).startsWith(start), qPrintable(errorInLesson(text)));
        }
    }
};

QTEST_GUILESS_MAIN(TeachingTest)
#include "teaching_test.moc"
