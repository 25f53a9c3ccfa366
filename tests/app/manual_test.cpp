// The manual's commands, links and options are real, and so is what is installed.
#include "app/cli/drawing/drawing_commands.h"
#include "tests/app/support/driver.h"

#include <QDir>
#include <QRegularExpression>
#include <QStandardPaths>

using namespace chartwright;

namespace {

QStringList pages() {
    QStringList paths{SOURCE_DIR "/README.md"};
    for (const QFileInfo& file : QDir(SOURCE_DIR "/docs").entryInfoList({"*.md"})) {
        paths += file.filePath();
    }
    return paths;
}

QString contentOf(const QString& path) {
    return QString::fromStdString(readFile(path.toStdString()));
}

QStringList allMatches(const QString& text, const QString& pattern) {
    QStringList found;
    for (const auto& match :
         QRegularExpression(pattern, QRegularExpression::MultilineOption).globalMatch(text)) {
        found += match.captured(1);
    }
    return found;
}

QStringList anchorsOf(const QString& page) {
    QStringList anchors;
    for (const QString& heading : allMatches(contentOf(page), "^#+ (.*)")) {
        anchors += heading.toLower()
                       .remove(QRegularExpression("[^\\w -]", QRegularExpression::UseUnicodePropertiesOption))
                       .replace(' ', '-');
    }
    return anchors;
}

} // namespace

class ManualTest : public QObject {
    Q_OBJECT

private slots:
    /// After `$ ` the lines that follow are the output.
    void theCommandsRun() {
        const ScratchFolder folder;
        for (const char* name : {"sample_grammars", "resources", "docs"}) {
            QFile::link(SOURCE_DIR "/" + QString(name), folder.filePath(name));
        }
        const QRegularExpression command(
            "^    (\\$ )?(?:chartwright|\\./run(?= parse| export)) ?((?:.*\\\\\n)*.*)\n((?:    (?!\\$ "
            ").*\n)*?)(?=\n|    \\$ |    chartwright|    \\./run|\\z)",
            QRegularExpression::MultilineOption);
        const std::vector<Command> all = allCommands();
        int count = 0;
        for (const QString& page : pages()) {
            for (const auto& match : command.globalMatch(contentOf(page))) {
                const QString arguments = match.captured(2);
                const std::string first = arguments.section(' ', 0, 0).toStdString();
                const bool opensWindow = first.empty() || std::ranges::count(all, first, &Command::name) == 0;
                const ProgramRun outcome = runProgram(
                    "bash",
                    {"-c", "\"$0\" " + QString(opensWindow ? "--screenshot window.png " : "") + arguments,
                     QCoreApplication::applicationDirPath() + "/chartwright"},
                    {}, folder.path());
                QVERIFY2(outcome.status == 0 || (outcome.status == 1 && first == "explain"),
                         qPrintable(arguments + "\n" + outcome.err));
                if (match.hasCaptured(1)) {
                    QCOMPARE(outcome.out, match.captured(3).remove(QRegularExpression(
                                              "^    ", QRegularExpression::MultilineOption)));
                }
                ++count;
            }
            QCOMPARE(allMatches(contentOf(page), "^    (?:\\$ )?(chartwright|\\./run parse|\\./run export)")
                         .size(),
                     std::ranges::distance(allMatches(contentOf(page), command.pattern())));
        }
        QVERIFY(count >= 30);
    }

    void theLinksLeadSomewhere() {
        for (const QString& page : pages()) {
            for (const QString& link : allMatches(contentOf(page), "\\]\\(([\\w./#-]*[.#][\\w#-]+)\\)")) {
                const QString file =
                    link.startsWith('#') ? page : QFileInfo(page).dir().filePath(link.section('#', 0, 0));
                QVERIFY2(QFileInfo::exists(file) &&
                             (!link.contains('#') || anchorsOf(file).contains(link.section('#', 1))),
                         qPrintable(page + ": " + link));
            }
        }
    }

