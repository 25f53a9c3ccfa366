#include "app/window/debugging/suite_panel.h"
#include "app/window/debugging/why_panel.h"
#include "tests/app/support/driver.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/problem_list.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <QClipboard>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QStandardPaths>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTreeWidget>

using namespace chartwright;

namespace {

constexpr const char* owlGrammar = "S -> NP VP\nNP -> 'owls' | 'mice'\nVP -> V\nV -> 'hoot' | 'hunt'\n";

void clickLink(Driver& driver, const QString& text) {
    driver.clickLink(*driver.find<WhyPanel>().browser(), text);
}

QString whyText(Driver& driver) {
    return driver.find<WhyPanel>().browser()->toPlainText();
}

} // namespace

class DebuggingTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;

private slots:
    void fromAFailingSentenceToAGreenSuiteAndBack() {
        const QString workspace = folder_.filePath("owls.chartwright");
        QImage chart;
        StepNo step = 0;
        {
            Driver driver({.grammarPath = folder_.write("owls.cfg", owlGrammar)});
            auto& suite = driver.find<SuitePanel>();
            auto& editor = driver.find<GrammarEditor>();
            driver.press(Qt::Key_T, Qt::ControlModifier);
            suite.editor()->setFocus();
            for (const char* line : {"owls hoot", "* hoot owls", "1 : owls hunt mice"}) {
                driver.type(line);
                driver.press(Qt::Key_Return);
            }
            QCOMPARE(driver.find<QLabel>("suiteSummary").text(), "2 of 3 pass");
            QTest::mouseClick(suite.results()->viewport(), Qt::LeftButton, {},
                              suite.results()->visualItemRect(suite.results()->topLevelItem(0)).center());
            driver.settle();
            QCOMPARE(driver.verdict(), "no parse");
            QVERIFY2(driver.find<WhyPanel>().isVisible() &&
                         whyText(driver).contains("VP → V NP would build it"),
                     qPrintable(whyText(driver)));

            clickLink(driver, "show");
            QVERIFY(driver.window().cursor().selected() != none<ItemId>);
            clickLink(driver, "line 1");
            QVERIFY(editor.hasFocus() && editor.textCursor().blockNumber() == 0);
            QTest::keyClick(&editor, Qt::Key_Right, Qt::ControlModifier);
            driver.press(Qt::Key_End);
            driver.press(Qt::Key_F12);
            QCOMPARE(editor.textCursor().blockNumber(), 2);
            driver.press(Qt::Key_End);
            driver.type(" | V NP");
            QCOMPARE(driver.verdict(), "1 parse, was 0");
            QCOMPARE(suite.windowTitle(), "Suite ✓");
            QCOMPARE(suite.results()->topLevelItem(0)->text(0), "✓ mended");

            driver.press(Qt::Key_F9);
            driver.press(Qt::Key_F8, Qt::ShiftModifier);
            driver.clickTab("table");
            driver.click(Place::work, "V");
            driver.press(Qt::Key_Minus);
            step = driver.window().cursor().step();
            chart = driver.window().pane(Place::work)->canvas()->grab().toImage();
            driver.press(Qt::Key_S, Qt::ControlModifier);
            driver.answerNextFileDialog(workspace);
            driver.choose("Save as a workspace…");
            QVERIFY(driver.window().close());
        }
        QVERIFY(QFile::remove(folder_.filePath("owls.cfg")));
        Driver driver({.grammarPath = workspace});
        QCOMPARE(driver.verdict(), "1 parse");
        QCOMPARE(driver.window().cursor().step(), step);
        QVERIFY(driver.window().cursor().hits().back() == step);
        QVERIFY(driver.find<SuitePanel>().isVisible() &&
                driver.find<SuitePanel>().windowTitle() == "Suite ✓");
        QCOMPARE(driver.window().pane(Place::work)->canvas()->grab().toImage(), chart);
    }

    void aWorkspaceOfTheFirstReleaseOpensWhole() {
        Driver driver({.grammarPath = SOURCE_DIR "/tests/fixtures/version-1-splitters.chartwright"});
        MainWindow& window = driver.window();
        QVERIFY(driver.find<QAction>("Step").isChecked());
        QCOMPARE(window.size(), QSize(1200, 760));
        QCOMPARE(driver.verdict(), "1 parse left");
        QVERIFY(window.cursor().step() == 20 && window.cursor().selectedName() == "NP[0,1]");
        QVERIFY(!window.cursor().hits().empty() && driver.find<GrammarEditor>().breakLines().at(0) == 3);
        QCOMPARE(window.pane(Place::work)->view()->name, "table");
        QCOMPARE(window.pane(Place::step)->view()->name, "pseudocode");
        QCOMPARE(window.pane(Place::result)->optionsOf(viewNamed("tree")).values().at("spans"), "on");
        // Why? and the suite were in front, the step was collapsed, and the work had 70% of the height.
        QVERIFY(driver.find<WhyPanel>().isVisible() && driver.find<GrammarEditor>().isVisible());
        QVERIFY(driver.find<SuitePanel>().isVisible() &&
                driver.find<SuitePanel>().windowTitle() == "Suite ✓");
        QVERIFY(!window.pane(Place::step)->isVisible() && window.pane(Place::result)->view() != nullptr);
        const int work = window.pane(Place::work)->height();
        QCOMPARE(qRound(100.0 * work / (work + window.pane(Place::result)->height())), 70);

        // This one has nothing in its layout but a tab.
        QVERIFY(window.document().open(SOURCE_DIR "/tests/fixtures/version-1.chartwright"));
        driver.settle();
        QVERIFY(window.pane(Place::work)->isVisible() && window.pane(Place::step)->isVisible());
        QCOMPARE(window.pane(Place::work)->view()->name, "table");
    }

    void whyHidesTheMarksUntilTheyAreAskedFor() {
        const ScratchFolder folder;
        Driver driver({.grammarPath = folder.write("marked.cfg", "S -> X^<S>\nX^<S> -> X^<S> X^<S> | 'a'"),
                       .input = Input{"a a a"}});
        Prose& why = *driver.find<WhyPanel>().browser();
        QVERIFY(why.toPlainText().contains("can be built") && !why.toPlainText().contains("^<S>"));
        driver.clickLink(why, "whole labels");
        QVERIFY(why.toPlainText().contains("X^<S>"));
    }

    void aRightClickActsOnAnItem() {
        Driver driver({.step = never});
        Cursor& cursor = driver.window().cursor();
        const auto choose = [&](Place place, const char* node, const char* entry) {
            QMenu& menu = driver.menuOf(place, node);
            QTest::mouseClick(&menu, Qt::LeftButton, {},
                              menu.actionGeometry(menu.findChild<QAction*>(entry)).center());
            driver.settle();
        };
        const auto shows = [&](const char* node) {
            return nodeWithText(driver.diagram(Place::result), node) != nullptr;
        };
        choose(Place::result, "PP[3,5]", "Copy");
        QCOMPARE(QApplication::clipboard()->text(), "PP[3,5]");
        driver.choose("Close “Grammar”");
        choose(Place::result, "PP[3,5]", "Go to its rule");
        const auto& editor = driver.find<GrammarEditor>();
        QVERIFY(editor.isVisible() && editor.textCursor().block().text().startsWith("PP  -> P NP"));

        choose(Place::result, "PP[3,5]", "Collapse");
        QVERIFY(!shows("P[3,4]"));
        choose(Place::result, "PP[3,5]", "Expand");
        QVERIFY(shows("P[3,4]"));
        choose(Place::work, "PP 0.06", "Show only this");
        QVERIFY(shows("P[3,4]") && !shows("S[0,5]"));
        choose(Place::result, "P[3,4]", "Show the whole parse");

        choose(Place::result, "NP[2,5]", "Require");
        QVERIFY(driver.verdict() == "1 parse left" && !shows("VP[1,3]"));
        choose(Place::result, "NP[2,5]", "Ban");
        QVERIFY(driver.verdict() == "1 parse left" && shows("VP[1,3]"));

        const StepNo found =
            cursor.recording()->trace().discoveredAt(itemNamed(cursor.recording()->run(), "PP[3,5]"));
        choose(Place::result, "PP[3,5]", "Break here");
        QVERIFY(cursor.hits() == std::vector{found});
        choose(Place::result, "PP[3,5]", "Break here");
        QVERIFY(cursor.hits().empty());
        choose(Place::result, "PP[3,5]", "Go to its step");
        QCOMPARE(cursor.step(), found);
    }

    void aSuggestedRuleOrRepairIsOneClickAway() {
        Driver driver({.grammarPath = folder_.write("textbook.cfg", "S -> N hoot\nN -> owls"),
                       .input = Input{"owl hoot"}});
        clickLink(driver, "try it");
        QCOMPARE(driver.verdict(), "1 parse");
        driver.enterSentence("larks hoot");
        clickLink(driver, "add the rule");
        QCOMPARE(driver.verdict(), "1 parse, was 0");
        QVERIFY(driver.find<GrammarEditor>().text().ends_with("\nN -> larks"));
    }

    void aFewClicksPickOneParse() {
        Driver driver;
        driver.choose("coordination.cfg");
        driver.enterSentence("salt and oil and mint and lime and salt");
        driver.press(Qt::Key_F1);
        QVERIFY(whyText(driver).contains("Why 14 parses?"));
        for (int clicks = 0; clicks < 3 && driver.verdict() != "1 parse left"; ++clicks) {
            clickLink(driver, "choose");
        }
        QCOMPARE(driver.verdict(), "1 parse left");
        QCOMPARE(std::ranges::count(driver.diagram(Place::result).nodes, Shape::dot, &Node::shape), 0);
        clickLink(driver, "undo all");
        // Any two neighbours are joined in 5 of the 14 parses.
        const auto pairs = filtered(std::vector<std::string>{"NP[0,3]", "NP[2,5]", "NP[4,7]", "NP[6,9]"},
                                    [&](const std::string& name) {
                                        return nodeWithText(driver.diagram(Place::result), name) != nullptr;
                                    });
        driver.click(Place::result, pairs.at(0));
        driver.press(Qt::Key_B, Qt::ControlModifier);
        QCOMPARE(driver.verdict(), "9 parses left");
        driver.clickTab("difference");
        QVERIFY(std::ranges::any_of(driver.diagram(Place::result).nodes,
                                    [](const Node& node) { return node.look.accent == Accent::current; }));
    }

    void selectedWordsAndACategoryAskWhyNot() {
        Driver driver({.step = never});
        driver.press(Qt::Key_L, Qt::ControlModifier);
        driver.press(Qt::Key_End);
        for (int word = 0; word < 3; ++word) {
            driver.press(Qt::Key_Left, Qt::ControlModifier | Qt::ShiftModifier);
        }
        driver.press(Qt::Key_F1);
        driver.type("NP");
        driver.press(Qt::Key_Return);
        QVERIFY2(whyText(driver).contains("Why not NP[2,5]?") && whyText(driver).contains("number 2 of 2"),
                 qPrintable(whyText(driver)));
        driver.choose("Find an ambiguous sentence");
        QVERIFY(whyText(driver).contains("A shortest ambiguous sentence"));
    }

    void theMarginSetsBreakpoints() {
        Driver driver(
            {.grammarPath = folder_.write("owls.cfg", owlGrammar), .input = Input{"owls hoot"}, .step = 0});
        const Cursor& cursor = driver.window().cursor();
        auto& editor = driver.find<GrammarEditor>();
        QTest::mouseClick(
            editor.margin(), Qt::LeftButton, {},
            {5, editor.cursorRect(QTextCursor(editor.document()->findBlockByNumber(2))).center().y()});
        driver.settle();
        driver.press(Qt::Key_F8);
        QCOMPARE(editor.litText(), QStringList{"VP -> V"});
        const StepNo hit = cursor.step();
        driver.press(Qt::Key_F8);
        QCOMPARE(cursor.step(), cursor.end());
        driver.press(Qt::Key_F8, Qt::ShiftModifier);
        QCOMPARE(cursor.step(), hit);
    }

    void theEditorChecksFindsReplacesAndCompletes() {
        Driver driver({.grammarPath = folder_.write("owls.cfg", owlGrammar), .input = Input{"owls hoot"}});
        auto& editor = driver.find<GrammarEditor>();
        driver.press(Qt::Key_G, Qt::ControlModifier);
        driver.press(Qt::Key_End, Qt::ControlModifier);
        driver.type("VP -> V N");
        QVERIFY(driver.find<ProblemList>().item(0)->text().contains("N has no rules"));
        driver.press(Qt::Key_Space, Qt::ControlModifier);
        QVERIFY(editor.text().ends_with("V NP") && !driver.find<ProblemList>().isVisible());

        editor.goTo({4, 1});
        driver.press(Qt::Key_F12, Qt::ShiftModifier);
        QVERIFY(driver.find<QLabel>("findStatus").text().endsWith("of 3"));
        driver.press(Qt::Key_H, Qt::ControlModifier);
        driver.find<QLineEdit>("replacement").setText("Verb");
        driver.choose("All");
        QCOMPARE(editor.text(),
                 "S -> NP VP\nNP -> 'owls' | 'mice'\nVP -> Verb\nVerb -> 'hoot' | 'hunt'\nVP -> Verb NP");
        driver.press(Qt::Key_Escape);
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(editor.text().ends_with("VP -> V NP"));
    }

    void aFileThatChangesIsReloadedButEditsAreAskedAbout() {
        Driver driver({.grammarPath = folder_.write("live.cfg", "S -> a"), .input = Input{"a a a"}});
        folder_.write("live.cfg", "S -> S S | a");
        QTRY_COMPARE(driver.verdict(), "2 parses, was 0");
        driver.press(Qt::Key_G, Qt::ControlModifier);
        driver.type(" ");
        bool wasAsked = false;
        driver.onNextDialog([&](QWidget& box) {
            wasAsked = true;
            box.close();
        });
        folder_.write("live.cfg", "S -> b");
        QTRY_VERIFY(wasAsked);
        QVERIFY(driver.find<GrammarEditor>().text().find("S S") != std::string::npos);
    }

    void editsComeBackAfterACrashButAreNotRun() {
        const QDir drafts(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
                              "/Chartwright/drafts",
                          "*.chartwright");
        {
            Driver driver;
            driver.press(Qt::Key_G, Qt::ControlModifier);
            driver.press(Qt::Key_Home, Qt::ControlModifier);
            driver.type("# precious ");
            QCOMPARE(drafts.entryList().size(), 1);
            driver.window().offerRecovery(); // a living window's draft is not offered
            // A crash leaves the draft without a living owner.
            QVERIFY(QFile::copy(drafts.entryInfoList().front().filePath(),
                                drafts.filePath("orphan.chartwright")));
        }
        Driver driver;
        driver.answerNextQuestion(QMessageBox::Yes);
        driver.window().offerRecovery();
        driver.settle();
        QVERIFY(driver.find<GrammarEditor>().text().starts_with("# precious") &&
                driver.window().document().isModified());
        QVERIFY(!driver.window().cursor().recording());
        driver.press(Qt::Key_L, Qt::ControlModifier);
        driver.press(Qt::Key_Return);
        QCOMPARE(driver.verdict(), "2 parses");
    }

    void theCommandsGiveTheSameAnswers() {
        const QString grammar = folder_.write("cli.cfg", owlGrammar);
        const ProgramRun explained =
            runProgram("chartwright", {"explain", grammar, "owls hunt mice", "--json", "--why-not",
                                       "(S (NP owls) (VP (V hunt) (NP mice)))"});
        QCOMPARE(explained.status, 1);
        QCOMPARE(QJsonDocument::fromJson(explained.out.toUtf8())["findings"][0]["needed_rule"].toString(),
                 "VP -> V NP");
        const ProgramRun narrowed =
            runProgram("chartwright", {"explain", "sample_grammars/attachment.pcfg",
                                       "she paints boats with sails", "--require", "NP[2,5]"});
        QVERIFY(narrowed.status == 0 && narrowed.out.contains("(NP (NP boats)"));
        const ProgramRun suite = runProgram(
            "chartwright",
            {"suite", grammar, folder_.write("suite.txt", "owls hoot\nowls hunt mice\n"), "--unused"});
        QVERIFY2(suite.status == 1 && suite.out.contains("suite.txt:2:1: error: no parse") &&
                     suite.out.contains("no sentence uses NP → 'mice'"),
                 qPrintable(suite.out));
        QCOMPARE(runProgram("chartwright", {"check", grammar, "--random", "3"}).out.count('\n'), 3);
        QCOMPARE(runProgram("chartwright", {"check", folder_.write("bad.cfg", "S -> 'a")}).status, 1);
        const ProgramRun damaged =
            runProgram("chartwright", {folder_.write("cut.chartwright", "Chartwright workspace 1 99 0\n")});
        QVERIFY(damaged.status == 2 && damaged.err.contains("damaged"));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<DebuggingTest>(argc, argv);
}
#include "debugging_test.moc"
