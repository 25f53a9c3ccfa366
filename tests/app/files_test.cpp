// Other people's files, typing and locale, in the real window and the real program.
#include "app/window/debugging/why_panel.h"
#include "app/window/input_bar.h"
#include "tests/app/support/driver.h"
#include "widgets/panels/editor/grammar_editor.h"

#include <QComboBox>
#include <QDir>
#include <QLabel>

using namespace chartwright;

namespace {

std::string inLatin2(const std::string& text) {
    return *transcoded(text, "UTF-8", "ISO-8859-2");
}

} // namespace

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void aGuessIsShownAndChangedAndSavingKeepsIt() {
        const ScratchFolder folder;
        QDir(folder.path()).mkdir("moje věci");
        const QString path = folder.write("moje věci/ČAJ.CFG", inLatin2("S -> 'čaj'\r\n"));
        Driver driver({.grammarPath = path, .input = Input{"čaj"}});
        auto& encodings = driver.find<QComboBox>("encoding");
        QVERIFY(encodings.isVisible());
        QCOMPARE(encodings.currentData(), "WINDOWS-1252");
        QVERIFY(driver.verdict().startsWith("no parse"));

        encodings.setFocus();
        driver.type("ISO-8859-2");
        QCOMPARE(encodings.currentData(), "ISO-8859-2");
        QVERIFY(driver.verdict().startsWith("1 parse"));
        QVERIFY(!driver.window().document().isModified());

        driver.find<GrammarEditor>().appendRule("S -> 'žena'");
        driver.press(Qt::Key_S, Qt::ControlModifier);
        QCOMPARE(readFile(path.toStdString()), inLatin2("S -> 'čaj'\r\nS -> 'žena'"));

        driver.choose("attachment.pcfg");
        QVERIFY(!encodings.isVisible());
    }

    void aSaveThatFailsKeepsTheEdits() {
        const ScratchFolder folder;
        QDir(folder.path()).mkdir("gone");
        Driver driver({.grammarPath = folder.write("gone/g.cfg", "S -> 'a'")});
        driver.find<GrammarEditor>().appendRule("S -> 'b'");
        QDir(folder.filePath("gone")).removeRecursively();
        QString message;
        driver.onNextDialog([&](QWidget& dialog) {
            message = qobject_cast<QMessageBox*>(&dialog)->text();
            dialog.close();
        });
        driver.press(Qt::Key_S, Qt::ControlModifier);
        QVERIFY2(message.contains("g.cfg: cannot write it"), qPrintable(message));
        QVERIFY(driver.window().document().isModified());
        QCOMPARE(driver.find<GrammarEditor>().text(), "S -> 'a'\nS -> 'b'");
    }

    void theOptionNamesTheEncodingOfEachKindOfFile() {
        const ScratchFolder folder;
        folder.write("g.cfg", inLatin2("S -> 'čaj'"));
        folder.write("utf8.cfg", "S -> 'čaj'");
        folder.write("čaj a.txt", inLatin2("čaj\n"));
        folder.write("l.att", inLatin2("0 1 čaj\n1\n"));
        folder.write("x.lesson", inLatin2("## One\ngrammar: utf8.cfg\ninput: čaj\nselect: S[0,1]\n"));
        for (const QStringList& call : {QStringList{"parse", "g.cfg", "čaj"},
                                        {"parse", "utf8.cfg", "--input-file", "čaj a.txt"},
                                        {"parse", "utf8.cfg", "--lattice", "l.att"},
                                        {"suite", "utf8.cfg", "čaj a.txt"},
                                        {"lesson", "x.lesson"}}) {
            const ProgramRun guessed = runProgram("chartwright", call, {}, folder.path());
            QCOMPARE(guessed.status, 1);
            QCOMPARE(guessed.err.count("read as WINDOWS-1252; if letters look wrong"), 1);
            const ProgramRun named =
                runProgram("chartwright", call + QStringList{"--encoding", "latin2"}, {}, folder.path());
            QCOMPARE(named.err, "");
            QCOMPARE(named.status, 0);
        }
    }

    void oneClickMendsANaturalSentence() {
        Driver driver;
        driver.enterSentence("She paints boats.");
        auto& why = driver.find<WhyPanel>();
        QVERIFY(why.browser()->entries().at(1).phrase.text().starts_with(
            "The grammar tells capitals from small letters and has no place"));
        driver.clickLink(*why.browser(), "try it");
        QCOMPARE(driver.find<InputBar>().text(), "she paints boats");
        QCOMPARE(driver.verdict(), "1 parse");
    }

    void charactersCanBeTheWords() {
        const ScratchFolder folder;
        const QString path = folder.write("g.cfg", "S -> a S b | ε");
        Driver driver({.grammarPath = path});
        driver.enterSentence("aabb");
        QVERIFY(driver.verdict().startsWith("no parse"));
        driver.choose("Each character is a word");
        QCOMPARE(driver.verdict(), "1 parse");
        driver.enterSentence("aaabbb");
        QCOMPARE(driver.find<InputBar>().text(), "a a a b b b");
        QCOMPARE(runProgram("chartwright", {"parse", path, "--characters"}, "aabb\nab\n").status, 0);
    }

    void aGermanLocaleChangesNoNumber() {
        const ScratchFolder folder;
        if (runProgram("localedef", {"-i", "de_DE", "-f", "UTF-8", folder.filePath("de_DE.UTF-8")}).status !=
            0) {
            QSKIP("the sources of the locales are not installed");
        }
        const auto under = [&](const QString& locale, const QStringList& call) {
            return runProgram("env", QStringList{"LOCPATH=" + folder.path(), "LC_ALL=" + locale} + call).out;
        };
        QCOMPARE(under("de_DE.UTF-8", {"printf", "%.1f", "1"}), "1,0");
        const QString program = QCoreApplication::applicationDirPath() + "/chartwright";
        const QStringList job{"sample_grammars/speech.pcfg", "--lattice",
                              "sample_grammars/lattices/heard.slf"};
        const auto written = [&](const QString& locale, const QString& view, const QString& ending) {
            const QString path = folder.filePath("figure" + ending);
            QFile::remove(path);
            under(locale,
                  QStringList{program, "export", "--view", view, "--width", "77.5", "-o", path} + job);
            return readFile(path.toStdString());
        };
        for (const auto& [view, ending] : {std::pair{"forest", ".svg"},
                                           {"forest", ".tex"},
                                           {"forest", ".json"},
                                           {"lattice", ".dot"},
                                           {"hypergraph", ".svg"},
                                           {"table", ".png"}}) {
            QVERIFY2(written("de_DE.UTF-8", view, ending) == written("C", view, ending), ending);
        }
        const QStringList parsing = QStringList{program, "parse", "--nbest", "3", "--inside"} + job;
        QVERIFY(under("C", parsing).contains("inside: 0."));
        QCOMPARE(under("de_DE.UTF-8", parsing), under("C", parsing));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<FilesTest>(argc, argv);
}
#include "files_test.moc"
