// What the program says when it meets a limit, or the system fails it.
#include "tests/app/support/driver.h"

#include <QRegularExpression>

using namespace chartwright;

class LimitsTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;

    /// In bash, in the scratch folder, with `cw` for the program.
    ProgramRun shell(const QString& script) const {
        return runProgram("bash",
                          {"-c", "cw() { \"$0\" \"$@\"; }; set -o pipefail; " + script,
                           QCoreApplication::applicationDirPath() + "/chartwright"},
                          {}, folder_.path());
    }

    static std::string nested(const char* open, const char* close, std::size_t depth, const char* core) {
        return repeated(open, depth) + core + repeated(close, depth);
    }

private slots:
    void initTestCase() {
        folder_.write("g.cfg", "S -> S S | 'a'\n");
        folder_.write("long.txt", repeated("a", 1500));
        folder_.write("longer.txt", repeated("a", 1'000'001));
    }

    void aRefusalNamesItsOption_data() {
        QTest::addColumn<QString>("script");
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* script, int status, const char* message) {
            QTest::newRow(script) << script << status << message;
        };
        row("truncate -s 5G big.cfg; cw parse big.cfg a", 3,
            "big.cfg: .* 256 MB; raise it with --max-file-size");
        row("truncate -s 33M big.cfg; cw big.cfg a --screenshot w.png", 3,
            "32 MB; raise it with --max-file-size");
        row("cw parse /dev/zero a --max-file-size 1", 3, "1 MB; raise it with --max-file-size");
        row("head -c 3M /dev/zero | gzip >g.gz; cw check g.gz --max-file-size 2", 3,
            "unpacks to .* --max-file-size");
        row("cw parse g.cfg --input-file /dev/zero --max-file-size 1", 3, "a line .* --max-file-size");
        row("cw parse g.cfg --input-file longer.txt", 3, "1,000,001 words, .* --max-words");
        row("cw trace g.cfg 'a a a' --max-words 2", 3, "3 words, .* --max-words");
        row("cw parse g.cfg --input-file long.txt --algorithm earley --max-items 500", 3,
            "500 items; raise it with --max-items");
        row("cw parse g.cfg --input-file long.txt --algorithm earley --count --max-arcs 500", 3,
            "500 arcs; raise it with --max-arcs");
        row("cw parse g.cfg --input-file long.txt --algorithm knuth --timeout 0.1", 3,
            "raise it with --timeout");
#ifndef CHARTWRIGHT_SANITIZED
        row("cw parse g.cfg --input-file long.txt --algorithm earley --count --max-memory 100", 3,
            "100 MB.* --max-memory");
        row("ulimit -v 600000; cw parse g.cfg --input-file long.txt --algorithm earley --count", 3,
            "292 MB.* --max-memory");
