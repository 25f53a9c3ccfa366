// Exported files are held against the programs that will read them. A missing program is a skip.
#include "app/session/export/shell_command.h"
#include "app/window/files/export_panel.h"
#include "engine/core/text/unicode.h"
#include "engine/formats/trees/brackets.h"
#include "tests/app/support/driver.h"

#include <QClipboard>
#include <QComboBox>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QXmlStreamReader>

#include <unistd.h>

using namespace chartwright;

#define NEED(program)                                                                                        \
    if (QStandardPaths::findExecutable(program).isEmpty()) {                                                 \
        QSKIP(qPrintable(QString(program) + " is not installed"));                                           \
    }

#define VERIFY_RUNS(outcome)                                                                                 \
    do {                                                                                                     \
        const ProgramRun& ran = (outcome);                                                                   \
        QVERIFY2(ran.status == 0, qPrintable(ran.out.right(600) + ran.err.right(300)));                      \
    } while (false)

namespace {

constexpr const char* signs = "# $ % & _ ^ ~ \\ { } [ ] ( ) , = < > \" ' | -> a--b <b> &amp; \\N %1";
constexpr const char* scripts = "Grüße fiffig кошка γάτα 猫 कित्ली كتاب שלום 𐌲𐌿";

/// Any sequence of the words is an `S\NP`.
SampleRun runOnWords(const std::string& words) {
    std::string grammar = "S\\NP -> PRP$ S\\NP [0.5] | PRP$ [0.5]\n";
    for (const std::string& word : splitAtSpaces(words)) {
        grammar += "PRP$ -> " + Phrase(word, Face::word).text() + " [0.1]\n";
    }
    return {words, words, nullptr,
            recordText(grammar, words, {{"strategy", "left-corner"}, {"rules", "list"}})};
}

SampleRun sailsRun() {
    const std::string sentence = "she paints boats with sails";
    return {sentence, sentence, nullptr, recordText(sampleText("attachment.pcfg"), sentence)};
}

Exported exported(const SampleRun& run, const std::string& view, const std::string& extension,
                  const Options& options = {}, const Options& viewOptions = {}) {
    return ExportJob{run.recording, run.input, &viewNamed(view),
                     viewOptions,   options,   &formatOf("." + extension)}
        .run();
}

/// All the text of an SVG; nothing if it is not well-formed.
std::optional<QString> textOfSvg(const std::string& svg) {
    QXmlStreamReader reader(QByteArray::fromStdString(svg));
    QString text;
    while (!reader.atEnd()) {
        if (reader.readNext() == QXmlStreamReader::StartElement && reader.name() == u"text") {
            text += reader.readElementText(QXmlStreamReader::IncludeChildElements) + " ";
        }
    }
    return reader.hasError() ? std::nullopt : std::optional(text);
}

QString missingWord(const QString& text, const std::string& words) {
    for (const std::string& word : splitAtSpaces(words)) {
        if (!text.contains(QString::fromStdString(word))) {
            return QString::fromStdString(word) + " is not in: " + text.simplified();
        }
    }
    return {};
}

} // namespace

class ExportTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    /// For each extension, the files of the samples' views.
    std::map<std::string, QStringList> files_;

    QString write(const QString& name, const std::string& bytes) {
        writeFileAtomically(folder_.filePath(name).toStdString(), bytes);
        return name;
    }
    ProgramRun run(const QString& program, const QStringList& arguments) {
        return runProgram(program, arguments, {}, folder_.path());
    }
    ProgramRun compile(const QString& engine, const QString& file) {
        return run(engine, {"-interaction=nonstopmode", "-halt-on-error", file});
    }
    QString textOfPdf(const QString& file) { return run("pdftotext", {file, "-"}).out; }
    double pdfInfo(const QString& file, const QString& key) {
        return run("pdfinfo", {file}).out.section(key, 1).simplified().section(' ', 0, 0).toDouble();
    }

