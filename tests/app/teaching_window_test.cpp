#include "app/session/lesson_file.h"
#include "app/window/start_page.h"
#include "app/window/teaching/comparison_panel.h"
#include "app/window/teaching/drive_panel.h"
#include "app/window/teaching/exercise_panel.h"
#include "app/window/teaching/lesson_player.h"
#include "tests/app/support/driver.h"
#include "widgets/diagram/transition.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <QAccessible>
#include <QComboBox>
#include <QDialog>
#include <QDockWidget>
#include <QLineEdit>
#include <QMimeData>
#include <QPushButton>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>
#include <QTextBlock>

#include <array>
#include <set>

using namespace chartwright;

namespace {

Opening sampleOpening(const QString& name) {
    return {.grammarPath = SOURCE_DIR "/sample_grammars/" + name};
}

template <class Panel>
QString proseOf(Driver& driver) {
    return driver.find<Panel>().prose()->toPlainText();
}

void clickButton(Driver& driver, const QString& text) {
    QTest::mouseClick(&driver.find<QPushButton>(text), Qt::LeftButton);
    driver.settle();
}

void answer(Driver& driver, const QString& text) {
    driver.type(text);
    driver.press(Qt::Key_Return);
}

std::set<std::string> markedIn(const Diagram& diagram, const Run& run) {
    std::set<std::string> names;
    for (const Node& node : diagram.nodes) {
        if (node.look.marked) {
            names.insert(run.nameOf(node.item).text());
        }
    }
    return names;
}

} // namespace

class TeachingWindowTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;

