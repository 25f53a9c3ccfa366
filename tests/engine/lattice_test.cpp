#include "engine/formats/lattice/lattice_file.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTemporaryDir>
#include <QTest>

#include <set>

using namespace chartwright;

namespace {

/// "0 a 1/0.5; ...; final 1", with the weights as probabilities.
std::string listed(const Lattice& lattice) {
    const auto weight = [](double logWeight) {
        return logWeight == 0 ? "" : "/" + formatScore(logWeight, Scoring::probability);
    };
    std::vector<std::string> parts;
    for (const Lattice::Arc& arc : lattice.arcs()) {
        parts.push_back(lattice.nameOf(arc.from) + " " + lattice.wordOf(arc) + " " + lattice.nameOf(arc.to) +
                        weight(arc.logWeight));
    }
    for (const Lattice::Final& final : lattice.finals()) {
        parts.push_back("final " + lattice.nameOf(final.vertex) + weight(final.logWeight));
    }
    return joined(parts, "; ");
}

/// The first lattice, or the error.
QString readFirst(std::string_view text, const Options& options = {}) {
    try {
        return listed(*readLattices(text, "f", options).inputs.front().lattice).c_str();
    } catch (const SyntaxError& error) {
        return error.diagnostic().format("f").c_str();
    }
}

Result parseLattice(std::string_view grammar, std::string_view lattice) {
    return parse(*algorithmNamed("knuth").prepare(grammarOf(grammar)),
                 readLattices(lattice, "f").inputs.front(), everything);
}

} // namespace

class LatticeTest : public QObject {
    Q_OBJECT

private slots:
    void openFstStartsAtTheFirstLineAndKeepsTheStatesNames() {
        QCOMPARE(readFirst("7 3 a 0.6931472\n\n3\t90 <eps>\n90 -0.6931472\n3 Infinity\n5 7 lost\n"),
                 "7 a 3/0.5; 3 ε 90; final 90/2");
    }

    void openFstTellsAcceptorsFromTransducers() {
        QCOMPARE(readFirst("0 1 in out\n1\n"), "0 out 1; final 1");
        QCOMPARE(readFirst("0 1 in out\n1\n", {{"fst-labels", "input"}}), "0 in 1; final 1");
        QCOMPARE(readFirst("0 1 4 4\n1 2 4 0 1\n2\n"), "0 4 1; 1 ε 2/0.368; final 2");
        QCOMPARE(readFirst("0 1 0 1\n1 2 one 1\n2\n"), "0 0 1/0.368; 1 one 2/0.368; final 2");
        QCOMPARE(readLattices("0 1 4 1\n1\n", "f").warnings.size(), 1U);
        QCOMPARE(readFirst("0 1 4 1\n1\n", {{"fst-labels", "acceptor"}}), "0 4 1/0.368; final 1");
    }

