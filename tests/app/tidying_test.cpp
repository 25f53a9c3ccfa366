// Figures that are tidied by hand, kept in a workspace, and made again on the command line.
#include "app/window/files/export_panel.h"
#include "app/window/files/tidy_canvas.h"
#include "engine/formats/text/text_file.h"
#include "tests/app/support/driver.h"
#include "widgets/panels/editor/grammar_editor.h"

#include <QAbstractItemView>
#include <QClipboard>
#include <QComboBox>
#include <QInputDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QMimeData>
#include <QPushButton>

#include <random>

using namespace chartwright;

namespace {

constexpr const char* sails = "she paints boats with sails";

ExportJob jobOf(const std::string& view, std::vector<Edit> edits, const Options& options = {},
                const std::string& grammar = sampleText("attachment.pcfg"), const char* extension = ".svg") {
    return {recordText(grammar, sails),
            sails,
            &viewNamed(view),
            view == "tree" ? Options{{"spans", "on"}} : Options(),
            options,
            &formatOf(extension),
            std::move(edits)};
}

Proof proofOf(const ExportJob& job) {
    Typesetter type = job.typesetter();
    return job.layOut(type, {}, true);
}

const Node& nodeNamed(const Proof& proof, const std::string& name) {
    const auto place = std::ranges::find(proof.names.nodes, name) - proof.names.nodes.begin();
    return proof.sheet.diagram().nodes.at(static_cast<std::size_t>(place));
}

std::string strayLine(const Diagram& diagram) {
    for (const Link& link : diagram.links) {
        if (!link.hidden && (!grown(diagram.nodes[link.from].box, 2).contains(link.curve.front()) ||
                             !grown(diagram.nodes[link.to].box, 2).contains(link.curve.back()))) {
            return textOf(diagram.nodes[link.from]) + " to " + textOf(diagram.nodes[link.to]);
        }
    }
    return {};
}

/// The author's hands.
class Author {
public:
    explicit Author(const Opening& opening) : driver(opening), canvas(driver.find<TidyCanvas>()) {}

    const Node* node(const std::string& text) const { return nodeWithText(canvas.diagram(), text); }
    void drag(QPointF from, QPoint by) {
        const QPoint start = canvas.toWidget(from);
        QTest::mousePress(&canvas, Qt::LeftButton, {}, start);
        QMouseEvent move(QEvent::MouseMove, start + by, canvas.mapToGlobal(start + by), Qt::NoButton,
                         Qt::LeftButton, {});
        QApplication::sendEvent(&canvas, &move);
        QTest::mouseRelease(&canvas, Qt::LeftButton, {}, start + by);
        driver.settle();
    }
    void click(const std::string& text, const char* entry, const QString& typed = {}) {
        if (node(text) == nullptr) {
            throw Error("nothing shows " + text);
        }
        QTest::mouseClick(&canvas, Qt::LeftButton, {}, canvas.toWidget(node(text)->box.center()));
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        QTest::mouseClick(menu, Qt::LeftButton, {},
                          menu->actionGeometry(menu->findChild<QAction*>(entry)).center());
        driver.settle();
        if (!typed.isEmpty()) {
            driver.type(typed);
            QTest::keyClick(driver.window().focusWidget(), Qt::Key_Return);
            driver.settle();
        }
    }
    void keepAs(const QString& name) {
        driver.onNextDialog([name](QWidget& dialog) {
            QTest::keyClicks(dialog.findChild<QLineEdit*>(), name);
            QTest::keyClick(&dialog, Qt::Key_Return);
        });
        driver.choose("Keep as…");
    }
    void pick(const char* list, const QString& text) {
        auto& box = driver.find<QComboBox>(list);
        box.showPopup();
        box.view()->setCurrentIndex(box.model()->index(box.findText(text, Qt::MatchStartsWith), 0));
        QTest::keyClick(box.view(), Qt::Key_Return);
        driver.window().activateWindow();
        driver.settle();
    }
    void saveFile(const QString& path) {
        driver.answerNextFileDialog(path);
        QTest::mouseClick(&driver.find<QPushButton>("Save"), Qt::LeftButton);
        driver.settle();
    }

