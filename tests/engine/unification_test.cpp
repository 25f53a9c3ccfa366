// The unifier's laws, the parsers against brute force, and the examples of de la Clergerie's slides (2014).
#include "engine/core/text/unicode.h"
#include "engine/diagnosis/ambiguity.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/formats/grammar_file.h"
#include "engine/parsers/registry.h"
#include "engine/parsers/unification/explanation/transitions.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_features.h"

#include <QTest>

using namespace chartwright;
using namespace chartwright::unification;

namespace {

#ifdef __SANITIZE_ADDRESS__
constexpr unsigned seeds = 40;
#else
constexpr unsigned seeds = 250;
#endif

using Texts = std::vector<std::string>;

std::shared_ptr<const Grammar> sample(const std::string& name) {
    return grammarOf(sampleText(name), name);
}

std::shared_ptr<const Recording> runOf(const std::shared_ptr<const Grammar>& grammar,
                                       const std::string& input, const Options& options = {},
                                       const std::string& algorithm = "earley") {
    return std::make_shared<Recording>(*algorithmNamed(algorithm, *grammar).prepare(grammar, options),
                                       Input{input});
}

Texts answersOf(const Recording& recording) {
    return recording.run().answersOf(recording.forest(), {})->categories;
}

/// All that the steps of a run say.
std::string storyOf(const Recording& recording) {
    std::string story;
    for (StepNo step = 1; step <= recording.end(); ++step) {
        story += recording.narrate(step).sentence.text() + "\n";
    }
    return story;
}

Finding causeOf(const std::string& name, const std::string& input) {
    return Diagnoser(sample(name), {}).whyNoParse({input}).front();
}

/// The structures, as the left sides of rules, so that they share a signature. Those that are ill-typed drop
/// out.
std::string faultInLaws(const std::string& head, const Texts& rules, const std::string& fileName,
                        std::map<std::string, unsigned>& seen) {
    const GrammarReading reading = readGrammar(head + joined(rules, "\n"), fileName);
    if (!reading.grammar) {
        return {};
    }
    const auto& grammar = dynamic_cast<const UnificationGrammar&>(*reading.grammar);
    const TypeHierarchy* types = grammar.signature().types.get();
    const Dag& a = grammar.patternOf(RuleId{0}).dag;
    const Dag& b = grammar.patternOf(RuleId{1}).dag;
    const Dag& c = grammar.patternOf(RuleId{2}).dag;
    const auto join = [&](const std::optional<Dag>& x, const std::optional<Dag>& y) {
        return x && y ? unified(*x, *y, types) : std::nullopt;
    };
    const std::optional<Dag> ab = join(a, b);
    const std::optional<Dag> abc = join(ab, c);
    ++seen[ab ? "unify" : "clash"];
    seen["subsume"] += a != b && subsumes(a, b, types) ? 1 : 0;
    const std::map<std::string, bool> laws{
        {"idempotence", join(a, a) == a && join(ab, a) == ab},
        {"commutativity", ab == join(b, a)},
        {"associativity", abc == join(a, join(b, c))},
        {"upper bound", !ab || (subsumes(a, *ab, types) && subsumes(b, *ab, types))},
        {"least upper bound", !abc || subsumes(*ab, *abc, types)},
        {"subsumption",
         subsumes(a, b, types) == (ab == b) && (!abc || subsumes(*abc, *ab, types) == (ab == abc))}};
    const auto broken = std::ranges::find(laws, false, [](const auto& law) { return law.second; });
    return broken == laws.end() ? "" : broken->first + " fails for\n" + joined(rules, "\n");
}

void checkLaws(const std::string& head, const std::string& fileName,
               const std::function<std::string(Dice&, const std::string&)>& rule) {
    std::map<std::string, unsigned> seen;
    for (unsigned seed = 0; seed < 20 * seeds; ++seed) {
        Dice dice(seed);
        const std::string fault =
            faultInLaws(head, {rule(dice, "one"), rule(dice, "two"), rule(dice, "three")}, fileName, seen);
        QVERIFY2(fault.empty(), fault.c_str());
    }
    for (const char* outcome : {"unify", "clash", "subsume"}) {
        QVERIFY2(seen[outcome] >= 3, outcome);
    }
}

std::string faultInParses(const Algorithm& algorithm, const Result& result,
                          const RandomFeatureGrammar::Parses& truth, bool isDcg) {
    if (!result.error.empty() || result.accepted == truth.trees.empty()) {
        return "a wrong verdict " + result.error;
    }
    if (!result.approximation.empty()) {
        return {};
    }
    if (isDcg && result.answers->categories != Texts(truth.answers.begin(), truth.answers.end())) {
        return "wrong answers";
    }
    const std::size_t count = algorithm.name == "lpda" ? truth.proofs : truth.trees.size();
    return result.derivations == std::to_string(count) ? "" : "a wrong count, " + *result.derivations;
}

/// Tries about a dozen of each algorithm's choices.
std::string faultOfAnyParser(const std::shared_ptr<const Grammar>& grammar, const Input& input,
                             const RandomFeatureGrammar::Parses& truth, bool isDcg, Dice& dice) {
    for (const Algorithm& algorithm : algorithms()) {
        const auto choices = algorithm.takes(*grammar) ? allChoices(algorithm) : std::vector<Options>();
        for (Options options : choices) {
            if (dice.roll(choices.size()) >= 12) {
                continue;
            }
            options.update(
                Options{{"restriction-depth", "0"}, {"lookahead", dice.roll(2) == 0 ? "on" : "off"}}
                    .restrictedTo(algorithm.options));
            const Result result = parse(*algorithm.prepare(grammar, options), input, {.count = true});
            if (const std::string fault = faultInParses(algorithm, result, truth, isDcg); !fault.empty()) {
                return fault + " by " + algorithm.name + describe(options) + " on '" + input.text +
                       "' with\n";
            }
        }
    }
    return {};
}

} // namespace

