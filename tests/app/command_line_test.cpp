#include "tests/app/support/driver.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>
#include <QTemporaryDir>

using namespace chartwright;

namespace {

constexpr const char* sailsGrammar = "sample_grammars/attachment.pcfg";
constexpr const char* sailsSentence = "she paints boats with sails";

ProgramRun chartwrightWith(const QStringList& arguments, const QByteArray& input = {}) {
    return runProgram("chartwright", arguments, input);
}

QList<QJsonObject> jsonLines(const QString& text) {
    QList<QJsonObject> objects;
    for (const QString& line : text.split('\n', Qt::SkipEmptyParts)) {
        objects += QJsonDocument::fromJson(line.toUtf8()).object();
    }
    return objects;
}

} // namespace

class CommandLineTest : public QObject {
    Q_OBJECT

private slots:
    void parseGivesEverythingAsJson() {
        const ProgramRun outcome = chartwrightWith(
            {"parse", sailsGrammar, sailsSentence, "--json", "--count", "--inside", "--nbest", "5"});
        QCOMPARE(outcome.status, 0);
        const QJsonObject result = jsonLines(outcome.out).value(0);
        const double shared = 0.2 * 0.7 * 0.8 * 0.15 * 0.6 * 0.1;
        QCOMPARE(result["best_tree"].toString(),
                 "(S (NP she) (VP (VP (V paints) (NP boats)) (PP (P with) (NP sails))))");
        QVERIFY(near(result["best_logprob"].toDouble(), std::log(shared * 0.3)));
        QVERIFY(near(result["inside_logprob"].toDouble(), std::log(shared * 0.5)));
        QCOMPARE(result["derivations"].toString(), "2");
        QCOMPARE(result["nbest"].toArray().size(), 2);
    }

    void shardsUnderGnuParallelEqualOneRun() {
        if (QStandardPaths::findExecutable("parallel").isEmpty()) {
            QSKIP("GNU parallel is not installed");
        }
        QByteArray input;
        for (std::size_t i = 0; i < 200; ++i) {
            input +=
                ("she paints boats " + repeated(i % 9 == 0 ? "with" : "with sails", i % 7) + "\n").c_str();
        }
        const QString grammar = SOURCE_DIR "/sample_grammars/attachment.pcfg";
        const QStringList call{"parse", grammar, "--input-file", "-", "--jobs", "1", "--count"};
        const QStringList sharding{"--will-cite",
                                   "--pipe",
                                   "--keep-order",
                                   "-N",
                                   "30",
                                   "--quote",
                                   QCoreApplication::applicationDirPath() + "/chartwright"};
        const ProgramRun whole = chartwrightWith(call, input);
        QCOMPARE(whole.out.count("# she"), 200);
        QCOMPARE(runProgram("parallel", sharding + call, input).out, whole.out);
    }

    // `script` gives the program a terminal. The input comes slowly, for a quick corpus shows no progress.
    void progressShowsOnATerminalOnly() {
        const QString call = "(echo she paints boats; sleep 1.5; echo she paints sails) | '" +
                             QCoreApplication::applicationDirPath() +
                             "/chartwright' parse '" SOURCE_DIR
                             "/sample_grammars/attachment.pcfg' --input-file - >/dev/null";
        QVERIFY(
            runProgram("script", {"--quiet", "--command", call, "/dev/null"}).out.contains("\r2 inputs, "));
        QCOMPARE(runProgram("sh", {"-c", call}).err, "");
    }

    void resultsKeepTheOrderOfTheInputs() {
        QByteArray input;
        for (std::size_t i = 0; i < 300; ++i) {
            input += (repeated("salt and", i * 7 % 25) + " oil\r\n\n").c_str();
        }
        const auto results = jsonLines(chartwrightWith({"parse", "sample_grammars/coordination.cfg",
                                                        "--input-file", "-", "--json", "--jobs", "3"},
                                                       input)
                                           .out);
        QCOMPARE(results.size(), 300);
        for (int i = 0; i < 300; ++i) {
            QCOMPARE(results[i]["input"].toString().count("and"), i * 7 % 25);
        }
    }

    void exitStatusAndMessage_data() {
        QTest::addColumn<QStringList>("arguments");
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* name, const QStringList& arguments, int status, const char* message) {
            QTest::newRow(name) << arguments << status << message;
        };
        row("no display", {}, 0, "(S (NP she)");
        row("version", {"--version"}, 0, "Chartwright 1.");
        row("help", {"--help"}, 0, "algorithms");
        row("help of a command", {"trace", "--help"}, 0, "Examples:");
        row("algorithms", {"algorithms", sailsGrammar}, 0, "--strategy bottom-up|top-down|left-corner");
        row("another start", {"parse", sailsGrammar, "with sails", "--start", "PP"}, 0, "(PP (P with)");
        row("unknown word", {"parse", sailsGrammar, "she paints [cats,dogs]"}, 1,
            "unknown word '[cats,dogs]'");
        row("leading dash", {"parse", "sample_grammars/arithmetic.cfg", "- x"}, 1, "no parse");
        row("empty sentence", {"parse", sailsGrammar, ""}, 1, "no parse");
        row("no file", {"parse", "nowhere.cfg", "a"}, 2, "nowhere.cfg: cannot read it");
        row("no grammar", {"parse", "CMakeLists.txt", "a"}, 2, "CMakeLists.txt:1:");
        row("wrong option", {"parse", sailsGrammar, "a", "--bogus"}, 2, "no option --bogus");
        row("wrong value", {"parse", sailsGrammar, "a", "--rules", "heap"}, 2, "one of list, trie, dfa");
        row("wrong number", {"parse", sailsGrammar, "a", "--nbest", "-1"}, 2, "whole number");
        row("wrong view", {"export", sailsGrammar, "a", "--view", "x", "-o", "x.svg"}, 2, "no view 'x'");
        row("limit", {"parse", sailsGrammar, sailsSentence, "--max-items", "5"}, 3, "--max-items");
    }
    void exitStatusAndMessage() {
        QFETCH(const QStringList, arguments);
        QFETCH(const int, status);
        QFETCH(const QString, message);
        const ProgramRun outcome = chartwrightWith(arguments);
        QVERIFY2((outcome.out + outcome.err).contains(message), qPrintable(outcome.out + outcome.err));
        QCOMPARE(outcome.status, status);
    }

    void traceHasOneLineForEachStep() {
        const auto steps = jsonLines(chartwrightWith({"trace", sailsGrammar, sailsSentence, "--json"}).out);
        QCOMPARE(steps.size() + 1, recordText(sampleText("attachment.pcfg"), sailsSentence)->end());
        QCOMPARE(steps.front()["conclusions"].toArray().size(), 5);
        QCOMPARE(chartwrightWith({"trace", sailsGrammar, sailsSentence}).out.count('\n'), steps.size());
    }

    void picturesNeedNoDisplay() {
        const QTemporaryDir folder;
        QCOMPARE(
            chartwrightWith({"--screenshot", folder.filePath("window.png"), "--size", "1280x720"}).status, 0);
        QCOMPARE(QImage(folder.filePath("window.png")).size(), QSize(1280, 720));
        QCOMPARE(chartwrightWith({"export", sailsGrammar, sailsSentence, "--view", "forest", "-o",
                                  folder.filePath("f.png")})
                     .status,
                 0);
        QVERIFY(QImage(folder.filePath("f.png")).width() > 300);
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<CommandLineTest>(argc, argv);
}
#include "command_line_test.moc"