    Driver driver;
    TidyCanvas& canvas;
};

std::string bytesOf(const QString& path) {
    return readFile(path.toStdString());
}

} // namespace

class TidyingTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;

    ProgramRun run(const QStringList& arguments) {
        return runProgram("chartwright", arguments, {}, folder_.path());
    }

private slots:
    void linesFollowANodeAndBendInTheMiddle() {
        const Proof plain = proofOf(jobOf("forest", {}));
        const std::string line = plain.names.links.front();
        const Proof tidy =
            proofOf(jobOf("forest", {{Edit::move, "PP[3,5]", {}, 30, -8}, {Edit::bend, line, {}, -12, 0}}));
        QCOMPARE(nodeNamed(tidy, "PP[3,5]").box, nodeNamed(plain, "PP[3,5]").box.translated(30, -8));
        QCOMPARE(strayLine(tidy.sheet.diagram()), "");
        const auto middleOf = [](const Proof& proof) {
            const Curve& curve = proof.sheet.diagram().links.front().curve;
            return (curve[0] + 3 * curve[1] + 3 * curve[2] + curve[3]) / 8;
        };
        QCOMPARE(plain.sheet.diagram().links.front().curve.size(), 4U);
        QCOMPARE(middleOf(tidy), middleOf(plain) + QPointF(-12, 0));
    }

    void editsOutliveTheWidthTheStepAndTheGrammar() {
        const std::vector<Edit> edits{{Edit::rename, "V[1,2]", "a verb with a long name"},
                                      {Edit::accent, "NP[2,5]"},
                                      {Edit::note, "PP[3,5]", "shared"}};
        for (const char* width : {"100", "160"}) {
            const Proof proof = proofOf(jobOf("forest", edits, {{"width", width}}));
            QVERIFY(proof.unusedEdits.empty() &&
                    textOf(nodeNamed(proof, "V[1,2]")).starts_with(edits[0].text));
            QCOMPARE(overlappingLabels(proof.sheet.diagram()) + linkThroughLabel(proof.sheet.diagram()), "");
        }
        const Proof early = proofOf(jobOf("chart", edits, {{"step", "30"}}));
        QVERIFY(std::ranges::count(early.unusedEdits, edits[0]) == 0 &&
                std::ranges::count(early.unusedEdits, edits[1]) == 1);

        const ExportJob other = jobOf(
            "forest", edits, {},
            "X -> NP VP\nVP -> V NP PP\nPP -> 'with' NP\nV -> 'paints'\nNP -> 'she' | 'boats' | 'sails'");
        QVERIFY(proofOf(other).unusedEdits == std::vector{edits[1]});
        QCOMPARE(other.run().warnings.at(0), "these edits no longer apply: accent NP[2,5]");
    }

    void aWordCanBeRenamedToItsOwnBeginning() {
        for (const char* view : {"chart", "table", "forest", "tree"}) {
            const Proof proof = proofOf(jobOf(view, {{Edit::rename, "'paints'[1,2]", "paint"}}));
            QVERIFY2(textOf(nodeNamed(proof, "'paints'[1,2]")).starts_with("'paint'"), view);
        }
    }

    void aHiddenNodeOfATreeHandsOnItsChildren() {
        const Proof proof = proofOf(jobOf("tree", {{Edit::hide, "PP[3,5]"}}));
        const Diagram& tree = proof.sheet.diagram();
        QVERIFY(tree.structure == Structure::tree && !nodeWithText(tree, "PP"));
        const auto above = std::ranges::find_if(
            tree.links, [&](const Link& link) { return textOf(tree.nodes[link.to]) == "P[3,4]"; });
        QCOMPARE(textOf(tree.nodes.at(above->from)), "VP[1,5]");
        QCOMPARE(strayLine(tree), "");
    }

    void anAccentedParseIsJustThatParse() {
        ExportJob job = jobOf("forest", {});
        job.edits = {accentOfParse(*job.recording, *job.recording->derivation(1), "parse 2")};
        const Proof proof = proofOf(job);
        QVERIFY(nodeNamed(proof, "NP[2,5]").look.best && nodeNamed(proof, "VP[1,3]").look.faded);
        const auto boldDots = filtered(proof.sheet.diagram().nodes, [](const Node& node) {
            return node.shape == Shape::dot && node.look.best;
        });
        QCOMPARE(boldDots.size(), 1U);
    }

    void theAuthorsTextStaysText() {
        const std::vector<Edit> edits{{Edit::rename, "V[1,2]", "<b>&\\N"},
                                      {Edit::note, "PP[3,5]", "50% $x_1$}"}};
        const auto has = [&](const char* extension, std::initializer_list<const char*> texts) {
            const std::string bytes =
                jobOf("forest", edits, {}, sampleText("attachment.pcfg"), extension).run().bytes;
            return std::ranges::all_of(
                texts, [&](const char* text) { return bytes.find(text) != std::string::npos; });
        };
        QVERIFY(has(".svg", {"&lt;b&gt;&amp;\\N", "50% $x_1$}"}));
        QVERIFY(has(".dot", {"<b>&amp;\\\\N", "50% $x_1$}"}));
        QVERIFY(has(".tex", {"\\textless{}b\\textgreater{}\\&\\textbackslash{}N", "50\\% \\$x\\_1\\$\\}"}));
    }

    void theCommandLineMakesTheWindowsFiguresAgain() {
        const QString workspace = folder_.filePath("paper.chartwright");
        {
            Author author({.grammarPath = SOURCE_DIR "/sample_grammars/attachment.pcfg",
                           .input = Input{sails},
                           .views = {"forest"},
                           .arrangement = "figure"});
            Driver& driver = author.driver;
            author.pick("format", "SVG");
            author.pick("preset", "ACL column");
            const QPointF before = author.node("S[0,5]")->box.center();
            author.drag(before, {40, -10});
            QVERIFY(author.node("S[0,5]")->box.center().x() > before.x() + 10);
            author.click("V[1,2]", "Rename…", "verb");
            author.click("PP[3,5]", "Collapse");
            QVERIFY(author.node("verb") && !author.node("P[3,4]"));
            driver.press(Qt::Key_Z, Qt::ControlModifier);
            QVERIFY(author.node("P[3,4]"));
            driver.press(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
            author.click("NP[2,5]", "Accent its best parse");
            QVERIFY(author.node("NP[2,5]")->look.best && !author.node("P[3,4]"));
            author.click("PP[3,5]", "Note…", "in both");

            // The edits outlast the arrangement.
            driver.press(Qt::Key_Escape);
            driver.press(Qt::Key_3, Qt::AltModifier);
            QVERIFY(author.node("verb") && author.node("in both"));
            author.keepAs("two parses");
            author.saveFile(folder_.filePath("window.svg"));

            // Another sentence leaves the figure as it is, and takes the edits along.
            driver.enterSentence("she paints boats");
            QVERIFY(author.node("verb") && driver.find<QComboBox>("figures").currentIndex() == 0);
            author.pick("figureView", "Chart");
            author.pick("format", "PDF");
            author.canvas.setFocus();
            driver.press(Qt::Key_Left);
            QCOMPARE(driver.window().cursor().step(), driver.window().cursor().end() - 1);
            driver.press(Qt::Key_Down);
            driver.press(Qt::Key_Down, Qt::ControlModifier);
            QCOMPARE(driver.find<QListWidget>("edits").count(), 1);
            author.keepAs("../chart");
            author.saveFile(folder_.filePath("window.pdf"));
            driver.answerNextFileDialog(workspace);
            driver.press(Qt::Key_S, Qt::ControlModifier);
            QVERIFY(!driver.window().document().isModified());
        }
        QCOMPARE(run({"export", workspace}).err, "");
        QCOMPARE(bytesOf(folder_.filePath("two parses.svg")), bytesOf(folder_.filePath("window.svg")));
        QVERIFY(bytesOf(folder_.filePath("_.._chart.pdf")) == bytesOf(folder_.filePath("window.pdf")));

        QVERIFY(
            run({"export", workspace, "-o", "two parse.svg"}).err.contains("there is no figure 'two parse'"));
        QCOMPARE(run({"export", workspace, "-o", "made/here"}).status, 0);
        QVERIFY(QFile::exists(folder_.filePath("made/here/two parses.svg")));

        Author author({.grammarPath = workspace});
        QCOMPARE(author.driver.find<QComboBox>("figures").currentText(), "../chart");
        author.pick("figures", "two parses");
        QVERIFY(!author.driver.window().document().isModified());

        author.saveFile(folder_.filePath("typed.pdf"));
        author.saveFile(folder_.filePath("reopened.svg"));
        QCOMPARE(bytesOf(folder_.filePath("reopened.svg")), bytesOf(folder_.filePath("window.svg")));

        author.driver.choose("As PDF");
        const QMimeData& copied = *QApplication::clipboard()->mimeData();
        QCOMPARE(run({"export", workspace, "--figure", "two parses", "-o", "one.pdf"}).status, 0);
        QVERIFY(bytesOf(folder_.filePath("typed.pdf")) == bytesOf(folder_.filePath("one.pdf")));
        QVERIFY(copied.data("application/pdf").toStdString() == bytesOf(folder_.filePath("one.pdf")));
        QVERIFY(bytesOf(copied.urls().at(0).toLocalFile()) == bytesOf(folder_.filePath("one.pdf")));

        auto& editor = author.driver.find<GrammarEditor>();
        editor.replaceText(editor.toPlainText().replace("PP", "Adjunct"));
        author.driver.settle();
        QVERIFY(author.node("verb"));
        QCOMPARE(author.driver.find<QListWidget>("edits")
                     .findItems("no longer applies", Qt::MatchStartsWith)
                     .size(),
                 3);
    }

    void aLineThatFollowsANodeStaysOnTheSheet() {
        const ExportJob job{recordText(sampleText("attachment.pcfg"), sails, {}, "glr"),
                            sails,
                            &viewNamed("gss"),
                            {},
                            {},
                            &formatOf(".svg")};
        const Proof plain = proofOf(job);
        for (const std::string& name : plain.names.nodes) {
            ExportJob moved = job;
            moved.edits = {{Edit::move, name, {}, 0, 150}};
            const Sheet sheet = proofOf(moved).sheet;
            QVERIFY2(std::ranges::all_of(sheet.diagram().links,
                                         [&](const Link& link) {
                                             return sheet.area.contains(grown(extentOf(link.curve), 0.1));
                                         }),
                     name.c_str());
        }
    }

    void anyPartOfAnyViewTakesAnyEdit() {
        std::mt19937 dice(7); // NOLINT(bugprone-random-generator-seed): the same edits each time
        std::map<std::string, int> times;
        for (const SampleRun& sample : sampleRuns(1)) {
            for (const std::string& view : viewsOf(*sample.algorithm)) {
                if (++times[view] > 3) {
                    continue;
                }
                ExportJob job{sample.recording,        sample.input,     &viewNamed(view), {},
                              {{"width", "acl-page"}}, &formatOf(".tex")};
                const PartNames names = proofOf(job).names;
                const auto anyOf = [&](const std::vector<std::string>& all) {
                    return all[dice() % all.size()];
                };
                for (const Edit::Kind kind :
                     {Edit::accent, Edit::move, Edit::note, Edit::bend, Edit::hide, Edit::hide}) {
                    if (const auto& among = kind == Edit::bend ? names.links : names.nodes; !among.empty()) {
                        job.edits = {{kind, anyOf(among), "text", 20, -20}};
                        const Proof proof = proofOf(job);
                        QVERIFY2(proof.unusedEdits.empty() && !writeLatex(proof.sheet).bytes.empty(),
                                 (view + ": " + describe(job.edits[0])).c_str());
                    }
                }
            }
        }
    }

    void theOtherCommandsTakeAWorkspace() {
        const QString old = SOURCE_DIR "/tests/fixtures/version-1-splitters.chartwright";
        QVERIFY(run({"parse", old, "--count"}).out.contains("(S (NP owls)"));
        QCOMPARE(run({"parse", old, "hunt owls", "--algorithm", "cky"}).status, 1);
        QVERIFY(run({"explain", old}).out.startsWith("1 parse"));
        QVERIFY(run({"suite", old}).out.endsWith(" passed, 0 failed\n"));
        QCOMPARE(run({"export", old, "--view", "table", "-o", "old.svg"}).status, 0);
        QVERIFY(bytesOf(folder_.filePath("old.svg")).find("at step 20 of") != std::string::npos);
        QVERIFY(run({"export", old, "--figure", "x"}).err.contains("there is no figure 'x'"));
    }

    void aTreeIsDrawnWithoutAGrammar() {
        const auto textOfExport = [&](const QStringList& arguments) {
            QFile::remove(folder_.filePath("t.tex"));
            const ProgramRun outcome = run(QStringList{"export", "-o", "t.tex"} + arguments);
            const QString tex =
                outcome.status == 0 ? QString::fromStdString(bytesOf(folder_.filePath("t.tex"))) : "";
            return outcome.err + tex.section("0.25em}", 1)
                                     .section("\\end{forest}", 0, 0)
                                     .remove("\\textit")
                                     .remove('{')
                                     .remove('}')
                                     .simplified();
        };
        // As a grammar, these rules would also give other trees.
        const QString tree = "[NP [NP [NP a] [NP a]] [NP a]]";
        const QString drawn = "[NP [NP [NP [a]] [NP [a]]] [NP [a]]]";
        QCOMPARE(textOfExport({tree}), drawn);
        QCOMPARE(textOfExport({"[.NP [.NP [NP [a]] [NP [a]]] [NP [a]]]"}), drawn);
        const QString file = folder_.write("bank.mrg", "( (S (X b)) )\n(NP (NP (NP a) (NP a)) (NP a))\n");
        QCOMPARE(textOfExport({file}),
                 file + ": warning: this is the first of 2 trees; --pick chooses another\n[S [X [b]]]");
        QVERIFY(textOfExport({"[DP [who, roof]]"}).contains("looks like LaTeX"));
        QCOMPARE(textOfExport({file, "--pick", "2"}), drawn);
        QVERIFY(textOfExport({file, "--pick", "3"}).contains("it has 2 trees"));
        QVERIFY(textOfExport({"[S [NP a]"}).contains("tree:1:1: error: this '[' is never closed"));

        Author author({.arrangement = "figure"});
        Driver& driver = author.driver;
        QApplication::clipboard()->setText(tree);
        driver.choose("Paste a tree");
        QCOMPARE(driver.verdict(), "1 parse");
        driver.choose("Figure");
        author.keepAs("mine");
        driver.choose("Debug");
        driver.find<GrammarEditor>().replaceText("(S (VP 0=was 2=sehen) (N 1=du))");
        driver.settle();
        QVERIFY(nodeWithText(driver.diagram(Place::result), "'sehen'") &&
                textOf(*nodeWithText(driver.diagram(Place::result), "VP")) == "VP");
        driver.choose("Figure");
        QVERIFY(author.node("'sehen'") && driver.find<QComboBox>("figures").currentText() == "mine");
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<TidyingTest>(argc, argv);
}
#include "tidying_test.moc"