class UnificationTest : public QObject {
    Q_OBJECT

private slots:
    void matricesObeyTheLaws() {
        checkLaws("", "laws.fcfg", [](Dice& dice, const std::string& word) {
            return "C[V=" + randomMatrix(dice) + "] -> '" + word + "'";
        });
    }

    void termsObeyTheLaws() {
        checkLaws("", "laws.dcg", [](Dice& dice, const std::string& word) {
            return randomTerm(dice) + " --> [" + word + "].";
        });
    }

    void typedMatricesObeyTheLaws() {
        const Texts names{"s", "t", "u", "v", "s", "t", "w"};
        checkLaws("%type c [V]\n%type s [F, G, H]\n%type t < s [F: s]\n%type u < s [G: t]\n%type v < t, u "
                  "[F: u]\n%type w < u [F: w]\n",
                  "laws.tfs", [&](Dice& dice, const std::string& word) {
                      return "c[V=" + randomMatrix(dice, names) + "] -> '" + word + "'";
                  });
    }

    void theSlidesStructuresUnifyAsShown() {
        const auto grammar = std::dynamic_pointer_cast<const UnificationGrammar>(
            grammarOf("X[Det=[Agr=[Num=sing]], Nom=[Agr=[Num=sing], Cat=N]] -> 'apart'\n"
                      "X[Det=[Agr=(1)[Num=sing]], Nom=[Agr->(1), Cat=N]] -> 'shared'\n"
                      "X[Det=[Agr=[Gender=masc]]] -> 'more'\n"));
        const auto dag = [&](unsigned rule) { return grammar->patternOf(RuleId{rule}).dag; };
        QCOMPARE(textOf(*unified(dag(0), dag(2)), grammar->signature()),
                 "X[Det=[Agr=[Gender=masc, Num=sing]], Nom=[Agr=[Num=sing], Cat=N]]");
        QCOMPARE(textOf(*unified(dag(1), dag(2)), grammar->signature()),
                 "X[Det=[Agr=(1)[Gender=masc, Num=sing]], Nom=[Agr->(1), Cat=N]]");
        QVERIFY(subsumes(dag(0), dag(1)) && !subsumes(dag(1), dag(0)));
    }

