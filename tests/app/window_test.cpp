#include "app/session/samples.h"
#include "app/window/debugging/suite_panel.h"
#include "app/window/debugging/why_panel.h"
#include "app/window/files/tidy_canvas.h"
#include "engine/parsers/registry.h"
#include "tests/app/support/driver.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/problem_list.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/playback/timeline.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"
#include "widgets/panels/wording.h"

#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMimeData>
#include <QSettings>
#include <QSlider>
#include <QSpinBox>
#include <QTextBlock>
#include <QToolButton>

using namespace chartwright;

class WindowTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;

private slots:
    void theLitRulesAreNotFreedWhileTheDocumentIsBeingCleared() {
        Driver driver;
        const auto& editor = driver.find<GrammarEditor>();
        QTRY_VERIFY(!editor.extraSelections().isEmpty());
        QList<qsizetype> lit;
        const QObject context;
        connect(editor.document(), &QTextDocument::contentsChanged, &context,
                [&] { lit += editor.extraSelections().size(); });
        QVERIFY(driver.window().document().openText("other.cfg", "S -> 'a'"));
        QVERIFY(lit.value(0) > 0);
        QVERIFY(editor.extraSelections().isEmpty());
    }

    void itOpensOnASampleInMidParse() {
        Driver driver;
        const Cursor& cursor = driver.window().cursor();
        QVERIFY(cursor.step() > 10 && cursor.step() < cursor.end());
        QCOMPARE(driver.verdict(), "2 parses");
        for (const Place place : {Place::work, Place::result, Place::step, Place::detail}) {
            QVERIFY(driver.diagram(place).nodes.size() > 3);
        }
        QVERIFY(nodeWithText(driver.diagram(Place::step), "fundamental rule"));
        QCOMPARE(driver.find<GrammarEditor>().litText().size(), 1);
    }

    void keysStepThereAndBack() {
        Driver driver;
        const Cursor& cursor = driver.window().cursor();
        const Trace& trace = cursor.recording()->trace();
        const StepNo start = cursor.step();
        const QImage before = driver.window().pane(Place::work)->canvas()->grab().toImage();
        driver.press(Qt::Key_Right);
        QCOMPARE(cursor.step(), start + 1);
        QVERIFY(driver.window().pane(Place::work)->canvas()->grab().toImage() != before);
        driver.press(Qt::Key_Left, Qt::AltModifier);
        QCOMPARE(driver.window().pane(Place::work)->canvas()->grab().toImage(), before);

        driver.press(Qt::Key_Home);
        QCOMPARE(cursor.step(), 0U);
        while (cursor.step() < start) {
            driver.press(Qt::Key_Right, Qt::ShiftModifier);
            QVERIFY(trace.step(cursor.step()).major);
        }
        driver.press(Qt::Key_F6);
        QVERIFY(trace.step(cursor.step()).item == itemNamed(cursor.recording()->run(), "S[0,5]"));
        driver.press(Qt::Key_End);
        QCOMPARE(cursor.step(), cursor.end());
    }

    void theTimelineDragsAndPlayRunsToTheEnd() {
        Driver driver;
        const Cursor& cursor = driver.window().cursor();
        auto& timeline = driver.find<Timeline>();
        QTest::mousePress(&timeline, Qt::LeftButton, {}, QPoint(qRound(timeline.xOf(5)), 10));
        QCOMPARE(cursor.step(), 5U);
        QTest::mouseMove(&timeline, QPoint(qRound(timeline.xOf(cursor.end() - 6)), 10));
        QTest::mouseRelease(&timeline, Qt::LeftButton);
        QCOMPARE(cursor.step(), cursor.end() - 6);
        QTest::keyClick(&driver.find<QSlider>(), Qt::Key_End);
        driver.press(Qt::Key_F5);
        QTRY_COMPARE(cursor.step(), cursor.end());
    }

    void aClickSelectsEverywhere() {
        Driver driver({.step = never});
        driver.click(Place::result, "PP[3,5]");
        const ItemId item = driver.window().cursor().selected();
        for (const char* view : {"chart", "table", "hypergraph", "tree"}) {
            driver.clickTab(view);
            const auto& nodes = driver.diagram(viewNamed(view).place).nodes;
            QVERIFY2(std::ranges::any_of(
                         nodes, [&](const Node& node) { return node.item == item && node.look.selected; }),
                     view);
        }
        QCOMPARE(driver.find<GrammarEditor>().litText(), QStringList{"PP  -> P NP [1.0]"});
        QCOMPARE(driver.find<SentenceEdit>().extraSelections().value(0).cursor.selectedText(), "with sails");

        driver.click(Place::detail, "step ");
        QCOMPARE(driver.window().cursor().step(),
                 driver.window().cursor().recording()->trace().discoveredAt(item));
        driver.press(Qt::Key_Escape);
        QVERIFY(driver.window().cursor().selected() == none<ItemId>);
    }

    void theKeyboardSelectsFindsAndZooms() {
        Driver driver({.step = 1});
        const Cursor& cursor = driver.window().cursor();
        driver.press(Qt::Key_Down);
        driver.press(Qt::Key_Return);
        QCOMPARE(cursor.recording()->run().nameOf(cursor.selected()).text(), "'she'[0,1]");
        const Canvas& canvas = *driver.window().pane(Place::work)->canvas();
        const double zoom = canvas.zoom();
        driver.press(Qt::Key_Plus);
        QVERIFY(canvas.zoom() > zoom);
        driver.press(Qt::Key_0);
        QCOMPARE(canvas.zoom(), zoom);

        driver.press(Qt::Key_F, Qt::ControlModifier);
        driver.type("np[2,5]");
        QCOMPARE(cursor.recording()->run().nameOf(cursor.selected()).text(), "NP[2,5]");
        QVERIFY(cursor.step() >= cursor.recording()->trace().discoveredAt(cursor.selected()));
    }

    void draggingPans() {
        Driver driver({.views = {"hypergraph"}, .step = 1});
        Canvas& canvas = *driver.window().pane(Place::work)->canvas();
        canvas.zoomBy(2);
        const QPoint before = canvas.toViewport({});
        QTest::mousePress(canvas.viewport(), Qt::LeftButton, {}, {200, 200});
        QTest::mouseMove(canvas.viewport(), {150, 170});
        QTest::mouseRelease(canvas.viewport(), Qt::LeftButton, {}, {150, 170});
        QCOMPARE(canvas.toViewport({}) - before, QPoint(-50, -30));
    }

    void sentencesAndOptionsStartNewRuns() {
        Driver driver;
        driver.enterSentence("she paints boats with sails on the lake");
        QCOMPARE(driver.verdict(), "5 parses");
        driver.clickTab("tree");
        QTest::keyClick(driver.window().pane(Place::result)->findChild<QSpinBox*>(), Qt::Key_Up);
        driver.settle();
        QVERIFY(driver.diagram(Place::result).notice.starts_with("Parse 2 of 5"));

        QTest::keyClick(&driver.find<QComboBox>("strategy"), Qt::Key_Down);
        driver.settle();
        QVERIFY(nodeWithText(driver.diagram(Place::work), "NP → • 'brushes'"));
        driver.enterSentence("she paints <b>cats</b>");
        QCOMPARE(driver.verdict(), "no parse: unknown word '<b>cats</b>'");
    }

    void examplesAndEarlierSentencesAreOffered() {
        Driver driver;
        const auto chooseOffered = [&](const QString& sentence) {
            QTimer::singleShot(0, this, [sentence] {
                auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
                const QList<QAction*> offered = menu->actions();
                menu->close();
                if (const auto found = std::ranges::find(offered, sentence, &QAction::text);
                    found != offered.end()) {
                    (*found)->trigger();
                }
            });
            const QList<QToolButton*> buttons = driver.window().findChildren<QToolButton*>();
            (*std::ranges::find(buttons, "Sentences to try", &QToolButton::accessibleName))->click();
            driver.settle();
        };
        driver.enterSentence("she paints boats");
        chooseOffered("she paints the boats on the lake with brushes");
        QCOMPARE(driver.verdict(), "5 parses");
        chooseOffered("she paints boats");
        QCOMPARE(driver.verdict(), "1 parse");
        QCOMPARE(driver.find<SentenceEdit>().text(), "she paints boats");
    }

    void errorsShowInPlaceAndGoWhenMended() {
        Driver driver;
        auto& editor = driver.find<GrammarEditor>();
        auto& problems = driver.find<ProblemList>();
        driver.press(Qt::Key_G, Qt::ControlModifier);
        driver.press(Qt::Key_End, Qt::ControlModifier);
        driver.type("Adv -> 'well");
        QCOMPARE(driver.verdict(), "the grammar has errors");
        QVERIFY(problems.isVisible() && problems.item(0)->text().endsWith("no closing quote"));
        QCOMPARE(editor.extraSelections().value(0).cursor.selectedText(), "'well");
        QTest::mouseClick(problems.viewport(), Qt::LeftButton, {},
                          problems.visualItemRect(problems.item(0)).center());
        QCOMPARE(editor.textCursor().positionInBlock(), 7);
        driver.press(Qt::Key_End);
        driver.type("' [1]");
        QCOMPARE(driver.verdict(), "2 parses");
        QVERIFY(problems.count() == 1 && problems.item(0)->text().contains("Adv cannot be reached"));
        driver.press(Qt::Key_Home);
        driver.type("# ");
        QVERIFY(!problems.isVisible());
    }

    void editsAreNeverDroppedWithoutAsking() {
        const QString path = folder_.write("bär.cfg", "S -> 'b\xE4r'\r\n");
        Driver driver({.grammarPath = path, .input = Input{"bär"}});
        QCOMPARE(driver.verdict(), "1 parse");
        driver.press(Qt::Key_G, Qt::ControlModifier);
        driver.press(Qt::Key_End);
        driver.type(" | 'x'");
        driver.answerNextQuestion(QMessageBox::Cancel);
        QVERIFY(!driver.window().close());
        driver.answerNextQuestion(QMessageBox::Cancel);
        driver.choose("cycle.pcfg");
        QCOMPARE(driver.window().document().name(), "bär.cfg");
        driver.answerNextQuestion(QMessageBox::Save);
        driver.choose("cycle.pcfg");
        QCOMPARE(driver.verdict(), "infinitely many parses");

        QFile saved(path);
        QVERIFY(saved.open(QIODevice::ReadOnly));
        QCOMPARE(saved.readAll(), "S -> 'b\xE4r' | 'x'\r\n");
        QCOMPARE(GrammarDocument::recentFiles().value(0), path);
    }

    void filesOpenFromTheDialogAndByDropping() {
        Driver driver;
        driver.answerNextFileDialog(folder_.write("one.cfg", "S -> a"));
        driver.press(Qt::Key_O, Qt::ControlModifier);
        QCOMPARE(driver.verdict(), "1 rule");

        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(folder_.write("two.cfg", "S -> a | b"))});
        QDragEnterEvent enter({300, 20}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({300, 20}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&driver.window(), &enter);
        QApplication::sendEvent(&driver.window(), &drop);
        QTRY_COMPARE(driver.verdict(), "2 rules");

        driver.answerNextQuestion(QMessageBox::Ok);
        QVERIFY(!driver.window().document().open(folder_.filePath("missing.cfg")));
        QCOMPARE(driver.window().document().name(), "two.cfg");
    }

    void aLongRunShowsItsBeginningAndCanBeCancelled() {
        Driver driver({.grammarPath = folder_.write("slow.cfg", "S -> S S | 'a'"), .limits = {}});
        driver.find<SentenceEdit>().setPlainText(QString::fromStdString(repeated("a", 700)));
        QTest::keyClick(&driver.find<SentenceEdit>(), Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(driver.verdict().startsWith("parsing:"), 60'000);
        QVERIFY(driver.window().cursor().end() > 1000);
        driver.press(Qt::Key_Escape);
        QVERIFY2(driver.verdict().startsWith("cancelled"), qPrintable(driver.verdict()));
        driver.enterSentence("a a a");
        QCOMPARE(driver.verdict(), "2 parses");
    }

    void aUsersGrammarOpensInDebugAtItsFirstRule() {
        const std::string rule = "S -> 'a' S | 'a' | " + repeated("'long'", 40);
        Driver driver({.grammarPath = folder_.write("own.cfg", "# A licence\n#\n# of some length\n\n" + rule),
                       .input = Input{"a a"},
                       .size = {1280, 720}});
        const auto& editor = driver.find<GrammarEditor>();
        const QWidget& parse = *driver.window().pane(Place::result)->canvas();
        QVERIFY(editor.viewport()->width() > 60 * editor.fontMetrics().horizontalAdvance('m'));
        QCOMPARE(editor.cursorForPosition({5, 5}).block().text().toStdString(), rule);
        QCOMPARE(editor.document()->lastBlock().lineCount(), 1);
        QVERIFY(parse.width() > 1200 && parse.height() > 280 && parse.hasFocus());
        QVERIFY(driver.find<WhyPanel>().isVisible() && !driver.find<SuitePanel>().isVisible());
        QVERIFY(!driver.window().pane(Place::work)->isVisible());

        driver.press(Qt::Key_3, Qt::AltModifier);
        QVERIFY(!parse.isVisible() && !driver.find<TidyCanvas>().diagram().nodes.empty());
        driver.press(Qt::Key_Home);
        QVERIFY(driver.find<QPlainTextEdit>("command").toPlainText().contains("--view forest --step 0"));
        driver.press(Qt::Key_Escape);
        QVERIFY(parse.isVisible() && driver.find<QAction>("Debug").isChecked());
        driver.press(Qt::Key_1, Qt::AltModifier);
        for (const Place place : {Place::work, Place::result}) {
            const QSize room = driver.window().pane(place)->canvas()->size();
            QVERIFY(room.width() > 900 && room.height() >= 250);
        }
        QCOMPARE(driver.window().pane(Place::detail)->view()->name, "agenda");
    }

    void theStepTakesNoRoomUntilThereIsOneAndTheViewsHoldStill() {
        for (const char* arrangement : {"step", "debug"}) {
            Driver driver({.step = never, .size = {1440, 900}, .arrangement = arrangement});
            const QWidget& step = *driver.window().pane(Place::step);
            const QWidget& parse = *driver.window().pane(Place::result)->canvas();
            const QSize room = parse.size();
            QVERIFY(!step.isVisible() && room.width() >= 1060);
            for (const Qt::Key key : {Qt::Key_Left, Qt::Key_Right, Qt::Key_Home, Qt::Key_End}) {
                driver.press(key);
                QVERIFY(step.isVisible());
                QCOMPARE(parse.size(), room);
            }
            driver.enterSentence("she paints lake");
            QVERIFY(!step.isVisible() && driver.find<WhyPanel>().isVisible());
        }
    }

    void panelsMoveCloseAndFloatAndAResetPutsThemBack() {
        const QString workspace = folder_.filePath("moved.chartwright");
        Driver driver;
        MainWindow& window = driver.window();
        auto& desk = driver.find<Desk>();
        auto& work = driver.find<QDockWidget>("work");
        auto& step = driver.find<QDockWidget>("step");
        auto& grammar = driver.find<QDockWidget>("grammar");
        const std::array usual{work.geometry(), step.geometry(), grammar.geometry()};

        const QPoint bar(work.width() / 2, work.geometry().bottom() + 2);
        QTest::mousePress(&desk, Qt::LeftButton, {}, bar);
        QTest::mouseMove(&desk, bar - QPoint(0, 100));
        QTRY_COMPARE(work.height(), usual[0].height() - 100);
        QTest::mouseRelease(&desk, Qt::LeftButton, {}, bar - QPoint(0, 100));
        driver.choose("Close “Grammar”");
        QVERIFY(!grammar.isVisible() && !driver.find<QAction>("Panel: grammar").isChecked());
        QTest::mouseDClick(step.titleBarWidget(), Qt::LeftButton, {}, {5, 60});
        QVERIFY(step.isFloating());
        const StepNo before = window.cursor().step();
        QTest::keyClick(window.pane(Place::step)->canvas(), Qt::Key_Right);
        QCOMPARE(window.cursor().step(), before + 1);

        // Each arrangement keeps its own, and so does a workspace.
        driver.choose("Debug");
        QVERIFY(grammar.isVisible() && !step.isFloating());
        driver.choose("Step");
        driver.answerNextFileDialog(workspace);
        driver.choose("Save as a workspace…");
        for (int round = 0; round < 2; ++round) {
            QVERIFY(!grammar.isVisible() && step.isFloating() && step.isVisible());
            QCOMPARE(work.height(), usual[0].height() - 100);
            driver.choose("Reset the arrangement");
            QVERIFY((std::array{work.geometry(), step.geometry(), grammar.geometry()}) == usual);
            QVERIFY(window.document().open(workspace));
            driver.settle();
        }
    }

    void aNewGrammarLeavesTheLessonAndKeepsTheAlgorithm() {
        Driver driver;
        for (const char* start : {"2-earley.lesson", "mars.irtg", "german.pmcfg", "gaps.fcfg", "copy.dcg"}) {
            driver.choose(start);
            const QString algorithm = driver.find<QComboBox>("algorithm").currentText();
            driver.press(Qt::Key_N, Qt::ControlModifier);
            QCOMPARE(driver.find<QComboBox>("algorithm").currentText(), algorithm);
            QCOMPARE(driver.verdict(), "1 parse");
            QVERIFY(!driver.find<LessonPlayer>().isVisible() && !driver.find<ProblemList>().isVisible());
            QVERIFY(driver.find<GrammarEditor>().hasFocus() && driver.find<QAction>("Debug").isChecked());
        }
    }

    void aGrammarComesBackWithItsLastSentence() {
        const QString path = folder_.write("again.cfg", "S -> S S | 'a'");
        {
            Driver driver({.grammarPath = path, .remembersLayout = true});
            driver.enterSentence("a a a");
            driver.choose("cycle.pcfg");
            driver.enterSentence("fish");
        }
        Driver driver({.grammarPath = path, .remembersLayout = true});
        QCOMPARE(driver.find<SentenceEdit>().text(), "a a a");
        QCOMPARE(driver.verdict(), "2 parses");
        QSettings().clear();
    }

    void messagesNameControlsAndNoFlags() {
        Driver driver({.grammarPath = folder_.write("pairs.cfg", "S -> S S | 'a'"),
                       .input = Input{repeated("a", 60)},
                       .limits = {.maxItems = 100}});
        const QString tip = driver.find<QLabel>("verdict").toolTip();
        QVERIFY2(tip.contains("100 items; raise it under Run ▸ Limits"), qPrintable(tip));
        const Recording& run = *driver.window().cursor().recording();
        QVERIFY(run.narrate(run.end()).sentence.text().find("--") == std::string::npos);
        driver.onNextDialog([](QWidget& dialog) {
            auto* field = dialog.findChild<QLineEdit*>("max-items");
            QTest::keyClicks(field, "000");
            QTest::keyClick(field, Qt::Key_Return);
        });
        driver.choose("Limits…");
        QVERIFY(driver.window().cursor().recording()->ending() == Recording::Ending::complete);

        QCOMPARE(inWindowTerms("use --form greedy-seed or --no-weights"),
                 "use “Form” set to greedy-seed or “Scores” off");
        QCOMPARE(inWindowTerms("if it is a weight, give --fst-labels acceptor"),
                 "if it is a weight, see Lattices in Help ▸ Manual");
        QCOMPARE(inWindowTerms("unknown words '--form' and --none"), "unknown words '--form' and --none");
        for (const Algorithm& algorithm : algorithms()) {
            for (const OptionSpec& spec : algorithm.options) {
                QVERIFY2(!inWindowTerms(QString::fromStdString(spec.help)).contains(" --"),
                         spec.help.c_str());
            }
        }
    }

    void everySampleOpensFromTheMenuWithAllItsViews() {
        Driver driver;
        for (const Sample& sample : samples()) {
            driver.choose(QString::fromStdString(sample.fileName));
            QVERIFY2(driver.window().cursor().recording(), sample.fileName.c_str());
            QVERIFY2(driver.find<QAction>("Step").isChecked(), sample.fileName.c_str());
            driver.window().cursor().moveTo(driver.window().cursor().end() - 1);
            for (const View& view : views()) {
                if (driver.window().showView(view.name)) {
                    driver.settle();
                    QVERIFY2(!driver.diagram(view.place).nodes.empty(),
                             (view.name + " of " + sample.fileName).c_str());
                }
            }
        }
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<WindowTest>(argc, argv);
}
#include "window_test.moc"