#endif
        row("cw check g.cfg --max-depth 100000", 2, "--max-depth can be 4000 at most");
        row("cw parse g.cfg a --encoding latin-99", 2, "there is no encoding 'latin-99'");
        row("cw convert g.cfg -o ./g.cfg", 2, "own file");
        row("cw parse g.cfg a >/dev/full", 2, "cannot write the output: No space left");
        row("cw --help >/dev/full", 2, "cannot write the output: No space left");
        row("cw export g.cfg a -o no/such/a.svg", 2, "no/such/a.svg: cannot write it: No such file");
        row("yes a | cw parse g.cfg --input-file - | head -1; exit ${PIPESTATUS[1]}", 2,
            "cannot write the output: Broken pipe");
    }

    void aRefusalNamesItsOption() {
        QFETCH(QString, script);
        QFETCH(int, status);
        QFETCH(QString, message);
        const ProgramRun outcome = shell(script);
        QVERIFY2((outcome.out + outcome.err).contains(QRegularExpression(message)),
                 qPrintable(outcome.out.left(300) + outcome.err));
        QCOMPARE(outcome.status, status);
    }

    void theInputAfterOneThatFilledTheMemoryIsParsed() {
#ifdef CHARTWRIGHT_SANITIZED
        QSKIP("a sanitizer keeps freed memory");
#endif
        folder_.write("two.txt", repeated("a", 1500) + "\n" + repeated("a", 90));
        const ProgramRun outcome =
            shell("cw parse g.cfg --input-file two.txt --algorithm earley --count --max-memory 100 --jobs 1");
        QCOMPARE(outcome.out.count("--max-memory"), 1);
        QCOMPARE(outcome.out.count("derivations: "), 1);
    }

    void theDeepestNestingThatCanBeAllowedFitsTheStack_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("text");
        const std::size_t depth = ProcessLimits::mostDepth - 10;
        const auto row = [](const char* name, const std::string& text) {
            QTest::newRow(name) << name << QString::fromStdString(text);
        };
        row("g.fcfg", "S" + nested("[F=", "]", depth, "x") + " -> 'a'");
        row("sem.fcfg", "S[SEM=<" + nested("succ(", ")", depth, "zero") + ">] -> 'a'");
        row("g.dcg", "s(" + nested("f(", ")", depth, "x") + ") --> [a].");
        row("groups.dcg", "s --> " + nested("(", ")", depth, "[a]") + ".");
        row("g.ebnf", "s = " + nested("(", ")", depth, " 'a' ") + ";");
        row("g.mrg", nested("(S", ")", depth, " a"));
        row("g.tag", "tree t: " + nested("S @NA {", "}", depth, "V+") + " word a: t");
    }

    void theDeepestNestingThatCanBeAllowedFitsTheStack() {
        QFETCH(QString, name);
        QFETCH(QString, text);
        folder_.write(name, text.toStdString());
        const ProgramRun refused = shell("cw parse " + name + " a");
        QVERIFY2(refused.err.contains("1,000 levels deep; raise the limit with --max-depth"),
                 qPrintable(refused.err.left(300)));
        const ProgramRun allowed = shell("cw parse " + name + " a --max-depth 4000");
        QVERIFY2(allowed.status == 0, qPrintable(allowed.out.left(300) + allowed.err.left(300)));
    }

    void aWriteThatRunsOutOfRoomKeepsTheOldFile() {
        folder_.write("old.svg", "old");
        const ProgramRun outcome = shell("ulimit -f 1; cw export g.cfg 'a a a a' -o old.svg");
        QCOMPARE(outcome.status, 2);
        QVERIFY(outcome.err.contains("old.svg: cannot write it: File too large"));
        QCOMPARE(shell("cat old.svg; ls -A | grep -c '^.chartwright'").out, "old0\n");
    }

    void theCommandsThatDrawNothingNeedNeitherQtNorTheWindowProgram() {
        QCOMPARE(shell("ldd \"$0\" | grep -c Qt").out, "0\n");
        QCOMPARE(shell("mkdir alone; cp \"$0\" alone; alone/chartwright parse g.cfg a").status, 0);
        const ProgramRun outcome = shell("alone/chartwright export g.cfg a -o alone.svg");
        QCOMPARE(outcome.status, 2);
        QVERIFY2(outcome.err.contains("chartwright-window, which draws: No such file"),
                 qPrintable(outcome.err));
    }

    void aKilledLayoutIsReportedAndKeepsTheOldFile() {
        folder_.write("old.svg", "old");
        folder_.write("chartwright-layout", "#!/bin/sh\nkill -KILL $$\n");
        const ProgramRun outcome =
            shell("chmod +x chartwright-layout; cp \"$0\" \"$0-window\" .; ./chartwright export g.cfg a "
                  "--view lr-automaton -o old.svg");
        QCOMPARE(outcome.status, 2);
        QVERIFY2(outcome.err.contains("was killed or crashed"), qPrintable(outcome.err));
        QCOMPARE(shell("cat old.svg").out, "old");
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<LimitsTest>(argc, argv);
}
#include "limits_test.moc"