    void allParsersAgreeWithBruteForce() {
        std::map<std::size_t, unsigned> outcomes;
        std::size_t mended = 0;
        for (unsigned seed = 0; seed < seeds; ++seed) {
            Dice dice(seed);
            const RandomFeatureGrammar random(dice);
            const Input input{Texts{"a", "a a", "a b", "a a a", "b a a", ""}.at(dice.roll(6))};
            const auto truth = random.bruteForce(splitAtSpaces(input.text));
            if (!truth) {
                continue;
            }
            ++outcomes[std::min<std::size_t>(truth->trees.size(), 2)];
            for (const bool isDcg : {false, true}) {
                const std::string text = isDcg ? random.asDcg() : random.asFcfg();
                const auto grammar = grammarOf(text, isDcg ? "random.dcg" : "random.fcfg");
                mended += runOf(grammar, input.text)->graph().retracted().size();
                const std::string fault = faultOfAnyParser(grammar, input, *truth, isDcg, dice);
                QVERIFY2(fault.empty(), (fault + text).c_str());
            }
        }
        QVERIFY(outcomes[0] >= 3 && outcomes[1] >= 1 && outcomes[2] >= 3 && mended >= 3);
    }

    void theLoopRunsOnUnderVarianceAndEndsUnderSubsumption() {
        const Texts answers{"query(a)", "query(f(a))", "query(f(f(a)))"};
        for (const char* algorithm : {"earley", "lpda"}) {
            const auto ended = runOf(sample("loop.dcg"), "go",
                                     {{"redundancy", "subsumption"}, {"restriction", "off"}}, algorithm);
            QVERIFY(ended->ending() == Recording::Ending::complete);
            QCOMPARE(answersOf(*ended), answers);
            QVERIFY(storyOf(*ended).find("is an instance of") != std::string::npos);

            const auto endless =
                runOf(sample("loop.dcg"), "go",
                      {{"redundancy", "variance"}, {"restriction", "off"}, {"max-growth", "30"}}, algorithm);
            QVERIFY(endless->ending() == Recording::Ending::limited);
            // The agenda is fair, so the answers come all the same.
            QCOMPARE(answersOf(*endless), answers);
        }
    }

    void aStepNamesTheItemThatSubsumes() {
        const auto recording =
            runOf(sample("loop.dcg"), "go", {{"redundancy", "subsumption"}, {"restriction", "off"}});
        QVERIFY(storyOf(*recording).find("is an instance of q(X) → • q(f(X))[1,1], so it is not kept") !=
                std::string::npos);
    }

    void onlyARestrictionCutsThePredictionSpiral() {
        const auto endless =
            runOf(sample("spiral.dcg"), "go",
                  {{"redundancy", "subsumption"}, {"restriction", "off"}, {"max-growth", "8"}});
        QVERIFY2(endless->limitMessage().find(
                     "q(a) → • q(f(a)); q(f(a)) → • q(f(f(a))); q(f(f(a))) → • q(f(f(f(a))))") !=
                     std::string::npos,
                 endless->limitMessage().c_str());
        const auto cut =
            runOf(sample("spiral.dcg"), "go",
                  {{"redundancy", "subsumption"}, {"restriction", "always"}, {"restriction-depth", "1"}});
        QVERIFY(cut->ending() == Recording::Ending::complete && cut->derivationCount() == "1");
        // The slides' Φ: q(f(t)) becomes q(f(_)).
        QVERIFY(storyOf(*cut).find("The call is restricted to q(f(X))") != std::string::npos);
        QCOMPARE(runOf(sample("spiral.dcg"), "go")->verdict(), "1 parse");
    }

    void aSpiralIsAlsoSeenBehindAnEmptyConstituent() {
        const auto grammar = grammarOf("p(X) --> e(X, Y), p(Y).\np(a) --> [a].\ne(X, f(X)) --> [].");
        for (const char* algorithm : {"earley", "lpda"}) {
            QVERIFY(runOf(grammar, "a", {{"start", "p(a)"}, {"restriction", "off"}, {"max-growth", "9"}},
                          algorithm)
                        ->limitMessage()
                        .find("growing predictions") != std::string::npos);
            QCOMPARE(runOf(grammar, "a", {{"start", "p(a)"}}, algorithm)->verdict(), "1 parse");
        }
    }

