#include "engine/core/text/unicode.h"
#include "engine/diagnosis/checks/checks.h"
#include "engine/diagnosis/checks/language.h"
#include "engine/diagnosis/spelling.h"
#include "engine/diagnosis/suite.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/registry.h"
#include "engine/workspace/workspace.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/mutation.h"

#include <QTemporaryDir>
#include <QTest>

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

using namespace chartwright;

namespace {

constexpr const char* stringIrtg = "interpretation s: StringAlgebra\n"
                                   "S! -> r(V, N) [s] *(?2, ?1)\n"
                                   "N -> n [s] owls\n"
                                   "V -> v [s] hoot\n";
constexpr const char* tagIrtg = "interpretation s: TagStringAlgebra\n"
                                "S! -> r(A) [s] *WRAP21*(?1, owls)\n"
                                "A -> a [s] *CONC21*(*CONC12*(the, *EE*), hoot)\n";

std::vector<Finding> whyNoParse(const std::string& grammar, const std::string& sentence) {
    return Diagnoser(grammarOf(grammar), {}).whyNoParse({sentence});
}

QString textOfKind(const std::vector<Finding>& findings, const std::string& kind) {
    const auto found = std::ranges::find(findings, kind, &Finding::kind);
    return found == findings.end() ? QString() : QString::fromStdString(found->text.text());
}

std::set<std::string> treesOf(const Recording& recording) {
    std::set<std::string> trees;
    for (std::size_t rank = 0; const auto derivation = recording.derivation(rank); ++rank) {
        std::string items;
        for (const Tree::Node& node : recording.run().treeOf(*derivation).nodes) {
            items += " " + recording.run().nameOf(node.item).text();
        }
        trees.insert(items + " ");
    }
    return trees;
}

Workspace fullWorkspace() {
    Lattice lattice;
    lattice.addArc(0, 1, "bär", -0.5);
    lattice.addEmptyArc(1, 2, -std::numeric_limits<double>::infinity());
    lattice.addArc(1, 1, "<?>");
    lattice.addFinal(2, -1.25);
    lattice.setNames({"7", "x", "9"});
    return {"bär.cfg",
            "S -> 'bär'\n  # two  spaces\n",
            Input{"in.att", lattice},
            {"a b", ""},
            "* bär bär\n",
            "knuth",
            {{"rules", "list"}},
            12,
            "S[7,x]",
            {{1, 3}, "NP [0,3]", true},
            {{Constraint::choose, "S[7,x]", {"'bär'[7,x]"}}, {Constraint::ban, "NP[0,1]"}},
            {{"work tab", "table"}}};
}

} // namespace

class DiagnosisTest : public QObject {
    Q_OBJECT

private slots:
    void anUnknownWordComesFirstWithItsSpellingAndItsCategory() {
        const Finding first =
            whyNoParse(sampleText("attachment.pcfg"), "she paints boats wiht sails").front();
        QCOMPARE(first.text.text(),
                 "'wiht' is not in the grammar. Did you mean 'with'? It would parse as P.");
        QCOMPARE(*first.repairedInput, "she paints boats with sails");
        QCOMPARE(first.neededRule, "P -> 'wiht'");
    }

    void aSlipOfCaseCostsNothingInAnyAlphabet() {
        const std::vector<std::string> words{"čaj", "żółw", "ψάρι"};
        QCOMPARE(joined(nearSpellings("Čja", words), " "), "čaj");
        QCOMPARE(joined(nearSpellings("ŻÓŁW", words), " "), "żółw");
        QCOMPARE(joined(nearSpellings("ΨΆΡΙ", words), " "), "ψάρι");
    }

    void malformedUtf8IsTakenAByteAtATime() {
        // Cut short, a stray continuation, overlong, a surrogate, and beyond U+10FFFF.
        for (const char* bytes :
             {"\xC4", "\x8C", "\xC0\xAF", "\xE0\x80\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80"}) {
            QVERIFY(!firstCodePoint(bytes).valid && firstCodePoint(bytes).bytes == 1);
        }
        QVERIFY(firstCodePoint("Č").value == U'Č' && firstCodePoint("𝔸").bytes == 4);
    }

