#include "engine/deduction/results/alternatives.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/grammar/transforms/normal_form.h"
#include "engine/parsers/chart/textbook/deduction_run.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

#include <set>

using namespace chartwright;

namespace {

using Names = std::set<std::string>;

Names namesOf(const Run& run, ItemKind kind) {
    Names names;
    for (const ItemId item : run.graph().items()) {
        if (run.kindOf(item) == kind) {
            names.insert(run.nameOf(item).text());
        }
    }
    return names;
}

Names inferencesOf(const Recording& recording) {
    Names names;
    for (StepNo step = 1; step < recording.end(); ++step) {
        names.insert(recording.narrate(step).inference->name);
    }
    return names;
}

/// The rules of the forest, in the user's grammar.
std::multiset<std::string> forestOf(const Recording& recording) {
    std::multiset<std::string> rules;
    for (const ItemId item : recording.forest().components().nodes()) {
        if (recording.run().kindOf(item) != ItemKind::constituent) {
            continue;
        }
        for (const Alternative& way :
             alternativesOf(recording.run(), recording.forest(), recording.best(), item, SIZE_MAX)) {
            std::string rule = recording.run().nameOf(item).text();
            for (const ItemId child : way.children) {
                rule += recording.run().kindOf(child) == ItemKind::empty
                            ? ""
                            : recording.run().nameOf(child).text();
            }
            rules.insert(rule);
        }
    }
    return rules;
}

/// Calls `check(recording, algorithm, options)` for random jobs under all choices of the algorithms, until it
/// names a fault.
template <class Check>
std::string firstFault(unsigned seeds, std::initializer_list<const char*> algorithms, Check check) {
    for (unsigned seed = 0; seed < seeds; ++seed) {
        Dice dice(seed);
        const auto grammar = cfgOf(randomCfg(dice));
        const Input input = seed % 2 == 0 ? randomSentence(dice, 4) : randomLattice(dice);
        for (const std::string name : algorithms) {
            for (const Options& options : allChoices(algorithmNamed(name))) {
                const Recording recording(*algorithmNamed(name).prepare(grammar, options), input);
                if (std::string fault = check(recording, grammar, input); !fault.empty()) {
                    return fault.append(" by ")
                        .append(name)
                        .append(describe(options))
                        .append(", seed ")
                        .append(std::to_string(seed));
                }
            }
        }
    }
    return {};
}

/// The first item whose last score in the trace is not its best one.
std::string wrongScore(const Recording& recording) {
    std::vector<Goal> all;
    for (const ItemId item : recording.graph().items()) {
        all.push_back({item});
    }
    const Best best(Forest(recording.graph(), all, {}));
    const auto wrong = std::ranges::find_if(all, [&](const Goal& goal) {
        return !near(recording.trace().scoreAt(goal.item, never)->logScore, best.logScore(goal.item));
    });
    return wrong == all.end() ? "" : recording.run().nameOf(wrong->item).text();
}

} // namespace

class TextbookTest : public QObject {
    Q_OBJECT

private slots:
    void earleyBuildsTheClassicSets() {
        const auto recording = recordText("S -> S '+' 'n' | 'n'", "n + n", {}, "earley");
        QCOMPARE(namesOf(recording->run(), ItemKind::partial),
                 (Names{"S → • S '+' 'n'[0,0]", "S → • 'n'[0,0]", "S → 'n' •[0,1]", "S → S • '+' 'n'[0,1]",
                        "S → S '+' • 'n'[0,2]", "S → S '+' 'n' •[0,3]", "S → S • '+' 'n'[0,3]"}));
        QCOMPARE(inferencesOf(*recording), (Names{"Words", "Select", "Pred", "Scan", "Complete"}));
    }

    void earleyMayLookAtTheNextWord() {
        const auto recording =
            recordText("S -> 'a' | 'b' | A\nA -> 'b'", "a", {{"lookahead", "on"}}, "earley");
        QCOMPARE(namesOf(recording->run(), ItemKind::partial),
                 (Names{"S → • 'a'[0,0]", "S → • A[0,0]", "S → 'a' •[0,1]"}));
    }

    void theThreeSeedsOfCkyDifferAsTheSlidesSay() {
        const auto run = [](const char* form) {
            return recordText("S -> A 'b'\nA -> 'a' | 'c'", "a b", {{"form", form}}, "cky");
        };
        const Names moved{"A → 'a' •[0,1]", "S → A • 'b'[0,1]", "S → A 'b' •[0,2]"};
        QCOMPARE(namesOf(run("greedy-seed")->run(), ItemKind::partial), moved);
        Names filtered = moved;
        filtered.insert({"A → • 'a'[0,0]", "S → • A 'b'[0,0]"});
        QCOMPARE(namesOf(run("filtered-seed")->run(), ItemKind::partial), filtered);
        // Three rules at three positions.
        QCOMPARE(namesOf(run("seed")->run(), ItemKind::partial).size(), moved.size() + 9);
        QVERIFY(inferencesOf(*run("seed")).contains("Seed"));
        QVERIFY(inferencesOf(*run("filtered-seed")).contains("FilteredSeed"));
        QVERIFY(inferencesOf(*run("greedy-seed")).contains("GreedySeed"));
    }