    void aConstituentIsNamedWithOrWithoutItsFeatures() {
        const auto recording =
            runOf(grammarOf("S -> A | B\nA[F=1] -> 'a'\nB[F=1] -> 'a'\nB[F=2] -> 'a'"), "a");
        const auto countWith = [&](const char* name) {
            return Recording(*recording, allowedArcs(*recording, {{Constraint::require, name}}, {}), {})
                .derivationCount();
        };
        QCOMPARE(countWith("A[0,1]"), "1");
        QCOMPARE(countWith("B[F=2][0,1]"), "1");
        QVERIFY_THROWS_EXCEPTION(Error, countWith("B[0,1]"));
    }

    void anUnfairAgendaMissesTheAnswersOfALoop() {
        const auto grammar = grammarOf("q(f(f(a))).\nq(X) :- q(f(X)).\n", "loop.pl");
        const auto answersUnder = [&](const char* control) {
            return answersOf(*runOf(grammar, "",
                                    {{"redundancy", "variance"},
                                     {"restriction", "off"},
                                     {"control", control},
                                     {"start", "q(a)"}}));
        };
        QCOMPARE(answersUnder("queue"), Texts{"q(a)"});
        QCOMPARE(answersUnder("stack"), Texts{});
    }

    void callsThatShrinkAreNotRestrictedAndEndlessAnswersStop() {
        const auto grammar = grammarOf("s(R) --> reverse([a,b,c,d,e,f], [], R), [end].\n"
                                       "reverse([], A, A) --> [].\n"
                                       "reverse([H|T], A, R) --> reverse(T, [H|A], R).\n");
        QCOMPARE(answersOf(*runOf(grammar, "end")), Texts{"s([f,e,d,c,b,a])"});
        QCOMPARE(answersOf(*runOf(grammar, "end", {}, "lpda")), Texts{"s([f,e,d,c,b,a])"});
        QVERIFY(runOf(grammar, "end", {}, "bottom-up")->limitMessage().find("growing answers") !=
                std::string::npos);
    }

    void subsumptionSaysThatItLeavesTreesOut() {
        const auto grammar = grammarOf("S -> A\nA -> 'a'\nA[F=1] -> 'a'\n", "two.fcfg");
        QCOMPARE(runOf(grammar, "a")->verdict(), "2 parses");
        QCOMPARE(runOf(grammar, "a", {{"redundancy", "subsumption"}})->verdict(), "1 parse (approximate)");
    }

    void aLatticeGivesItsPathsThatAgree() {
        QCOMPARE(runOf(sample("agreement.fcfg"), "<?> <?> sleeps")->derivationCount(), "6");
    }

    void aRuleCompilesToTheSlidesTransitions() {
        const auto grammar = grammarOf("a(X) --> b(X), [w].\nb(1) --> [].");
        const auto tableUnder = [&](const char* strategy) {
            const auto recording = runOf(grammar, "w", {{"strategy", strategy}}, "lpda");
            const Task& task = dynamic_cast<const UnificationRun&>(recording->run()).task();
            std::string table;
            for (const Transition& transition : transitionsOf(task, RuleId{0})) {
                const StackChange change = changeOf(task, transition);
                table += transition.kind() + " " + change.before.back().text() + " / " +
                         change.after.back().text() + "\n";
            }
            return table;
        };
        QCOMPARE(tableUnder("earley"), "SWAP call a(X) / a(X) → • b(X) 'w'\n"
                                       "PUSH a(X) → • b(X) 'w' / call b(X)\n"
                                       "POP return b(X) / a(X) → b • 'w'\n"
                                       "SWAP a(X) → b • 'w' / a(X) → b 'w' •\n"
                                       "SWAP a(X) → b 'w' • / return a(X)\n");
        QVERIFY(tableUnder("top-down").find("POP return ⊥") != std::string::npos);
        QVERIFY(tableUnder("bottom-up").starts_with("SWAP call ⊥"));
    }

    void smallerItemsShareMoreAndUnsoundOnesAreRefused() {
        const auto itemsUnder = [](const char* strategy, const char* components) {
            return runOf(sample("attachment.pcfg"), "she paints boats with sails",
                         {{"strategy", strategy}, {"components", components}}, "lpda")
                ->graph()
                .itemCount();
        };
        QVERIFY(itemsUnder("earley", "2") > itemsUnder("earley", "1+e"));
        QCOMPARE(itemsUnder("earley", "1+e"), itemsUnder("earley", "1"));
        QVERIFY_THROWS_EXCEPTION(Error, itemsUnder("top-down", "1"));
    }