    void thePrefixTheFragmentsAndTheMissingConstituentAreFound() {
        const auto findings = whyNoParse(sampleText("attachment.pcfg"), "she paints boats with the");
        QVERIFY(std::ranges::any_of(findings | std::views::take(2), [](const Finding& finding) {
            return finding.category == "N" && finding.span == Span{5, 5};
        }));
        QCOMPARE(textOfKind(findings, "prefix"),
                 "The input ends too early. Expected: N; as words, 'boats' or 'lake'.");
        QCOMPARE(textOfKind(findings, "fragments"), "The largest pieces are S[0,3], P[3,4] and Det[4,5].");
        QVERIFY(
            textOfKind(whyNoParse(sampleText("attachment.pcfg"), "she paints on boats"), "prefix")
                .startsWith(
                    "A sentence can begin with 'she paints'[0,2], but not go on with 'on'. Expected: NP;"));
    }

    void aWrongStartSymbolIsNamedEarly() {
        const auto findings = whyNoParse("NP -> 'owls' \n S -> NP 'hoot'", "owls hoot");
        QCOMPARE(findings.front().text.text(), "S covers it all, but the start symbol is NP.");
    }

    // Brute force: try every sentence that is one edit away.
    void repairsParseAndAreCheapest() {
        unsigned repaired = 0;
        for (unsigned seed = 0; seed < 150; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomCfg(dice);
            const std::string sentence = randomSentence(dice, 5).text;
            const auto parser = algorithmNamed("knuth").prepare(grammarOf(grammar));
            if (parse(*parser, {sentence}).accepted) {
                continue;
            }
            const auto words = splitAtSpaces(sentence);
            std::set<std::string> oneAway;
            for (std::ptrdiff_t at = 0; at <= std::ssize(words); ++at) {
                for (const auto& [dropped, added] :
                     {std::pair{0, "a"}, {0, "b"}, {1, "a"}, {1, "b"}, {1, ""}}) {
                    auto edited = words;
                    edited.erase(edited.begin() + at,
                                 edited.begin() + std::min(at + dropped, std::ssize(words)));
                    edited.insert(edited.begin() + at, added);
                    if (const std::string text = joined(splitAtSpaces(joined(edited, " ")), " ");
                        parse(*parser, {text}).accepted) {
                        oneAway.insert(text);
                    }
                }
            }
            bool hasRepair = false;
            for (const Finding& finding : whyNoParse(grammar, sentence)) {
                if (finding.kind == "repair") {
                    hasRepair = true;
                    QVERIFY(parse(*parser, {*finding.repairedInput}).accepted);
                    QVERIFY2(oneAway.empty() || oneAway.contains(*finding.repairedInput),
                             (grammar + sentence).c_str());
                }
            }
            QVERIFY(hasRepair || oneAway.empty());
            repaired += hasRepair ? 1 : 0;
        }
        QVERIFY(repaired > 30);
    }

    void aDeletedRuleIsFoundAgain() {
        MutationTally tally;
        Dice dice(1);
        for (const auto& path : samplePaths()) {
            const std::string text = sampleText(path.filename());
            const auto grammar = cfgOf(text);
            for (const std::string& sentence : readNotes(text).inputs) {
                if (grammar && Input{sentence}.toLattice().isSentence()) {
                    mutate(grammar, sentence, 4, dice, tally);
                }
            }
        }
        qInfo("%zu deletions: %zu first, %zu among the first three", tally.trials, tally.first,
              tally.amongThree);
        QVERIFY(tally.trials > 50);
        QCOMPARE(tally.named, tally.trials);
        QVERIFY2(tally.amongThree >= tally.trials * 4 / 5, joined(tally.misses, "\n").c_str());
    }

    void aTreeThatLosesGetsItsRankAndTheRules() {
        const Diagnoser diagnoser(grammarOf(sampleText("attachment.pcfg")), {});
        const Input input{"she paints boats with sails"};
        for (const char* question :
             {"NP[2,5]", "(S (NP she) (VP (V paints) (NP (NP boats) (PP (P with) (NP sails)))))"}) {
            const auto findings = diagnoser.whyNot(input, question);
            QCOMPARE(findings.at(findings.size() - 3).text.text(),
                     "That parse is number 2 of 2 parses, with probability 0.000202 against 0.000302.");
            QCOMPARE(textOfKind(findings, "lost-by"), "It uses NP → NP PP (0.2).");
            QCOMPARE(textOfKind(findings, "won-by"), "The best parse instead uses VP → VP PP (0.3).");
        }
        QCOMPARE(diagnoser.whyNot(input, "S[0,3]").front().kind, "unused");
        QCOMPARE(diagnoser.whyNot(input, "S[0,2]").front().span->end, 2U);
        for (const char* wrong : {"XP[0,1]", "NP[0,9]", "NP", "]", "(S she)", "(S"}) {
            QVERIFY_THROWS_EXCEPTION(Error, diagnoser.whyNot(input, wrong));
        }
    }