    void leftCornerBuildsOnlyWhatIsWanted() {
        const std::string grammar = sampleText("left-corner.cfg");
        const auto recording = recordText(grammar, "the can rusts", {}, "left-corner");
        QVERIFY(namesOf(recordText(grammar, "the can rusts", {}, "cky")->run(), ItemKind::constituent)
                    .contains("V[1,2]"));
        QCOMPARE(namesOf(recording->run(), ItemKind::constituent),
                 (Names{"Det[0,1]", "N[1,2]", "Nom[1,2]", "NP[0,2]", "V[2,3]", "VP[2,3]", "S[0,3]"}));
        QCOMPARE(inferencesOf(*recording), (Names{"Words", "Select", "LCPred", "LCSeed", "Complete"}));
    }

    void headCornerGrowsFromTheHead() {
        const auto partials = [](const char* grammar, const Options& options = {}) {
            return namesOf(recordText(grammar, "a b c", options, "head-corner")->run(), ItemKind::partial);
        };
        const Names fromTheMiddle{"S → 'a' • 'b' • 'c'[1,2]", "S → 'a' • 'b' 'c' •[1,3]",
                                  "S → • 'a' 'b' 'c' •[0,3]"};
        QCOMPARE(partials("S -> 'a' *'b' 'c'"), fromTheMiddle);
        QCOMPARE(partials("S -> 'a' *'b' 'c'", {{"heads", "last"}}), fromTheMiddle);
        QVERIFY(partials("S -> 'a' 'b' 'c'", {{"heads", "last"}}).contains("S → 'a' 'b' • 'c' •[2,3]"));
        QVERIFY(partials("S -> 'a' *B 'c'\nB -> 'b'").contains("S → 'a' • B • 'c'[1,2]"));
        QVERIFY(partials("NP -> D N 'c'\nD -> 'a'\nN -> 'b'").contains("NP → D • N • 'c'[1,2]"));
        // In a textbook grammar a lone star is still a word.
        QVERIFY(parseText("E -> E * E | n | **", "n * **").accepted);
    }

    void headCornerSeeksAHeadOnlyOnItsSide() {
        const auto recording = recordText("S -> A *'b' C\nA -> 'x'\nC -> 'x'", "x b x", {}, "head-corner");
        QCOMPARE(namesOf(recording->run(), ItemKind::constituent), (Names{"A[0,1]", "C[2,3]", "S[0,3]"}));
    }

    void theForestIsTheSameUnderEveryStrategy() {
        const auto check = [](const Recording& recording, const auto& grammar, const Input& input) {
            for (StepNo step = 1; step < recording.end(); ++step) {
                if (recording.narrate(step).sentence.empty()) {
                    return "an untold step";
                }
            }
            return forestOf(recording) ==
                           forestOf(Recording(*algorithmNamed("knuth").prepare(grammar), input))
                       ? ""
                       : "another forest";
        };
        QCOMPARE(firstFault(14, {"cky", "earley", "left-corner", "head-corner", "glr", "bar-hillel"}, check),
                 "");
    }

    void theAgendaIsSortedAsItIsTaken() {
        std::size_t choices = 0;
        const auto check = [&](const Recording& recording, const auto&, const Input&) {
            const Trace& trace = recording.trace();
            for (StepNo step = 2; step < recording.end(); ++step) {
                if (trace.step(step).kind != static_cast<std::uint16_t>(ChartStep::select)) {
                    continue;
                }
                std::vector<ItemId> waiting;
                std::ranges::copy_if(idRange<ItemId>(0, trace.itemCountAt(step - 1)),
                                     std::back_inserter(waiting),
                                     [&](ItemId item) { return trace.finishedAt(item) >= step; });
                recording.narrator().sortAgenda(waiting, step - 1, 1);
                choices += waiting.size() > 1 ? 1 : 0;
                if (waiting.front() != trace.step(step).item) {
                    return "a wrong first item";
                }
            }
            return "";
        };
        QCOMPARE(firstFault(10, {"earley", "left-corner", "head-corner"}, check), "");
        QVERIFY(choices > 1000);
    }