    void theOptionsExist() {
        QStringList known{"help", "version"};
        for (const Command& command : allCommands()) {
            for (const OptionSpec& spec : allOptionsOf(command)) {
                known << QString::fromStdString(spec.name) << QString::fromStdString("no-" + spec.name);
            }
        }
        for (const QString& page : pages()) {
            for (const QString& option : allMatches(contentOf(page), "`--([a-z][a-z-]*)[ `]")) {
                QVERIFY2(known.contains(option), qPrintable(page + ": --" + option));
            }
        }
    }

    void whatIsInstalledWorksByItself() {
#ifdef CHARTWRIGHT_SANITIZED
        QSKIP("other programs cannot link a library with sanitizers");
#endif
        const ScratchFolder folder;
        const auto run = [&](const QString& program, const QStringList& arguments) {
            const ProgramRun outcome = runProgram(program, arguments, {}, folder.path());
            return outcome.status == 0
                       ? outcome.out
                       : throw Error((program + ": " + outcome.out + outcome.err).toStdString());
        };
        const QString prefix = folder.filePath("my prefix");
        const QString share = prefix + "/share/";
        run("cmake", {"--install", QCoreApplication::applicationDirPath() + "/..", "--prefix", prefix});

        // This view needs the layout process.
        const QStringList job{share + "chartwright/sample_grammars/attachment.pcfg",
                              "she paints boats with sails"};
        run(prefix + "/bin/chartwright", QStringList{"export", "--view", "hypergraph", "-o", "a.svg"} + job);
        QVERIFY(contentOf(folder.filePath("a.svg")).contains("sails"));
        QVERIFY(QFile::link(prefix + "/bin/chartwright", folder.filePath("link")));
        run(folder.filePath("link"), QStringList{"export", "--view", "hypergraph", "-o", "b.svg"} + job);
        QCOMPARE(contentOf(folder.filePath("b.svg")), contentOf(folder.filePath("a.svg")));

        run("cmake", {"-S", share + "chartwright/examples/stepper", "-B", "stepper", "-G",
                      QStandardPaths::findExecutable("ninja").isEmpty() ? "Unix Makefiles" : "Ninja",
                      "-DCMAKE_PREFIX_PATH=" + prefix});
        run("cmake", {"--build", "stepper"});
        const auto stepsIn = [](const QString& text) {
            return allMatches(text, "^(\\d+\t[^\t\n]*\t[^\t\n]*)");
        };
        for (const char* algorithm : {"knuth", "earley", "glr", "cs", "irtg-sibling", "lpda"}) {
            const QString stepped = run(folder.filePath("stepper/stepper"), job + QStringList{algorithm});
            const QString traced = run("chartwright", QStringList{"trace", "--algorithm", algorithm} + job);
            QVERIFY(stepsIn(stepped).size() > 10);
            QCOMPARE(stepsIn(stepped), stepsIn(traced));
            QCOMPARE(stepped.count("\t(S (NP she)"), 2);
        }
        const ProgramRun refused =
            runProgram(folder.filePath("stepper/stepper"), {folder.write("bad.cfg", "S"), "a"});
        QVERIFY2(refused.status == 2 && refused.err.contains("bad.cfg:1:2: error"), qPrintable(refused.err));

        const auto completed = [&](const QString& words) {
            return run("bash", {"-c",
                                "source \"$0\"; COMP_WORDS=(chartwright " + words +
                                    "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
                                    "_chartwright chartwright \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; "
                                    "echo \"${COMPREPLY[*]}\"",
                                share + "bash-completion/completions/chartwright"})
                .trimmed();
        };
        QCOMPARE(completed("ex"), "export explain");
        QCOMPARE(completed("parse --nb"), "--nbest");
        QCOMPARE(completed("trace --algorithm e"), "earley");
        QCOMPARE(completed("check ba"), "bad.cfg");
        QVERIFY(run("zcat", {share + "man/man1/chartwright.1.gz"}).contains(".B \\-\\-max\\-memory N"));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<ManualTest>(argc, argv);
}
#include "manual_test.moc"