    void irtgsAreDiagnosedToo() {
        const auto findings = whyNoParse(stringIrtg, "owls");
        QVERIFY(std::ranges::any_of(findings | std::views::take(2), [](const Finding& finding) {
            return finding.category == "V" && finding.rule == RuleId{0};
        }));
        QCOMPARE(textOfKind(findings, "repair"), "It parses if you add 'hoot' at the end.");
        QCOMPARE(textOfKind(whyNoParse(tagIrtg, "the owls"), "repair"),
                 "It parses if you add 'hoot' at the end.");
        QCOMPARE(whyNoParse(tagIrtg, "the owsl hoot").front().text.text(),
                 "'owsl' is not in the grammar. Did you mean 'owls'?");
    }

    void choicePointsShareOutTheParses() {
        const auto recording =
            recordText(sampleText("attachment.pcfg"), "she paints boats with sails on the lake");
        const auto points = choicePoints(*recording, 10);
        QCOMPARE(points.size(), 3U);
        QCOMPARE(recording->run().nameOf(points.back().item).text(), "VP[1,8]");
        double parses = 0;
        double weight = 0;
        for (const Rival& rival : points.back().rivals) {
            const Recording chosen(
                *recording, allowedArcs(*recording, {choosing(recording->run(), points.back(), rival)}), {});
            QVERIFY(near(*rival.shareOfParses, std::stod(chosen.derivationCount()) / 5));
            parses += *rival.shareOfParses;
            weight += *rival.shareOfWeight;
        }
        QVERIFY(near(parses, 1) && near(weight, 1));
    }

    void narrowingKeepsExactlyTheTreesThatBruteForceKeeps() {
        const auto whole = recordText("S -> S S | S S S | T | 'a' \n T -> 'a' S | 'a'", repeated("a", 4));
        const auto all = treesOf(*whole);
        std::vector<std::string> names;
        for (const ItemId item : whole->forest().components().nodes()) {
            if (whole->run().kindOf(item) == ItemKind::constituent) {
                names.push_back(whole->run().nameOf(item).text());
            }
        }
        Dice dice(3);
        for (int round = 0; round < 40; ++round) {
            std::vector<Constraint> constraints;
            auto expected = all;
            for (unsigned more = 1 + dice.roll(3); more > 0; --more) {
                const Constraint& last = constraints.emplace_back(
                    Constraint{dice.roll(2) == 0 ? Constraint::require : Constraint::ban,
                               names[dice.roll(names.size())]});
                std::erase_if(expected, [&](const std::string& tree) {
                    return (tree.find(" " + last.item + " ") == std::string::npos) ==
                           (last.kind == Constraint::require);
                });
            }
            QVERIFY(treesOf(Recording(*whole, allowedArcs(*whole, constraints), {})) == expected);
        }
    }

