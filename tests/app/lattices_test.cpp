// Lattices, intersection and the context-free algorithms, through the command line and the real window.
#include "app/session/session.h"
#include "engine/formats/text/text_file.h"
#include "tests/app/support/driver.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <QComboBox>
#include <QJsonDocument>
#include <QJsonObject>

using namespace chartwright;

namespace {

constexpr const char* speechGrammar = SOURCE_DIR "/sample_grammars/speech.pcfg";
constexpr const char* heardLattice = SOURCE_DIR "/sample_grammars/lattices/heard.slf";

QJsonObject parsed(const QStringList& arguments) {
    const ProgramRun outcome =
        runProgram("chartwright", QStringList{"parse", "--json", "--count", "--inside"} + arguments);
    return QJsonDocument::fromJson(outcome.out.toUtf8()).object();
}

} // namespace

class LatticesTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;

private slots:
    void intersectWritesWhatParseReadsBack() {
        const QJsonObject direct = parsed({speechGrammar, "--lattice", heardLattice});
        QCOMPARE(direct["best_tree"].toString(), "(S (NP ice cream) (VP (VP melts) (PP in (NP summer))))");
        // The path's weight, and then the rules'.
        const double best = (0.4 * 0.9 * 0.7 * 0.6 * 0.8) * (0.3 * 0.2 * 0.3 * 0.3);
        QVERIFY(near(direct["best_logprob"].toDouble(), std::log(best)));

        const QString result = folder_.filePath("result.pcfg");
        QCOMPARE(
            runProgram("chartwright", {"intersect", speechGrammar, "--lattice", heardLattice, "-o", result})
                .status,
            0);
        QVERIFY(
            near(parsed({result, "ice cream melts in summer"})["best_logprob"].toDouble(), std::log(best)));
        const QJsonObject all = parsed({result, "<*>"});
        QCOMPARE(all["derivations"].toString(), "3");
        QVERIFY(near(all["inside_logprob"].toDouble(), direct["inside_logprob"].toDouble()));
        QCOMPARE(runProgram("chartwright", {"intersect", speechGrammar, "melts I"}).status, 1);
    }

    void convertShowsTheNormalFormAndKeepsTheWeights() {
        const QString result = folder_.filePath("normal.pcfg");
        for (const char* form : {"--cnf", "--binarize"}) {
            const QString grammar =
                folder_.write("long.pcfg", "S -> 'a' S 'b' [0.25] | A [0.75]\nA -> 'c' [0.5] | [0.5]");
            QCOMPARE(runProgram("chartwright", {"convert", grammar, form, "-o", result}).status, 0);
            QVERIFY(near(parsed({result, "a b"})["inside_logprob"].toDouble(), std::log(0.25 * 0.75 * 0.5)));
            QVERIFY(readTextFile(result.toStdString()).text.find("S 'b' [0.25]") == std::string::npos);
        }
        QVERIFY(runProgram("chartwright", {"convert", speechGrammar, "--cnf"})
                    .out.contains("NP -> W_ice W_cream [0.3]\n"));
    }

    void mergeTakesAFileOrSentences() {
        const QString file =
            folder_.write("sentences.txt", "I scream\n\nI sells summer\nI scream\nscream I\n");
        QCOMPARE(parsed({speechGrammar, "--merge", file})["derivations"].toString(), "2");
        QCOMPARE(parsed({speechGrammar, "--merge", "--input-file", file})["derivations"].toString(), "2");
        QCOMPARE(
            parsed({speechGrammar, "--merge", "I scream", "I melts", "I sells"})["derivations"].toString(),
            "3");
        QCOMPARE(runProgram("chartwright", {"parse", speechGrammar, "--merge", "missing.txt"}).status, 2);
    }

    void aFileMayHaveSeveralLatticesOrAFault() {
        const QString two = folder_.write("two.plf", "((('I',0,1),),(('scream',0,1),),)\n((('I',0,1),),)\n");
        const ProgramRun both =
            runProgram("chartwright", {"parse", speechGrammar, "--lattice", two, "--json"});
        QCOMPARE(both.status, 1);
        QCOMPARE(both.out.count('\n'), 2);
        QVERIFY(runProgram("chartwright", {"trace", speechGrammar, "--lattice", two}).err.contains("--pick"));
        QCOMPARE(runProgram("chartwright", {"trace", speechGrammar, "--lattice", two, "--pick", "1"}).status,
                 0);
        const ProgramRun bad = runProgram(
            "chartwright", {"parse", speechGrammar, "--lattice", folder_.write("bad.att", "0 1 a\n1 x b\n")});
        QCOMPARE(bad.status, 2);
        QVERIFY(bad.err.contains("bad.att:2:3: error: a state must be"));
    }

    void theWindowOpensALatticeAndSavesItsForest() {
        Driver driver({.grammarPath = folder_.write("plain.cfg", "S -> 'I' V\nV -> 'scream' | 'melts'")});
        driver.answerNextFileDialog(
            folder_.write("two.plf", "((('I',0,1),),(('scream',0,1),('melts',-1,1),),)\n((('I',0,1),),)\n"));
        driver.choose("Open a lattice…");
        QCOMPARE(driver.verdict(), "2 parses");
        QCOMPARE(driver.window().pane(Place::result)->view()->name, "lattice");
        QVERIFY(nodeWithText(driver.diagram(Place::result), "'scream'")->look.best);
        driver.click(Place::result, "'melts'");
        QVERIFY(driver.window().cursor().selected() ==
                itemNamed(driver.window().cursor().recording()->run(), "'melts'[1,2]"));

        driver.answerNextFileDialog(folder_.filePath("forest.pcfg"));
        driver.choose("Save the forest as a grammar…");
        QVERIFY(near(parsed({folder_.filePath("forest.pcfg"), "I melts"})["best_logprob"].toDouble(), -1));

        driver.enterSentence("two.plf:2");
        QCOMPARE(driver.verdict(), "no parse");
        driver.enterSentence("I <?>");
        QCOMPARE(driver.verdict(), "2 parses");
        driver.answerNextFileDialog(folder_.write("lines.txt", "I scream\nI I\n"));
        driver.choose("Merge a file of sentences…");
        QCOMPARE(driver.verdict(), "1 parse");
    }

    void aLinkOfTheStackSelectsItsForestNode() {
        Driver driver({.grammarPath = SOURCE_DIR "/sample_grammars/telescope-tags.cfg"});
        QCOMPARE(driver.window().pane(Place::work)->view()->name, "gss");
        driver.press(Qt::Key_Home);
        for (int steps = 0; steps < 3; ++steps) {
            driver.press(Qt::Key_Right);
        }
        QVERIFY(nodeWithText(driver.diagram(Place::step), "reduce"));
        driver.press(Qt::Key_End);
        driver.click(Place::work, "NP[2,7]");
        QVERIFY(nodeWithText(driver.diagram(Place::result), "NP[2,7]")->look.selected);
    }

    void everyAlgorithmShowsAllItsViewsOfTheSampleLattice() {
        Driver driver({.grammarPath = speechGrammar});
        auto& choice = driver.find<QComboBox>("algorithm");
        for (const char* name : {"cky", "earley", "left-corner", "head-corner", "glr", "bar-hillel"}) {
            choice.setCurrentIndex(choice.findData(name));
            emit choice.activated(choice.currentIndex());
            driver.settle();
            QCOMPARE(driver.verdict(), "3 parses");
            driver.press(Qt::Key_End);
            for (const std::string& view : viewsOf(*driver.window().cursor().recording())) {
                driver.clickTab(view);
                QVERIFY2(!driver.diagram(viewNamed(view).place).nodes.empty(), (name + (" " + view)).c_str());
            }
        }
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<LatticesTest>(argc, argv);
}
#include "lattices_test.moc"