private slots:
    void initTestCase() {
        int number = 0;
        std::map<std::string, int> times;
        for (const SampleRun& sample : sampleRuns(1)) {
            for (const std::string& view : viewsOf(*sample.algorithm)) {
                // Most views are the same for dozens of samples.
                ++times[view];
                if (times[view] > 4 && times[view] % 4 != 0) {
                    continue;
                }
                const bool isInTimes = number % 5 < 2;
                const StepNo step =
                    number % 2 == 0 ? sample.recording->end() : sample.recording->end() * 2 / 3;
                const Options options{
                    {"step", std::to_string(step)},
                    {"dpi", "60"},
                    {"fragment", "on"},
                    {"width", isInTimes ? "acl-page" : "160"},
                    {"colours", std::array{"colour", "grey", "black-and-white"}.at(number % 3)},
                    {"trees", number % 4 < 2 ? "forest" : "tikz-qtree"}};
                const Structure structure = figureOf(view, sample.recording)->draw({step}).structure;
                const QString stem =
                    "figure" + QString::number(++number) + "-" + view.c_str() + (isInTimes ? "-times." : ".");
                // PDF, PNG and the web page are drawn by the same routine as SVG, so a part of them will do.
                std::vector<std::string> extensions{"svg", "tex", "dot"};
                if (times[view] <= 2) {
                    extensions.insert(extensions.end(), {"pdf", "png", "html"});
                }
                for (const std::string& extension : extensions) {
                    Options all = options;
                    all.set(stepsOption,
                            extension == "html" ? std::to_string(step - 2) + "-" + std::to_string(step) : "");
                    if (extension != "dot" || structure == Structure::graph || structure == Structure::tree) {
                        files_[extension] +=
                            write(stem + extension.c_str(), exported(sample, view, extension, all).bytes);
                    }
                }
            }
        }
        QVERIFY(files_["svg"].size() >= 48 && files_["dot"].size() >= 18);
    }

    void everySvgIsWellFormedAndEveryPngLoads() {
        for (const QString& file : files_["svg"]) {
            const auto text = textOfSvg(readTextFile(folder_.filePath(file).toStdString()).text);
            QVERIFY2(text && !text->isEmpty(), qPrintable(file));
        }
        for (const QString& file : files_["png"]) {
            const QImage image(folder_.filePath(file));
            QVERIFY2(!image.isNull() && image.width() <= qCeil(160 / 25.4 * 60), qPrintable(file));
        }
    }

    void everyPdfHasItsFontsEmbedded() {
        NEED("pdffonts");
        for (const QString& file : files_["pdf"]) {
            const QStringList fonts = run("pdffonts", {file}).out.split('\n', Qt::SkipEmptyParts).mid(2);
            QVERIFY2(!fonts.isEmpty() && fonts.filter(" yes yes yes ") == fonts, qPrintable(file));
        }
    }

    void dotReadsEveryGraph() {
        NEED("dot");
        const ProgramRun outcome =
            run("dot", QStringList{"-Tplain", "-Gnslimit=1", "-Gmclimit=0.1"} + files_["dot"]);
        QCOMPARE(outcome.err, "");
        QCOMPARE(outcome.out.count("\nstop\n"), files_["dot"].size());
    }

    // The host has LaTeX's default font encoding, and stops if a figure is wider than it may be.
    void everyFragmentCompilesAndFitsItsWidth() {
        NEED("pdflatex");
        std::string host = "\\documentclass{article}\\usepackage{tikz,forest,tikz-qtree,colortbl}\n"
                           "\\newcommand\\try[1]{\\setbox0\\hbox{\\input{#1}\\unskip}\n"
                           "\\ifdim\\wd0>160.1mm\\errmessage{#1 is too wide}\\fi\\shipout\\box0}\n"
                           "\\begin{document}";
        const QStringList files =
            files_["tex"] +
            QStringList{write(
                "signs.tex",
                exported(runOnWords(signs), "tree", "tex", {{"fragment", "on"}, {"width", "160"}}).bytes)};
        for (const QString& file : files) {
            host += (file.contains("-times.") ? "{\\fontfamily{ptm}\\selectfont\\try{" : "{\\try{") +
                    file.toStdString() + "}}\n";
        }
        VERIFY_RUNS(compile("pdflatex", write("host.tex", host + "\\end{document}\n")));
        NEED("pdfinfo");
        QCOMPARE(pdfInfo("host.pdf", "Pages:"), static_cast<double>(files.size()));
    }

    void everyWebPageStepsInABrowser() {
        NEED("chromium");
        std::string page = "<!DOCTYPE html><body><script>\n"
                           "function check(frame) {\n"
                           "const page = frame.contentDocument;\n"
                           "const shown = () => [...page.querySelectorAll(\"svg g, #captions p\")].filter(\n"
                           "part => frame.contentWindow.getComputedStyle(part).display !== "
                           "\"none\").map(part => part.innerHTML).join();\n"
                           "const first = shown();\n"
                           "page.querySelector(\"#next\").click();\n"
                           "const second = shown();\n"
                           "page.dispatchEvent(new KeyboardEvent(\"keydown\", {key: \"ArrowLeft\"}));\n"
                           "document.body.append(page.querySelector(\"#slider\").max === \"3\" && second !== "
                           "first && shown() === first ? \"[st\" + \"eps]\" : frame.src);\n"
                           "}</script>";
        for (const QString& file : files_["html"]) {
            page += "<iframe onload='check(this)' src='" + file.toStdString() + "'></iframe>";
        }
        QStringList arguments{"--headless",
                              "--disable-gpu",
                              "--disable-quic",
                              "--no-first-run",
                              "--disable-background-networking",
                              "--disable-component-update",
                              "--disable-sync",
                              "--allow-file-access-from-files",
                              "--user-data-dir=" + folder_.filePath("browser"),
                              "--dump-dom",
                              folder_.filePath(write("all.html", page))};
        if (geteuid() == 0) {
            arguments.prepend("--no-sandbox");
        }
        QCOMPARE(run("chromium", arguments).out.count("[steps]"), files_["html"].size());
    }

    void awkwardWordsComeBackOut_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("words");
        QTest::addColumn<QString>("engine");
        QTest::newRow("signs") << "" << signs << "pdflatex";
        QTest::newRow("scripts") << "" << scripts << "lualatex";
        QTest::newRow("special tokens")
            << "special-tokens.cfg" << "# | -> $ % & _ ^ ~ \\ { } [ ] ( ) , = < > \" '" << "pdflatex";
        QTest::newRow("unicode") << "unicode.cfg" << "बिल्ली ו قطة ו 猫 ו 𐌰𐌹 βλέπει Bär" << "lualatex";
    }
    void awkwardWordsComeBackOut() {
        QFETCH(const QString, file);
        QFETCH(const QString, words);
        QFETCH(const QString, engine);
        SampleRun sample = runOnWords(words.toStdString());
        std::string wanted = sample.input + " S\\NP PRP$";
        if (!file.isEmpty()) {
            const QString path =
                qEnvironmentVariable("CHARTWRIGHT_DATA", SOURCE_DIR "/../shared/data") + "/pitfalls/" + file;
            if (!QFile::exists(path)) {
                QSKIP("CHARTWRIGHT_DATA does not have this grammar");
            }
            sample.recording = recordText(readTextFile(path.toStdString()).text, sample.input,
                                          {{"strategy", "left-corner"}});
            wanted = sample.input;
        }
        const std::array views{"tree", "forest", "table", "chart"};
        for (const char* view : views) {
            QCOMPARE(missingWord(textOfSvg(exported(sample, view, "svg").bytes).value_or(""), wanted), "");
        }
        NEED("dot");
        write("words.dot", exported(sample, "forest", "dot").bytes);
        QCOMPARE(
            missingWord(textOfSvg(run("dot", {"-Tsvg", "words.dot"}).out.toStdString()).value_or(""), wanted),
            "");

        NEED("pdftotext");
        if (engine != "pdflatex" && !run("fc-list", {}).out.contains("Noto Sans Gothic")) {
            QSKIP("the Noto fonts are not installed");
        }
        for (const char* view : views) {
            QCOMPARE(missingWord(textOfPdf(write("words.pdf", exported(sample, view, "pdf").bytes)), wanted),
                     "");
        }
        NEED(engine);
        // A tree, a picture and a table are written in different ways.
        for (const char* view : std::span(views).subspan(file.isEmpty() ? 0 : 1, file.isEmpty() ? 3 : 1)) {
            const Exported tex = exported(sample, view, "tex");
            QCOMPARE(tex.bytes.find("% Compile with lualatex or xelatex") != std::string::npos,
                     engine != "pdflatex");
            QCOMPARE(tex.warnings.size(), engine == "pdflatex" ? 0U : 1U);
            const ProgramRun outcome = compile(engine, write("set.tex", tex.bytes));
            VERIFY_RUNS(outcome);
            QVERIFY(!outcome.out.contains("Missing character"));
            QCOMPARE(missingWord(textOfPdf("set.pdf"), wanted), "");
        }
    }

    void aFigureKeepsNoRoomForLaterSteps() {
        const auto heightAt = [](const char* step) {
            const Exported png = exported(sailsRun(), "chart", "png", {{"step", step}});
            return QImage::fromData(QByteArray::fromStdString(png.bytes)).height();
        };
        QVERIFY(heightAt("2") > 0 && heightAt("2") < heightAt("60") / 2);
    }

    void aRangeOfStepsGivesAPageForEach() {
        NEED("pdfinfo");
        QCOMPARE(pdfInfo(write("steps.pdf", exported(sailsRun(), "chart", "pdf", {{"steps", "11-17"}}).bytes),
                         "Pages:"),
                 7.0);
        NEED("pdflatex");
        const std::string frame = exported(sailsRun(), "table", "tex", {{"steps", "31-36"}}).bytes;
        QVERIFY(frame.find("\\only<") != std::string::npos);
        const ProgramRun outcome = compile("pdflatex", write("slides.tex", frame));
        VERIFY_RUNS(outcome);
        QVERIFY(!outcome.out.contains("Overfull"));
        QCOMPARE(pdfInfo("slides.pdf", "Pages:"), 6.0);
    }

    void adviceIsGivenOnlyIfItHelpsAndThenHolds() {
        QVERIFY(exported(sailsRun(), "forest", "pdf", {{"width", "acl"}}).warnings.empty());
        const Exported narrow = exported(sailsRun(), "forest", "pdf", {{"width", "12"}});
        const std::string warning = narrow.warnings.back();
        QVERIFY2(warning.ends_with("folded away; --width 160 makes it whole at 10 pt"), warning.c_str());
        const std::string small = exported(sailsRun(), "tree", "pdf", {{"font-size", "5"}}).warnings.at(0);
        QCOMPARE(small, "the lettering is 5 pt, below 7 pt");
        NEED("pdfinfo");
        QVERIFY(near(pdfInfo(write("narrow.pdf", narrow.bytes), "Page size:"), 12 / 25.4 * 72, 0.005));
    }

    void printHasASerifAndSlidesASans() {
        const auto has = [](const Exported& file, const char* text) {
            return file.bytes.find(text) != std::string::npos;
        };
        QVERIFY(has(exported(sailsRun(), "tree", "svg"), "'Liberation Serif', 'Times New Roman'"));
        QVERIFY(has(exported(sailsRun(), "tree", "svg", {{"width", "slide"}}), "'DejaVu Sans'"));
        QVERIFY(
            has(exported(sailsRun(), "tree", "svg"),
                "<desc>A tree for “she paints boats with sails”, with the root S over NP and VP.</desc>"));
        for (const QString& file : files_["tex"]) {
            const QString tex = QString::fromStdString(readFile(folder_.filePath(file).toStdString()));
            QVERIFY2(!tex.contains("\\scalebox") && !tex.contains("\\resizebox"), qPrintable(file));
        }
        NEED("pdfinfo");
        QVERIFY(run("pdfinfo", {write("told.pdf", exported(sailsRun(), "chart", "pdf").bytes)})
                    .out.contains("which has 2 parses."));
    }

    void whatIsTooLargeSaysHowToNarrowIt() {
        const SampleRun many{"", "", nullptr, recordText("S -> S S | 'a'", repeated("a", 12))};
        QVERIFY(exported(many, "forest", "svg").bytes.find("rivals are not shown") != std::string::npos);
        QVERIFY(exported(many, "forest", "svg", {}, {{"style", "and-or"}})
                    .warnings.at(0)
                    .find("--best 3 makes it whole") != std::string::npos);
        QVERIFY(exported(many, "forest", "svg", {}, {{"style", "and-or"}, {"best", "3"}}).warnings.empty());
        const SampleRun deep{"", "", nullptr, recordText("S -> S 'a' | 'b'", "b " + repeated("a", 900))};
        QVERIFY_THROWS_EXCEPTION(Error, exported(deep, "tree", "tex"));
    }

    void theAuthorChoosesWhatIsShown() {
        const auto shows = [](const Options& options, const char* text, const char* view = "forest") {
            return nodeWithText(figureOf(view, sailsRun().recording, options)->draw({never}), text) !=
                   nullptr;
        };
        QVERIFY(shows({}, "NP[2,5]") && shows({}, "'she'") && !shows({}, "PP → P • NP") &&
                !shows({}, "PP[3,5] 0.06"));
        QVERIFY(!shows({{"best", "1"}}, "NP[2,5]") && shows({{"best", "2"}}, "NP[2,5]"));
        QVERIFY(!shows({{"posterior", "0.41"}}, "NP[2,5]") && shows({{"posterior", "0.39"}}, "NP[2,5]"));
        QVERIFY(shows({{"dotted", "on"}}, "PP → P • NP[3,4]") && shows({{"weights", "on"}}, "PP[3,5] 0.06"));
        QVERIFY(!shows({{"spans", "off"}}, "PP[") && shows({{"spans", "off"}}, "PP"));
        for (const char* view : {"forest", "tree"}) {
            QVERIFY(!shows({{"root", "[1,5]"}}, "'she'", view) && shows({{"root", "[1,5]"}}, "VP", view));
            QVERIFY(!shows({{"collapse", "PP"}, {"spans", "on"}}, "P[3,4]", view) &&
                    shows({{"collapse", "PP"}}, "'with", view));
        }
        const Diagram lit =
            figureOf("forest", sailsRun().recording, {{"highlight", "NP[2,5],V"}})->draw({never});
        QCOMPARE(std::ranges::count_if(lit.nodes,
                                       [](const Node& node) { return node.look.accent == Accent::current; }),
                 2);
        QVERIFY_THROWS_EXCEPTION(Error, shows({{"root", "XP"}}, ""));
    }

    void theForestAsJsonHasAllTheParses() {
        const QJsonObject forest =
            QJsonDocument::fromJson(exported(sailsRun(), "forest", "json").bytes.c_str()).object();
        std::vector<double> sums;
        for (const auto item : forest["items"].toArray()) {
            double sum = 0;
            for (const auto arc : item.toObject()["arcs"].toArray()) {
                double product = std::exp(arc.toObject()["logweight"].toDouble());
                for (const auto tail : arc.toObject()["tails"].toArray()) {
                    product *= sums.at(static_cast<std::size_t>(tail.toInt()));
                }
                sum += product;
            }
            sums.push_back(sum);
        }
        QVERIFY(near(1e4 * sums.at(static_cast<std::size_t>(forest["goals"][0]["item"].toInt())),
                     1e4 * 0.2 * 0.7 * 0.8 * 0.15 * 0.6 * 0.1 * 0.5));
    }

    void bracketsReadBack() {
        const SampleRun sample = runOnWords("( ) \\ \\( a)b");
        const Tree original = sample.recording->run().treeOf(*sample.recording->derivation(0));
        const Tree back = readBrackets(exported(sample, "tree", "txt", {{"brackets", "backslash"}}).bytes);
        QVERIFY(std::ranges::equal(back.nodes, original.nodes, [](const Tree::Node& a, const Tree::Node& b) {
            return a.label == b.label && a.isWord == b.isWord && a.children == b.children;
        }));
        QCOMPARE(exported(runOnWords("( )"), "tree", "txt").bytes,
                 "(S\\NP (PRP$ -LRB-) (S\\NP (PRP$ -RRB-)))\n");
        for (const char* broken : {"", "a", "(S", "(S a))", "(S) (T)"}) {
            QVERIFY_THROWS_EXCEPTION(SyntaxError, readBrackets(broken));
        }
    }

    void theSameInputGivesTheSameBytesAndAFailureKeepsTheOldFile() {
        const QString grammar = SOURCE_DIR "/sample_grammars/cycle.pcfg";
        const QStringList command{"export", grammar, "fish fish fish", "--view", "hypergraph", "-o"};
        for (const QString extension : {".svg", ".dot", ".tex", ".pdf"}) {
            VERIFY_RUNS(run("chartwright", command + QStringList{"one" + extension}));
            VERIFY_RUNS(run("chartwright", command + QStringList{"two" + extension}));
            VERIFY_RUNS(run("cmp", {"one" + extension, "two" + extension}));
        }
        // The limit on the size of files stands in for a full disk.
        const QString program = QCoreApplication::applicationDirPath() + "/chartwright";
        const ProgramRun full =
            run("sh", QStringList{"-c", "trap \"\" XFSZ; ulimit -f 1; exec \"$0\" \"$@\"", program} +
                          command + QStringList{"one.svg", "--no-spans"});
        QVERIFY2(full.status == 2 && full.err.contains("one.svg: cannot write it"), qPrintable(full.err));
        VERIFY_RUNS(run("cmp", {"one.svg", "two.svg"}));
    }

    void theFigurePageSavesWhatItsCommandMakes() {
        Driver driver({.grammarPath = SOURCE_DIR "/sample_grammars/attachment.pcfg", .step = 60});
        driver.click(Place::result, "V[1,2]");
        driver.press(Qt::Key_E, Qt::ControlModifier);
        auto& panel = driver.find<ExportPanel>();
        QVERIFY(panel.isVisible() && !driver.window().pane(Place::result)->isVisible());
        const auto enter = [&](const char* field, const char* text) {
            panel.findChild<QLineEdit*>(field)->selectAll();
            QTest::keyClicks(panel.findChild<QLineEdit*>(field), text);
            QTest::keyClick(panel.findChild<QLineEdit*>(field), Qt::Key_Return);
            driver.settle();
        };
        QTest::keyClicks(panel.findChild<QComboBox*>("format"), "S");
        enter("width", "12");
        const QString warning = panel.findChild<QLabel*>("note")->text();
        QVERIFY2(warning.contains("“Width” 160 gives 10 pt") && !warning.contains("--"), qPrintable(warning));
        QTest::keyClick(panel.findChild<QComboBox*>("preset"), Qt::Key_Down);
        panel.findChild<QComboBox*>("style")->setCurrentText("hypergraph");
        enter("collapse", "PP[3,5]");
        enter("height", "120");
        panel.findChild<QAction*>("As LaTeX")->trigger();
        driver.settle();
        const QString copied = QApplication::clipboard()->text();
        driver.answerNextFileDialog(folder_.filePath("it's saved.svg"));
        QTest::mouseClick(panel.findChild<QPushButton*>("Save"), Qt::LeftButton);
        driver.settle();
        const QString command = panel.findChild<QPlainTextEdit*>("command")->toPlainText();
        QVERIFY2(warning.contains("below 7 pt"), qPrintable(warning));
        QVERIFY(copied.contains("\\begin{tikzpicture}") && !copied.contains("\\documentclass"));
        QVERIFY2(command.contains("--style hypergraph") &&
                     command.contains("--width acl --height 120 --step 60 --select"),
                 qPrintable(command));
        QVERIFY(QFile::rename(folder_.filePath("it's saved.svg"), folder_.filePath("dialog.svg")));
        VERIFY_RUNS(runProgram("sh",
                               {"-c", shellCommand({QCoreApplication::applicationDirPath()}) + "/" + command},
                               {}, QDir::currentPath()));
        VERIFY_RUNS(run("cmp", {"dialog.svg", "it's saved.svg"}));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<ExportTest>(argc, argv);
}
#include "export_test.moc"