    void openFstTakesASymbolTable() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("words").toStdString();
        writeFileAtomically(path, "<eps> 0\n#0 1\nfish 2\n");
        QCOMPARE(readFirst("0 1 2\n1 2 1\n2\n", {{"symbols", path}, {"skip", "#0"}}),
                 "0 fish 1; 1 ε 2; final 2");
        QCOMPARE(readFirst("0 1 3\n1\n", {{"symbols", path}}),
                 "f:1:5: error: the symbol table has no label 3");
    }

    void slfScalesItsScores() {
        // 10^(-1 + 2 × -0.5 - 1), and no penalty for the empty link.
        QCOMPARE(readFirst("# c\nbase=10 lmscale=2\nwdpenalty=-1\nN=3 L=2\nI=0\nI=1\nI=2\n"
                           "J=1 S=1 E=2 W=!NULL acoustic=-1\nJ=0 START=0 END=1 W=didn't a=-1 l=-5e-1 v=2\n"),
                 "0 didn't 1/0.001; 1 ε 2/0.1; final 2");
        QCOMPARE(readFirst("base=0\nJ=0 S=0 E=1 W=\"a \\\"b\\303\\251\" a=0.5 l=0.5\n"),
                 "0 a \"bé 1/0.25; final 1");
    }

    void slfHasWordsOnNodesAndMarkers() {
        const char* const text = "N=3 L=2\nI=2 W=go\nI=0 W=home\nI=1 W=</s>\nJ=0 S=2 E=0\nJ=1 S=0 E=1\n";
        QCOMPARE(readFirst(text), "3 go 2; 2 home 0; 0 ε 1; final 1");
        QCOMPARE(readFirst(text, {{"keep-markers", "on"}}), "3 go 2; 2 home 0; 0 </s> 1; final 1");
    }

    void slfUnfoldsSubLattices() {
        const Result result =
            parseLattice("S -> D D\nD -> 'one' | 'two'",
                         "SUBLAT=digit\nN=2 L=2\nI=0\nI=1\nJ=0 S=0 E=1 W=one\nJ=1 S=0 E=1 W=two\n.\n"
                         "N=2 L=1\nI=0 L=digit\nI=1 L=digit\nJ=0 S=0 E=1\n");
        QCOMPARE(*result.derivations, "4");
    }

    void plfHasOneLatticeALine() {
        const auto reading = readLattices(
            "((('it\\'s',0.6,1),('(,)', {'f':0.5, 'g':0.5,}, 2)),(('*EPS*',1),),)\n\n()\n\n", "f");
        QCOMPARE(reading.inputs.size(), 3U);
        QCOMPARE(reading.inputs[2].text, "f:3");
        QCOMPARE(listed(*reading.inputs[0].lattice), "0 it's 1/0.6; 0 (,) 2/0.25; 1 ε 2; final 2");
        QCOMPARE(listed(*reading.inputs[1].lattice), "final 0");
        QCOMPARE(reading.warnings.size(), 1U);
        QCOMPARE(readFirst("((('a',0,1),('b',-1,1),),)"), "0 a 1; 0 b 1/0.368; final 1");
        QCOMPARE(readFirst("((('a',1,1),),)", {{"plf-scores", "log"}}), "0 a 1/2.72; final 1");
    }

    void errorsSayWhereAndWhy() {
        const std::vector<std::pair<const char*, const char*>> cases{
            {"", "f:1:1: error: the file is empty"},
            {"she eats", "f:1:1: error: this is not a lattice"},
            {"0 1 a\n1 x b\n", "f:2:3: error: a state must be a whole number"},
            {"0 1 a\n1 2 b nan\n", "f:2:7: error: a weight must be a finite number"},
            {"0 1 a\n1 2 b c 1\n", "f:2:9: error: an arc of an acceptor"},
            {"N=2 L=2\nI=0\nI=1\nJ=0 S=0 E=1\n", "f:1:5: error: the header promises 2 links"},
            {"I=0\nJ=0 S=0 E=1\n", "f:2:1: error: the link refers to node 1"},
            {"J=0 S=0 E=2\nJ=1 S=1 E=2", "f:2:12: error: 2 nodes could be the start"},
            {"I=0 L=self\n", "f:1:5: error: no sub-lattice 'self'"},
            {"((('a',1,2),),)", "f:1:10: error: the distance must be from 1 to 1"},
            {"((('a',1,1),", "f:1:13: error: expected ')'"},
            {"((((((((", "f:1:4: error: expected a word in quotes"}};
        for (const auto& [text, start] : cases) {
            QVERIFY2(readFirst(text).startsWith(start), qPrintable(readFirst(text)));
        }
    }

    void emptyCyclesAreSummedExactly() {
        // Each of the two loops weighs 1/2, so each sums to 2.
        const Result result = parseLattice("S -> 'a'", "0 0 <eps> 0.69314718055994531\n0 1 a\n1 2 <eps>\n"
                                                       "2 2 <eps> 0.69314718055994531\n2\n");
        QCOMPARE(*result.derivations, "inf");
        QVERIFY(near(*result.insideLogWeight, std::log(4)));
        QCOMPARE(result.best->tree.bracketed(), "(S a)");
        QVERIFY(near(result.nbest[2].logScore, std::log(0.5)) &&
                near(result.nbest[3].logScore, std::log(0.25)));
    }

    void emptyPathsAreCountedWithoutBeingListed() {
        std::string lattice;
        for (int i = 0; i < 140; ++i) {
            const std::string arc = std::to_string(i) + " " + std::to_string(i + 1);
            lattice += i == 70 ? arc + " a\n" : repeated(arc + " <eps>\n", 2);
        }
        // 2^139
        QCOMPARE(*parseLattice("S -> 'a'", lattice + "140\n").derivations,
                 "696898287454081973172991196020261297061888");
    }

    void wildcardsStandForTheGrammarsWords() {
        const char* const grammar = "S -> 'a' W W\nW -> 'b' | 'c' | 'a'";
        QCOMPARE(*parseText(grammar, "a <?> c").derivations, "3");
        QCOMPARE(*parseText(grammar, "<*> <*>").derivations, "9");
        QCOMPARE(*parseText(grammar, "a b <*> c").derivations, "1");
        QCOMPARE(parseText(grammar, "<?> x <*>").unknownWords, std::vector<std::string>{"x"});
    }

    // Myhill and Nerode: the minimal automaton has one state for each set of continuations.
    void mergingGivesTheMinimalAutomaton() {
        const auto anything = algorithmNamed("knuth").prepare(grammarOf("S -> | 'a' S | 'b' S"));
        for (unsigned seed = 0; seed < 30; ++seed) {
            Dice dice(seed);
            std::vector<std::vector<std::string>> sentences;
            std::map<std::string, std::set<std::string>> continuations;
            for (int i = 0; i < 12; ++i) {
                std::string letters = randomSentence(dice, 5).text;
                std::erase(letters, ' ');
                sentences.emplace_back();
                for (std::size_t cut = 0; cut <= letters.size(); ++cut) {
                    continuations[letters.substr(0, cut)].insert(letters.substr(cut));
                }
                for (const char letter : letters) {
                    sentences.back().emplace_back(1, letter);
                }
            }
            std::set<std::set<std::string>> classes;
            for (const auto& [prefix, rests] : continuations) {
                classes.insert(rests);
            }
            const Lattice merged = Lattice::merged(sentences);
            QCOMPARE(merged.vertexCount(), classes.size());
            QCOMPARE(*parse(*anything, {"", merged}, everything).derivations,
                     std::to_string(continuations[""].size()));
        }
    }
};

QTEST_APPLESS_MAIN(LatticeTest)
#include "lattice_test.moc"