private slots:
    void everyShippedLessonPlaysToItsEnd() {
        Driver driver({.size = {1280, 720}});
        const auto& panel = driver.find<LessonPlayer>();
        QVERIFY(shippedLessons().size() >= 8);
        for (const ShippedLesson& lesson : shippedLessons()) {
            driver.choose(QFileInfo(lesson.path).fileName());
            for (std::size_t index = 0; index < panel.count(); ++index) {
                const Stop& stop = panel.stop(index);
                const std::string where = lesson.title + ": " + stop.title;
                QVERIFY2(panel.index() == index, where.c_str());
                QVERIFY2(panel.prose()->entries().front().phrase == stop.title,
                         qPrintable(panel.prose()->toPlainText()));
                const auto recording = driver.window().cursor().recording();
                QVERIFY2(recording &&
                             recording->input().text == (stop.lattice ? stop.lattice->text : *stop.input),
                         where.c_str());
                QVERIFY2(!recording->forest().empty() || stop.input == "this dogs sleep", where.c_str());
                for (const Setting& view : stop.views) {
                    const ViewPane& pane = *driver.window().pane(viewNamed(view.name).place);
                    const Diagram& diagram = pane.canvas()->diagram();
                    QVERIFY2(pane.isVisible() && pane.view()->name == view.name && !diagram.nodes.empty(),
                             where.c_str());
                    QVERIFY2(overlappingLabels(diagram).empty() && clippedLabel(diagram).empty(),
                             (where + " " + overlappingLabels(diagram) + clippedLabel(diagram)).c_str());
                }
                QCOMPARE(driver.find<ComparisonPanel>().isActive(), stop.rival.has_value());
                QCOMPARE(driver.find<DrivePanel>().isVisible(), !stop.driving.empty());
                QCOMPARE(proseOf<ExercisePanel>(driver).startsWith("Question") &&
                             driver.find<ExercisePanel>().isVisible(),
                         !stop.exercise.empty());
                const StepNo first = stepNamed(*recording, stop.step);
                const StepNo last = stop.lastStep.empty() ? first : stepNamed(*recording, stop.lastStep);
                QVERIFY2(stop.lastStep.empty() || (first < last && last < first + 25), where.c_str());
                for (StepNo step = first; step < last; ++step) {
                    QCOMPARE(driver.window().cursor().step(), step);
                    driver.press(Qt::Key_PageDown);
                }
                driver.press(Qt::Key_PageDown);
            }
            QVERIFY(proseOf<LessonPlayer>(driver).endsWith("This is the last stop."));
        }
    }

    void aLecturersOwnLessonIsCheckedAndFollowsItsFile() {
        folder_.write("own.cfg", "S -> 'a' S | 'a'\n");
        const std::string text =
            "# Mine\n## First\ngrammar: own.cfg\ninput: a a\nstep: 2 to 4\n\n<b>one</b>\n## Second\n";
        const QString path = folder_.write("own.lesson", text + "step: S[0,3]\n");
        const ProgramRun checked = runProgram("chartwright", {"lesson", path});
        QCOMPARE(checked.status, 1);
        QVERIFY2(checked.err.contains("own.lesson:9:7: error: there is no item S[0,3]"),
                 qPrintable(checked.err));
        QVERIFY(checked.out.contains("1. First: knuth, 1 parse, step 2 to 4"));
        const ProgramRun refused =
            runProgram("chartwright", {"lesson", folder_.write("bad.lesson", text + "views: tabel\n")});
        QVERIFY(refused.status == 2 &&
                refused.err.contains("bad.lesson:9:8: error: there is no view 'tabel'"));

        Driver driver({.grammarPath = path, .stop = 1});
        QVERIFY(proseOf<LessonPlayer>(driver).startsWith("there is no item S[0,3]"));
        driver.press(Qt::Key_PageUp);
        QCOMPARE(driver.window().cursor().step(), 4U);
        QVERIFY(proseOf<LessonPlayer>(driver).contains("<b>one</b>"));
        folder_.write("own.lesson", "## Changed\ngrammar: own.cfg\ninput: a a a\n");
        QTRY_COMPARE(driver.find<SentenceEdit>().toPlainText(), "a a a");
        driver.settle();

        // Going on never drops an edit without asking.
        driver.press(Qt::Key_G, Qt::ControlModifier);
        driver.type("# ");
        driver.answerNextQuestion(QMessageBox::Cancel);
        driver.choose("1-cky.lesson");
        QVERIFY(driver.find<GrammarEditor>().toPlainText().startsWith("# S"));
    }

    void eachExerciseTakesAWrongAndARightAnswer_data() {
        for (const char* column : {"sample", "entry", "wrong", "objection", "right"}) {
            QTest::addColumn<QString>(column);
        }
        QTest::newRow("next item") << "earley-sets.cfg" << "Predict the next item" << "VP -> . V [2,2]"
                                   << "comes later" << "S -> . NP VP [0,0]";
        QTest::newRow("cell") << "attachment.pcfg" << "Fill in a CKY cell" << "VP" << "cannot be divided"
                              << "NP";
        QTest::newRow("set") << "earley-sets.cfg" << "Fill in an Earley set" << "VP -> . V, 0" << "Neither"
                             << "NP -> . the N, 0; S -> . NP VP, 0";
        QTest::newRow("actions") << "attachment.pcfg" << "Choose the LR actions" << "reduce NP -> she"
                                 << "not at the end" << "shift";
        QTest::newRow("score") << "attachment.pcfg" << "Compute a Viterbi score" << "0.12"
                               << "weight of the rule" << "0.8 * 0.15 * 0.7";
    }

    void eachExerciseTakesAWrongAndARightAnswer() {
        QFETCH(QString, sample);
        QFETCH(QString, entry);
        QFETCH(QString, wrong);
        QFETCH(QString, objection);
        QFETCH(QString, right);
        Driver driver(sampleOpening(sample));
        driver.choose(entry);
        const auto& panel = driver.find<ExercisePanel>();
        QVERIFY(!driver.window().pane(Place::step)->isVisible() &&
                !driver.window().pane(Place::detail)->isVisible());
        answer(driver, wrong);
        QVERIFY2(!panel.isSolved() && proseOf<ExercisePanel>(driver).contains(objection),
                 qPrintable(proseOf<ExercisePanel>(driver)));
        clickButton(driver, "Hint");
        QVERIFY(proseOf<ExercisePanel>(driver).contains("Hint: "));
        answer(driver, right);
        QVERIFY2(panel.isSolved(), qPrintable(proseOf<ExercisePanel>(driver)));
        driver.press(Qt::Key_Return);
        QVERIFY(!panel.isSolved() &&
                proseOf<ExercisePanel>(driver).contains(QRegularExpression("Question 2 of .* 1 solved")));
        driver.choose("Close the exercise");
        QVERIFY(driver.window().pane(Place::step)->isVisible());
    }

    void aStudentFinishesAnItemTooEarly() {
        Driver driver(sampleOpening("improvement.pcfg"));
        Cursor& cursor = driver.window().cursor();
        const auto own = cursor.recording();
        cursor.moveTo(own->trace().discoveredAt(itemNamed(own->run(), "NP[0,3]")));
        driver.press(Qt::Key_D, Qt::ControlModifier);
        driver.click(Place::work, "'light'");
        QVERIFY(proseOf<DrivePanel>(driver).contains("is in the chart already"));
        driver.click(Place::detail, "NP[0,3]");
        QVERIFY2(proseOf<DrivePanel>(driver).startsWith("Too early"),
                 qPrintable(proseOf<DrivePanel>(driver)));
        driver.press(Qt::Key_End);
        QVERIFY(nodeWithText(driver.diagram(Place::result), "S[0,4]") &&
                nodeWithText(driver.diagram(Place::work), "S 0.004"));
        clickButton(driver, "Take back");
        QVERIFY(cursor.recording() == own);
    }

    void aStudentCombinesTwoItems() {
        Opening opening = sampleOpening("cky-table.pcfg");
        opening.input = Input{"cooks fish"};
        opening.driving = "combine";
        Driver driver(opening);
        const Run& run = driver.window().cursor().recording()->run();
        const auto click = [&](const char* name) {
            Canvas& canvas = *driver.window().pane(Place::work)->canvas();
            const Node& node = *std::ranges::find(canvas.diagram().nodes, itemNamed(run, name), &Node::item);
            QTest::mouseClick(canvas.viewport(), Qt::LeftButton, {}, canvas.toViewport(node.box.center()));
            driver.settle();
        };
        click("NP[0,1]");
        click("NP[1,2]");
        QVERIFY2(proseOf<DrivePanel>(driver).contains("no rule that puts NP before NP"),
                 qPrintable(proseOf<DrivePanel>(driver)));
        click("VP[1,2]");
        click("NP[0,1]");
        QVERIFY(driver.window().cursor().step() >= run.trace().discoveredAt(itemNamed(run, "S[0,2]")));
    }

    void twoRunsStepTogetherWithTheirOwnItemsMarked() {
        Opening opening = sampleOpening("earley-sets.cfg");
        opening.algorithm = "cky";
        opening.step = 3;
        Driver driver(opening);
        driver.press(Qt::Key_2, Qt::ControlModifier);
        const ViewPane& rival = *driver.find<ComparisonPanel>().rivalPane();
        QCOMPARE(rival.recording()->parser().algorithmName(), "earley");
        driver.press(Qt::Key_Right);
        QCOMPARE(rival.viewState().step, 4U);
        // Earley takes more steps, and can be followed to its last.
        driver.press(Qt::Key_End);
        driver.press(Qt::Key_Left);
        QCOMPARE(rival.viewState().step, rival.recording()->end() - 1);
        QCOMPARE(markedIn(driver.diagram(Place::work), driver.window().cursor().recording()->run()),
                 (std::set<std::string>{"V[1,2]", "VP[1,2]"}));
        QVERIFY(nodeWithText(driver.diagram(Place::result), "useless"));
        driver.click(Place::work, "NP");
        QCOMPARE(rival.recording()->run().nameOf(rival.viewState().selected).text(), "NP[0,2]");

        QTest::keyClick(&driver.find<QComboBox>("rival"), Qt::Key_Down);
        driver.clickTab("growth");
        QCOMPARE(rival.recording()->parser().algorithmName(), "left-corner");
        QVERIFY(nodeWithText(driver.diagram(Place::result), "left-corner: slope"));
        driver.press(Qt::Key_2, Qt::ControlModifier);
        QVERIFY(!rival.isVisible() &&
                markedIn(driver.diagram(Place::work), driver.window().cursor().recording()->run()).empty());
    }

    void overviewsAreComparedOnOneScaleAndTheirCellsListed() {
        Opening opening = sampleOpening("attachment.pcfg");
        opening.step = never;
        Driver driver(opening);
        driver.clickTab("overview");
        driver.press(Qt::Key_2, Qt::ControlModifier);
        const Canvas& rival = *driver.find<ComparisonPanel>().rivalPane()->canvas();
        const auto keyOf = [](const Diagram& diagram) {
            return vectorOf(
                filtered(diagram.nodes, [](const Node& node) { return node.name.starts_with("key"); }),
                textOf);
        };
        QVERIFY(keyOf(rival.diagram()).size() > 4);
        QCOMPARE(keyOf(driver.diagram(Place::work)), keyOf(rival.diagram()));

        Canvas& canvas = *driver.window().pane(Place::work)->canvas();
        const QRectF cell = std::ranges::find(canvas.diagram().nodes, "c2-5", &Node::name)->box;
        QTest::mouseClick(canvas.viewport(), Qt::LeftButton, {}, canvas.toViewport(cell.center()));
        driver.settle();
        QVERIFY(nodeWithText(canvas.diagram(), "[2,5]: ") && nodeWithText(rival.diagram(), "[2,5]: "));
        driver.click(Place::work, "NP → NP • PP");
        QCOMPARE(driver.window().cursor().selectedName(), "NP → NP • PP[2,5]");
    }

    void thePseudocodeFollowsTheStep() {
        Opening opening = sampleOpening("earley-sets.cfg");
        opening.views = {"pseudocode"};
        opening.step = 2;
        Driver driver(opening);
        const auto lit = [&] {
            const auto& nodes = driver.diagram(Place::step).nodes;
            return textOf(*std::ranges::find(nodes, Accent::current,
                                             [](const Node& node) { return node.look.accent; }));
        };
        QVERIFY(lit().starts_with("Pred"));
        driver.press(Qt::Key_Right);
        QCOMPARE(lit(), "move one into the chart");
    }

    void worksheetsAndPlotsAreWritten() {
        if (QStandardPaths::findExecutable("pdflatex").isEmpty() ||
            QStandardPaths::findExecutable("pdftotext").isEmpty()) {
            QSKIP("pdflatex or pdftotext is not installed");
        }
        const auto textIn = [&](const QString& file) {
            return runProgram("pdftotext", {"-layout", folder_.filePath(file), "-"}).out;
        };
        folder_.write("signs.cfg", "S -> A_1 B%\nA_1 -> '#'\nB% -> '&' | 'x'\n");
        for (const char* kind : {"cell", "earley-set"}) {
            const ProgramRun written = runProgram("chartwright",
                                                  {"worksheet", "signs.cfg", "# &", "--exercise", kind, "-o",
                                                   "sheet.pdf", "--solution", "key.tex"},
                                                  {}, folder_.path());
            QVERIFY2(written.status == 0, qPrintable(written.err));
            const ProgramRun set = runProgram("pdflatex", {"-halt-on-error", "key.tex"}, {}, folder_.path());
            QVERIFY2(set.status == 0, qPrintable(set.out));
            QCOMPARE(textIn("sheet.pdf").count("A_1"), 2);
            QVERIFY2(textIn("key.pdf").count("A_1") > 2, qPrintable(textIn("key.pdf")));
        }
        const ProgramRun plotted =
            runProgram("chartwright", {"export", folder_.write("ss.cfg", "S -> S S | 'a'"), "a", "--view",
                                       "growth", "--algorithm", "cky", "--versus", "irtg-naive", "--longest",
                                       "32", "-o", folder_.filePath("growth.pdf")});
        QVERIFY2(plotted.status == 0 && textIn("growth.pdf").contains("cky: slope 3.0"),
                 qPrintable(plotted.err));

        const std::string marked = folder_.filePath("marked.tex").toStdString();
        runProgram("chartwright",
                   {"export", "sample_grammars/earley-sets.cfg", "the duck dives", "--view", "chart",
                    "--algorithm", "cky", "--mark", "earley", "-o", QString::fromStdString(marked)});
        QCOMPARE(QString::fromStdString(readFile(marked)).count("diamond"), 2);

        Driver driver;
        driver.answerNextFileDialog(folder_.filePath("scores.pdf"));
        driver.choose("Worksheet: Compute a Viterbi score");
        QVERIFY(!textIn("scores.pdf").contains("0.00151") &&
                textIn("scores-solution.pdf").contains("0.00151"));
    }

    void aClickerDrivesThePresentation() {
        Driver driver({.size = {800, 600}});
        const StepNo start = driver.window().cursor().step();
        Canvas& canvas = *driver.window().pane(Place::work)->canvas();
        const double zoom = canvas.zoom();
        driver.press(Qt::Key_F11);
        QVERIFY(driver.window().isFullScreen() && !driver.find<GrammarEditor>().isVisible());
        driver.press(Qt::Key_1);
        QVERIFY(!driver.window().pane(Place::result)->isVisible() && canvas.zoom() > 1.3 * zoom);
        bool hasMoved = false;
        connect(driver.window().pane(Place::work), &ViewPane::drawn, &canvas,
                [&] { hasMoved = canvas.isInTransition(); });
        driver.press(Qt::Key_PageDown);
        QVERIFY(driver.window().cursor().step() == start + 1 && hasMoved);
        driver.choose("Transitions");
        driver.press(Qt::Key_PageUp);
        QVERIFY(driver.window().cursor().step() == start && !hasMoved);
        driver.press(Qt::Key_Escape);
        QVERIFY(!driver.window().isFullScreen() && driver.window().pane(Place::result)->isVisible());
        QTRY_COMPARE(canvas.zoom(), zoom);
    }

    void aNewItemComesFromItsPremises() {
        Diagram before;
        before.add(Node{.name = "moved", .box = {0, 0, 10, 10}, .look = {.accent = Accent::premise}});
        Diagram after;
        after.add(Node{.name = "moved", .box = {0, 40, 10, 10}, .look = {.accent = Accent::premise}});
        after.add(Node{
            .name = "new", .box = {100, 40, 10, 10}, .look = {.accent = Accent::current}, .item = ItemId{0}});
        after.add(Link{straight({0, 0}, {80, 0})});
        const Diagram quarter = between(before, after, 0.25);
        QCOMPARE(quarter.nodes[0].box.topLeft(), QPointF(0, 10));
        QCOMPARE(quarter.nodes[1].box.topLeft(), QPointF(25, 40));
        QCOMPARE(quarter.links[0].curve.back(), QPointF(20, 0));
    }

    void rulesInHebrewRunFromLeftToRight() {
        Typesetter type;
        QStringList parts;
        double left = -1;
        type.set({}, "משפט → צש • צפ", false, [&](const Piece&, const QString& text, QPointF start) {
            parts += std::exchange(left, start.x()) < start.x() ? text.trimmed() : "out of order";
        });
        QCOMPARE(parts, (QStringList{"משפט", "→", "צש", "•", "צפ"}));
    }

    void theStartPageLeadsToLessonsAndTheLayoutIsRemembered() {
        QSettings().clear();
        {
            Driver driver({.size = {760, 560}, .showsStartPage = true, .remembersLayout = true});
            driver.clickLink(*driver.find<StartPage>().prose(), "Earley");
            QVERIFY(!driver.find<StartPage>().isVisible() &&
                    proseOf<LessonPlayer>(driver).startsWith("Dotted rules"));
            driver.choose("Close the lesson");
            driver.choose("Close “Grammar”");
            driver.window().pane(Place::result)->canvas()->setFocus();
            driver.choose("Float this panel, or put it back");
            driver.choose("1-cky.lesson");
            QVERIFY(driver.find<GrammarEditor>().isVisible());
            QVERIFY(driver.window().close());
        }
        Driver driver({.remembersLayout = true});
        QVERIFY(driver.find<QDockWidget>("result").isFloating() && !driver.find<GrammarEditor>().isVisible());
        QSettings().clear();
    }

    void aPresentedLessonHasItsGrammarAndNoFigureSmallerThanItsProse() {
        Driver driver(
            {.grammarPath = findLesson("4-glr.lesson"), .size = {1280, 720}, .stop = 2, .presents = true});
        driver.window().setWindowState(Qt::WindowNoState);
        driver.window().resize(1280, 720);
        driver.settle();
        const int prose = QFontInfo(driver.find<LessonPlayer>().prose()->font()).pixelSize();
        QVERIFY(prose >= 16 && driver.find<GrammarEditor>().isVisible());
        int area = 0;
        for (const Place place : {Place::work, Place::result}) {
            const Canvas& canvas = *driver.window().pane(place)->canvas();
            QVERIFY(canvas.zoom() * Typesetter::size >= prose);
            area += canvas.width() * canvas.height();
        }
        QVERIFY(area > 1280 * 720 * 6 / 10);
    }

    void onlyWhatAppliesIsOffered() {
        Driver driver(sampleOpening("cky-table.pcfg"));
        auto& control = driver.find<QComboBox>("control");
        QVERIFY(control.isHidden() && !driver.window().showView("agenda") &&
                !driver.window().showView("lattice"));
        QTest::keyClick(&driver.find<QComboBox>("form"), Qt::Key_Down);
        driver.settle();
        QVERIFY(!control.isHidden() && driver.find<QLineEdit>("seed").isHidden() &&
                driver.window().showView("agenda"));

        QMimeData data;
        data.setUrls(
            {QUrl::fromLocalFile(folder_.write("heard.att", "0 1 cooks\n1 2 fish\n1 2 roast\n2\n"))});
        QDragEnterEvent enter({300, 20}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({300, 20}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&driver.window(), &enter);
        QApplication::sendEvent(&driver.window(), &drop);
        QTRY_COMPARE(driver.verdict(), "2 parses");
        QTRY_COMPARE(driver.window().pane(Place::result)->view()->name, "lattice");
    }

    void tabReachesEveryControlInReadingOrderAndEachHasAName() {
        Driver driver;
        for (const char* entry : {"Compare two algorithms", "Drive it yourself", "Fill in a CKY cell",
                                  "1-cky.lesson", "Start page", "Debug", "Test suite", "Figure"}) {
            driver.choose(entry);
            for (QWidget* widget : driver.window().findChildren<QWidget*>()) {
                if (widget->isVisible() && (widget->focusPolicy() & Qt::TabFocus) != 0 &&
                    widget->focusProxy() == nullptr) {
                    const QAccessibleInterface* seen = QAccessible::queryAccessibleInterface(widget);
                    QVERIFY2(!seen->text(QAccessible::Name).isEmpty(), widget->metaObject()->className());
                }
            }
        }
        driver.choose("Close the lesson");
        driver.choose("attachment.pcfg");
        driver.clickTab("chart");
        driver.press(Qt::Key_L, Qt::ControlModifier);
        QStringList order;
        for (int tabs = 0; tabs < 60; ++tabs) {
            order += driver.window().focusWidget()->accessibleName();
            driver.press(Qt::Key_Tab);
        }
        qsizetype place = -1;
        for (const char* name :
             {"Sentence", "Algorithm", "Chart", "Forest", "This step", "Agenda", "Grammar", "Timeline"}) {
            QVERIFY2(order.indexOf(name) > place, qPrintable(order.join(", ")));
            place = order.indexOf(name);
        }
    }

    void theHelpListsTheLooksAndTheKeys() {
        Driver driver;
        driver.choose("Legend");
        const Diagram& legend = driver.find<QDialog>("Legend").findChild<Canvas*>()->diagram();
        QVERIFY(nodeWithText(legend, "waiting on the agenda") && overlappingLabels(legend).empty());
        driver.choose("Keys");
        QVERIFY(driver.find<QDialog>("Keys").findChild<QTextBrowser*>()->toPlainText().contains(
            QRegularExpression("F11\\s+Present")));
    }

    void theManualOpensAndItsLinksLead() {
        Driver driver;
        driver.press(Qt::Key_F1, Qt::ControlModifier);
        auto& page = *driver.find<QDialog>("Manual").findChild<QTextBrowser*>();
        QVERIFY(page.toPlainText().startsWith("A tour"));
        QVERIFY(
            !page.document()->resource(QTextDocument::ImageResource, QUrl("figures/window.png")).isNull());
        driver.clickLink(page, "The window");
        QVERIFY(page.toPlainText().startsWith("The window"));
        driver.clickLink(page, "present");
        QCOMPARE(page.textCursor().block().text(), "Presenting");
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<TeachingWindowTest>(argc, argv);
}
#include "teaching_window_test.moc"