    void controlStrategiesAndSeedsGiveDifferentOrders() {
        Names orders;
        for (const Options& options :
             {Options{{"control", "stack"}}, Options{{"control", "queue"}},
              Options{{"control", "left-to-right"}}, Options{{"control", "best-first"}},
              Options{{"control", "random"}}, Options{{"control", "random"}, {"seed", "1"}},
              Options{{"control", "random"}, {"seed", "2"}}}) {
            const auto recording = recordText(sampleText("attachment.pcfg"), "she paints boats with sails",
                                              options, "head-corner");
            std::string order;
            for (const ItemId item : recording->graph().items()) {
                order += recording->run().nameOf(item).text();
            }
            orders.insert(order);
        }
        QCOMPARE(orders.size(), 6U);
    }

    void theTableAndBestFirstControlHaveViterbiScores() {
        const auto check = [](const Recording& recording, const auto&, const Input&) {
            const auto* deduction = dynamic_cast<const DeductionRun*>(&recording.run());
            return deduction && deduction->control().order() != Control::Order::bestFirst
                       ? ""
                       : wrongScore(recording);
        };
        QCOMPARE(firstFault(30, {"cky", "earley", "left-corner"}, check), "");
    }

    void ckyGoesCellByCellAndSplitBySplit() {
        const auto recording = recordText("S -> S S | 'a'", "a a a", {}, "cky");
        std::vector<std::string> steps;
        for (StepNo step = 1; step < recording->end(); ++step) {
            steps.push_back(recording->narrate(step).inference->name);
            for (const Span cell : recording->narrate(step).cells) {
                steps.back() += " " + std::to_string(cell.start) + std::to_string(cell.end);
            }
        }
        QCOMPARE(joined(steps, "; "),
                 "Cell 01; Unary 01; Cell 12; Unary 12; Cell 23; Unary 23; Cell 02; Combine 02 01 12; "
                 "Cell 13; Combine 13 12 23; Cell 03; Combine 03 01 13; Combine 03 02 23");
        QVERIFY(parseText("S -> 'a' | S 'a'", repeated("a", 6000), {}, {}, "cky").limitReached);
    }

    void theNormalFormKeepsEverySentencesWeight() {
        unsigned accepted = 0;
        for (unsigned seed = 0; seed < 80; ++seed) {
            Dice dice(seed);
            const std::string original = randomCfg(dice);
            const std::string normal = writeNltkCfg(chomskyNormalForm(*cfgOf(original)));
            const auto grammar = cfgOf(normal);
            const bool hasEmpty = parseText(original, "").accepted;
            for (const RuleId id : grammar->rules()) {
                const CfgRule& rule = grammar->rule(id);
                const auto words =
                    std::ranges::count_if(rule.rhs, [&](SymbolId each) { return grammar->isWord(each); });
                QVERIFY2(rule.rhs.size() == 2 ? words == 0 : words == std::ssize(rule.rhs) && words < 2,
                         normal.c_str());
                QVERIFY(!rule.rhs.empty() || rule.lhs == grammar->start());
                QVERIFY(!hasEmpty || std::ranges::count(rule.rhs, grammar->start()) == 0);
            }
            for (int i = 0; i < 5; ++i) {
                const std::string sentence = randomSentence(dice, 4).text;
                const Result before = parseText(original, sentence);
                const Result after = parseText(normal, sentence);
                QCOMPARE(after.accepted, before.accepted);
                QVERIFY2(!before.accepted || near(*after.insideLogWeight, *before.insideLogWeight, 1e-8),
                         original.c_str());
                accepted += before.accepted ? 1 : 0;
            }
        }
        QVERIFY(accepted > 100);
    }

    void theNormalFormOfCyclesNeedsFiniteSums() {
        QCOMPARE(writeNltkCfg(chomskyNormalForm(*cfgOf("S -> S | 'a' | S S | Lost"))),
                 "%start S\nS -> S S\nS -> 'a'\n");
        QCOMPARE(writeNltkCfg(chomskyNormalForm(*cfgOf("S -> S [0.5] | 'a' [0.25]"))),
                 "%start S\nS -> 'a' [0.5]\n");
        QVERIFY_THROWS_EXCEPTION(Error, chomskyNormalForm(*cfgOf("S -> S [1] | 'a' [1]")));
    }

    void aWrittenGrammarReadsBack() {
        const std::string text =
            "%start N'\nN' -> *N' '#' [0.3]\nN' -> “'\"” *\"it's\" [1e-400]\nN' -> [0.3333333333333333]\n";
        QCOMPARE(writeNltkCfg(*cfgOf(text)), text);
        Cfg odd;
        odd.setStart(odd.category("a b|c"));
        odd.addRule({odd.start(), {odd.category("a_b_c"), odd.category("#")}});
        odd.addRule({odd.category("a_b_c"), {odd.word("x")}});
        odd.addRule({odd.category("#"), {odd.word("y")}});
        QCOMPARE(*parseText(writeNltkCfg(odd), "x y").derivations, "1");
    }
};

QTEST_APPLESS_MAIN(TextbookTest)
#include "textbook_test.moc"