    void aClashIsTracedToItsWords() {
        const Finding finding = causeOf("agreement.fcfg", "this dogs sleep");
        QVERIFY2(finding.text.text().starts_with(
                     "NUM is sg (from 'this', line 19) but pl (from 'dogs', line 24)."),
                 finding.text.text().c_str());
        QVERIFY(finding.kind == "clash" && finding.category == "NP" && finding.span == (Span{0, 2}));
        QVERIFY(causeOf("agreement.fcfg", "the cat sleep")
                    .text.text()
                    .starts_with("NUM is sg (from 'cat', line 23) but pl (from 'sleep', line 33)."));
        QVERIFY(causeOf("agreement.fcfg", "she chases they")
                    .text.text()
                    .starts_with("CASE is acc (from VP → TV NP, line 17) but nom (from 'they', line 29)."));
        QVERIFY(causeOf("signs.tfs", "she graze")
                    .text.text()
                    .starts_with("AGR is third-singular (from 'she', line 39) but not-third-singular"));
        QVERIFY(causeOf("copy.dcg", "red blue")
                    .text.text()
                    .find("is r (from 'red', line 12) but b (from 'blue', line 13)") != std::string::npos);
        // Earley's parser meets the same clash in a prediction.
        QVERIFY(storyOf(*runOf(sample("agreement.fcfg"), "the cat sleep"))
                    .find("NUM is sg (from 'cat', line 23) but pl (from 'sleep', line 33)") !=
                std::string::npos);
    }

    void whereNoFeatureIsToBlameTheBackboneIsDiagnosed() {
        QCOMPARE(causeOf("agreement.fcfg", "this dgo sleeps").kind, "unknown-word");
        for (const Finding& finding : Diagnoser(sample("agreement.fcfg"), {}).whyNoParse({"this sleeps"})) {
            QVERIFY(finding.kind != "clash");
            QVERIFY(!finding.repairedInput ||
                    !runOf(sample("agreement.fcfg"), *finding.repairedInput)->forest().empty());
        }
        const Diagnoser diagnoser(sample("agreement.fcfg"), {});
        QCOMPARE(diagnoser.whyNot({"she chases this dogs"}, "NP[2,4]").front().kind, "clash");
        QCOMPARE(diagnoser.whyNot({"she chases this dog"}, "NP[2,4]").front().kind, "exists");
    }

    void johnSleepsGetsItsFStructure() {
        for (const char* algorithm : {"earley", "bottom-up"}) {
            QCOMPARE(answersOf(*runOf(sample("john-sleeps.lfg"), "John sleeps", {}, algorithm)),
                     Texts{"[PRED='sleep<SUBJ>', SUBJ=[PRED='John', GENDER=masc, NUM=sing, PERS=3], "
                           "MOOD=indicative]"});
            const auto adjuncts =
                runOf(sample("john-sleeps.lfg"), "John sleeps in the garden in a book", {}, algorithm);
            QCOMPARE(adjuncts->derivationCount(), "1");
            QCOMPARE(adjuncts->run().treeOf(*adjuncts->derivation(0)).bracketed(),
                     "(S (NP John) (VP (V sleeps) (PP (P in) (NP (Det the) (N garden))) (PP (P in) (NP (Det "
                     "a) (N book)))))");
            QVERIFY(answersOf(*adjuncts)[0].find(
                        "ADJUNCT={[PRED='in<OBJ>', OBJ=[PRED='garden', DEF=+, NUM=sing]], [PRED='in<OBJ>'") !=
                    std::string::npos);
        }
    }