    void checks_data() {
        QTest::addColumn<QString>("grammar");
        QTest::addColumn<QString>("problem");
        QTest::newRow("undefined") << "S -> NP 'x' | Nuon\nNP -> Noun\nNoun -> 'n'"
                                   << "g:1:15: warning: Nuon has no rules; did you mean Noun?";
        QTest::newRow("unquoted") << "S -> 'x' | owls"
                                  << "g:1:12: warning: owls has no rules; if it is a word";
        QTest::newRow("unreachable")
            << "S -> Noun\nNoun -> 'n'\nNuon -> 'm'"
            << "g:3:1: warning: Nuon cannot be reached from the start symbol S; did you mean Noun?";
        QTest::newRow("unproductive") << "S -> 'a' S" << "g:1:1: error: S derives no words";
        QTest::newRow("textbook typo") << "S -> NP VPP | NP VP\nNP -> she\nVP -> runs"
                                       << "g:1:1: warning: VPP is taken for a word; did you mean VP?";
        QTest::newRow("unary cycle")
            << "S -> A | 'a'\nA -> S"
            << "g:1:1: warning: a unary cycle gives infinitely many parses: S → A and A → S";
        QTest::newRow("empty cycle") << "S -> E S | 'a'\nE ->"
                                     << "g:1:1: warning: a cycle through empty constituents";
        QTest::newRow("empty word") << "S -> 'a' | ''" << "g:1:12: warning: '' is a word of no letters";
        QTest::newRow("lost mass") << "S -> S S [0.75] | 'a' [0.25]"
                                   << "g:1:1: warning: the finite trees have a probability of only 0.3333";
        QTest::newRow("sort") << QString(tagIrtg).replace("WRAP21", "CONC11")
                              << "g:2:1: error: under 's', *CONC11* needs a string as its first argument";
        QTest::newRow("state") << QString(stringIrtg) + "X -> x [s] x"
                               << "g:5:1: warning: X cannot be reached";
        QTest::newRow("sound") << "S -> S S [0.5] | 'a' [0.5]" << "";
        QTest::newRow("sound TAG") << tagIrtg << "";
    }
    void checks() {
        QFETCH(const QString, grammar);
        QFETCH(const QString, problem);
        const auto problems = checkGrammar(readGrammar(grammar.toStdString()));
        QCOMPARE(problems.empty() ? ""
                                  : QString::fromStdString(problems[0].format("g"))
                                        .left(problem.isEmpty() ? -1 : problem.size()),
                 problem);
        QCOMPARE(problems.size(), problem.isEmpty() ? 0U : 1U);
    }

    void theLanguageCanBeSurveyed() {
        const GrammarFacts facts =
            factsOfLanguage(grammarOf("E -> T R \n R -> + T R | ε \n T -> ( E ) | x"), {});
        QCOMPARE(describeSets(lookaheadSets(facts).at(1)).text(),
                 "R: nullable; FIRST {'+'}; FOLLOW {$, ')'}");
        const auto sentences = randomSentences(facts, 30, 1);
        QVERIFY(std::set(sentences.begin(), sentences.end()).size() > 5);
        for (const std::string& sentence : sentences) {
            QVERIFY(parse(*algorithmNamed("knuth").prepare(facts.grammar), {sentence}).accepted);
        }
        QCOMPARE(findAmbiguousSentence(facts, 7).clearedBelow, 8U);
        QCOMPARE(*findAmbiguousSentence(factsOfLanguage(grammarOf("E -> E + E | x"), {}), 7).sentence,
                 "x + x + x");
    }

    void aSuiteSaysWhatFailsAndWhatIsUnused() {
        const auto grammar = grammarOf("S -> S S | 'a' | ':' | 'c'");
        SuiteRunner runner(*grammar, algorithmNamed("knuth").prepare(grammar));
        std::string remarks;
        for (const SuiteCase& each :
             readSuite("# c\na : a\n\n*b\n* a\n2 : a a a\n1: a a a\nFalse : b\nTrue : b\n; c")) {
            const CaseOutcome outcome = runner.run(each);
            remarks += outcome.passed ? "" : std::to_string(each.line) + ": " + outcome.remark + "; ";
        }
        QCOMPARE(remarks,
                 "5: 1 parse, but it must fail; 7: 2 parses, not 1 parse; 9: no parse: unknown word 'b'; ");
        QVERIFY(runner.unusedRules() == std::vector{RuleId{3}});
    }

    void breakpointsAreHitWhereTheyShould() {
        const auto recording = recordText(sampleText("improvement.pcfg"), "light blue paint dries");
        const Trace& trace = recording->trace();
        const auto history = trace.scoreHistory(itemNamed(recording->run(), "NP[0,3]"), never);
        QVERIFY(hitsOf(*recording, {.improvements = true}) == std::vector{history[1].step});
        QVERIFY(hitsOf(*recording, {.items = "[0,3] XP"}) == std::vector{history[0].step});
        QVERIFY(hitsOf(*recording, {.lines = {recording->run().grammar().sourceOf(RuleId{1}).begin.line}}) ==
                std::vector{history[0].step});
        QCOMPARE(hitsOf(*recording, {.items = "Adj"}).size(), 2U);
    }