    void illFormedFStructuresAreRejectedWithTheReason() {
        QCOMPARE(causeOf("john-sleeps.lfg", "John devours").text.text(),
                 "The f-structure is incomplete: 'devour<SUBJ,OBJ>' needs OBJ, and there is none.");
        QCOMPARE(causeOf("john-sleeps.lfg", "John sleeps the book").text.text(),
                 "The f-structure is incoherent: 'sleep<SUBJ>' does not govern the OBJ 'book'.");
        QVERIFY(causeOf("john-sleeps.lfg", "John devours book")
                    .text.text()
                    .starts_with("In the f-structure at OBJ, (↑ DEF) does not hold"));
        QCOMPARE(causeOf("long-distance.lfg", "Ada wonders Cleo Ben admires").kind, "constraint");
        QCOMPARE(causeOf("long-distance.lfg", "Ada thinks whom Ben admires").kind, "constraint");
        QCOMPARE(causeOf("long-distance.lfg", "Ada wonders whom Ben admires Cleo").kind, "uncertainty");
        const auto twice = grammarOf("S -> V V. V -> \"go\": (^ PRED) = 'go'.");
        QVERIFY(Diagnoser(twice, {}).whyNoParse({"go go"}).front().text.text().starts_with(
            "PRED is given twice"));
    }

    void anUncertainPathReachesAnyDepth() {
        for (const std::size_t depth : {0U, 1U, 4U}) {
            const auto recording =
                runOf(sample("long-distance.lfg"),
                      "Ada wonders whom " + repeated("Ben thinks", depth) + " Cleo admires");
            QCOMPARE(recording->derivationCount(), "1");
            const std::string answer = answersOf(*recording)[0];
            QVERIFY2(answer.find("'admire<SUBJ,OBJ>', SUBJ=[PRED='Cleo'], OBJ=(1)[PRED='who', WH=+]") !=
                             std::string::npos &&
                         answer.ends_with("FOCUS->(1), Q=+]]"),
                     answer.c_str());
        }
        // Each solution is a parse, and one uncertain equation may open the way for another.
        const auto grammar = grammarOf(
            "S -> \"w\": (^ A X) = 1, (^ A A X) = 2, (^ A* Y) = here, (^ B* Z) = 3, (^ {B|C} X) = 4.");
        QCOMPARE(runOf(grammar, "w")->derivationCount(), "9");
    }

    void anIrtgDerivationWithoutAValueIsRemoved() {
        const auto grammar = sample("filter.irtg");
        for (const char* algorithm : {"irtg-sibling", "irtg-naive", "irtg-top-down", "irtg-condensed"}) {
            const auto parser = algorithmNamed(algorithm).prepare(grammar);
            const Result result = parse(*parser, {"the fish swim"}, {.count = true});
            QCOMPARE(*result.derivations, "1");
            QCOMPARE(result.best->tree.bracketed(), parse(*parser, {"the fish swim"}).best->tree.bracketed());
            QCOMPARE(*result.best->values[1].text, "[subject: [definite: yes, number: pl]]");
            QVERIFY(!parse(*parser, {"these fish swims"}).accepted);
            const auto back = algorithmNamed(algorithm).prepare(grammar, {{"on", "features"}});
            QCOMPARE(*parse(*back, {"[subject: [number: sg, definite: yes]]"}).best->values[0].text,
                     "the fish swims");
            QVERIFY(!parse(*back, {"[subject: [number: sg]]"}).accepted);
        }
        QVERIFY2(causeOf("filter.irtg", "these fish swims")
                         .text.text()
                         .find("number is pl (from these, line 22) but sg (from ") != std::string::npos,
                 causeOf("filter.irtg", "these fish swims").text.text().c_str());
    }

    void irtgImagesMayCopyAndDelete() {
        const auto grammar =
            grammarOf("interpretation s: StringAlgebra\ninterpretation f: FeatureStructureAlgebra\n"
                      "S! -> r(A, B, A) [s] *(?1, *(?2, ?3)) [f] unify(emba_t_b(?1), emb_c(proj_root(?1)))\n"
                      "A -> a [s] a [f] '[root: #1 [], foot: #1]'\n"
                      "B -> b [s] b [f] unify('x', 'y')\n");
        QCOMPARE(*parse(*algorithmNamed("irtg-sibling").prepare(grammar), {"a b a"}).best->values[1].text,
                 "[b: #1 [], c: [], t: #1]");
    }
};

QTEST_APPLESS_MAIN(UnificationTest)
#include "unification_test.moc"