    void aWorkspaceOfVersion1OpensWhole() {
        const std::string fixture = readFile(SOURCE_DIR "/tests/fixtures/version-1.chartwright");
        const Workspace expected = fullWorkspace();
        for (const Workspace& read : {readWorkspace(fixture), readWorkspace(writeWorkspace(expected))}) {
            QVERIFY(read.grammarName == expected.grammarName && read.grammarText == expected.grammarText &&
                    read.history == expected.history);
            QVERIFY(read.suite == expected.suite && read.algorithm == expected.algorithm &&
                    read.options == expected.options && read.step == expected.step);
            QVERIFY(read.selection == expected.selection && read.breakpoints == expected.breakpoints &&
                    read.constraints == expected.constraints);
            QVERIFY(read.layout == expected.layout && read.input->text == "in.att");
            const Lattice& lattice = *read.input->lattice;
            QVERIFY(lattice.nameOf(1) == "x" && lattice.finals()[0].logWeight == -1.25 &&
                    lattice.wordOf(lattice.arcs()[0]) == "bär");
            QVERIFY(lattice.arcs()[1].word == Lattice::noWord && std::isinf(lattice.arcs()[1].logWeight) &&
                    lattice.arcs()[2].word == Lattice::anyWord);
        }
    }

    void aWorkspaceOfVersion2OpensWithItsFigures() {
        const std::string fixture = readFile(SOURCE_DIR "/tests/fixtures/version-2.chartwright");
        const Workspace read = readWorkspace(fixture);
        QVERIFY(fixture.starts_with("Chartwright workspace 2 ") && writeWorkspace(read) == fixture);
        const SavedFigure& figure = read.figures.at(0);
        QCOMPARE(fileNameOf(figure), "two parses.svg");
        QVERIFY(figure.view == "forest" && figure.algorithm == "knuth" &&
                figure.input->text == "she paints boats with sails");
        QCOMPARE(figure.exportOptions.values().at("width"), "acl");
        QVERIFY(figure.edits.at(0).kind == Edit::move && figure.edits[0].right > 0 &&
                figure.edits[0].down < 0);
        QVERIFY((figure.edits.at(1) == Edit{Edit::rename, "V[1,2]", "verb"}));
        // The first release can open what has no figures.
        QCOMPARE(writeWorkspace(fullWorkspace()),
                 readFile(SOURCE_DIR "/tests/fixtures/version-1.chartwright"));
    }

    void everyCutAndEveryFlippedBitIsRefused() {
        const std::string bytes = writeWorkspace(fullWorkspace());
        for (std::size_t at = 0; at < bytes.size(); ++at) {
            QVERIFY_THROWS_EXCEPTION(Error, readWorkspace(bytes.substr(0, at)));
            for (unsigned bit = 0; bit < 8; ++bit) {
                std::string damaged = bytes;
                damaged[at] = static_cast<char>(static_cast<unsigned char>(damaged[at]) ^ (1U << bit));
                QVERIFY_THROWS_EXCEPTION(Error, readWorkspace(damaged));
            }
        }
        try {
            readWorkspace("Chartwright workspace 3 0 0\n");
            QFAIL("a later version was read");
        } catch (const Error& error) {
            QVERIFY(QString(error.what()).contains("newer"));
        }
    }

    void aKillDuringASaveLeavesTheOldFileOrTheNew() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("w.chartwright").toStdString();
        const std::array versions{writeWorkspace({"a", std::string(400'000, 'a')}),
                                  writeWorkspace({"b", std::string(300'000, 'b')})};
        writeFileAtomically(path, versions[0]);
        for (unsigned round = 0; round < 20; ++round) {
            const pid_t child = fork();
            QVERIFY(child >= 0);
            if (child == 0) {
                for (std::size_t i = 1;; ++i) {
                    writeFileAtomically(path, versions.at(i % 2));
                }
            }
            usleep(2000 + 700 * round);
            kill(child, SIGKILL);
            waitpid(child, nullptr, 0);
            QVERIFY(std::ranges::count(versions, readFile(path)) == 1);
        }
    }
};

QTEST_APPLESS_MAIN(DiagnosisTest)
#include "diagnosis_test.moc"
