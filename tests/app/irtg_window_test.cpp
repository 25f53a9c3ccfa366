// IRTGs in the views, the window and the command line.
#include "app/window/input_bar.h"
#include "engine/formats/text/text_file.h"
#include "tests/app/support/driver.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/views/view_pane.h"

#include <QComboBox>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QTemporaryDir>

using namespace chartwright;

namespace {

std::shared_ptr<const Recording> marsRun(const std::string& algorithm = "irtg-sibling",
                                         const std::string& sentence = "John walks on a hill on Mars") {
    return recordText(sampleText("mars.irtg"), sentence, {}, algorithm);
}

/// The texts of the nodes with an accent whose names have `part` in them. Accent::none finds the selected
/// ones.
std::string accented(const Diagram& diagram, Accent accent, const std::string& part = {}) {
    std::vector<std::string> texts;
    for (const Node& node : diagram.nodes) {
        if ((accent == Accent::none ? node.look.selected : node.look.accent == accent) &&
            !node.lines.empty() && node.name.find(part) != std::string::npos) {
            texts.push_back(textOf(node));
        }
    }
    return joined(texts, " ");
}

Opening openingOf(const char* sample) {
    return {.grammarPath = QString(SOURCE_DIR "/sample_grammars/") + sample};
}

/// With the arrow keys, as a user would.
void chooseSides(Driver& driver, int presses) {
    driver.find<QComboBox>("sides").setFocus();
    for (; presses > 0; --presses) {
        driver.press(Qt::Key_Down);
    }
}

} // namespace

class IrtgWindowTest : public QObject {
    Q_OBJECT

private slots:
    void aStepShowsTheStateItsBinItsSiblingAndTheResult() {
        const auto recording = marsRun();
        const StepNo step =
            recording->trace().discoveredAt(itemNamed(recording->run(), "r4: *('on', NP)[2,5]"));
        const auto figure = figureOf("siblings", recording);
        const Diagram lookup = figure->draw({step});
        QVERIFY(nodeWithText(lookup, "VP → r4(VP, NP)"));
        QCOMPARE(accented(lookup, Accent::current, "-right-"), "[3,5]");
        QCOMPARE(accented(lookup, Accent::premise, "-left-"), "[2,3]");
        QCOMPARE(accented(lookup, Accent::current, "input"), "'a' 'hill'");
        QVERIFY(nodeWithText(lookup, "[2,5]")->box.bottom() < nodeWithText(lookup, "[3,5]")->box.top());
        QVERIFY(!nodeWithText(lookup, "[1,2]"));

        const Diagram passing = figure->draw({step + 1});
        QCOMPARE(accented(passing, Accent::current, "-right-"), "[2,5]");
        QCOMPARE(accented(passing, Accent::premise, "-left-"), "");
        QCOMPARE(nodeWithText(passing, "[3,5]")->box, nodeWithText(lookup, "[3,5]")->box);
        QVERIFY(nodeWithText(lookup, "9 lookups tried, 5 found") &&
                nodeWithText(passing, "10 lookups tried, 5 found"));
    }

    void theAutomataFillUpAsTheRunGoes() {
        const auto recording = marsRun("irtg-sibling", "John walks on Mars");
        const auto figure = figureOf("automata", recording);
        const StepNo step = recording->trace().discoveredAt(itemNamed(recording->run(), "VP[1,4]"));
        QVERIFY(!nodeWithText(figure->draw({step - 1}), "VP[1,4] →"));
        QCOMPARE(accented(figure->draw({step}), Accent::current),
                 "[1,4] → *([1,2], [2,4]) [1,4] → r4([1,2], [3,4]) VP[1,4] → r4(VP[1,2], NP[3,4])");
        QVERIFY(nodeWithText(figure->draw({never}), "[1,3] → *")->look.tone == Tone::ghost);
    }

    void theCallsShowTheStackAndThePartners() {
        const auto recording = marsRun("irtg-condensed", "John walks on Mars");
        const ItemId mars = itemNamed(recording->run(), "NP[3,4]");
        const Diagram diagram = figureOf("calls", recording)->draw({recording->trace().discoveredAt(mars)});
        QVERIFY(nodeWithText(diagram, "expand([0,4])") && nodeWithText(diagram, "expand([1,4])"));
        QVERIFY(accented(diagram, Accent::current).starts_with("expand([3,4]) NP"));
        QVERIFY(nodeWithText(diagram, "prt([3,4])") && !nodeWithText(diagram, "prt([1,4])"));
    }

    void noViewOverlapsForAnyAlgebraOrAlgorithm() {
        for (const auto& [file, on, input] :
             {std::array{"translation.irtg", "turkish,meaning", "Ali kuşu izledi\tpast(ali, watch(bird))"},
              {"adjunction.irtg", "tree", "S(NP(owls), VP(Adv(often), VP(V(hunt), NP(mice))))"},
              {"adjunction.irtg", "string", "old old old owls often often hunt old old mice quietly quietly"},
              {"semantics.irtg", "graph", "(t / try :ARG0 (c / cat) :ARG1 (s / sleep :ARG0 c))"},
              {"semantics.irtg", "graph", "(c / cat :mod (g / grey))"},
              {"attachment.pcfg", "", "she paints <*> with sails"}}) {
            for (const auto& [algorithm, views] :
                 {std::pair{"irtg-sibling",
                            std::vector{"siblings", "automata", "interpretations", "forest", "agenda"}},
                  {"irtg-condensed", {"calls", "automata"}}}) {
                const auto recording = recordText(sampleText(file), input, {{"on", on}}, algorithm);
                for (const std::string view : views) {
                    const bool isOwn = view != "forest" && view != "agenda";
                    for (const Room room :
                         isOwn ? std::vector{Room(), smallPane, Room{750, 230}} : std::vector{Room()}) {
                        const auto figure = figureOf(view, recording, {}, room);
                        for (StepNo part = 0; part <= 8; ++part) {
                            const Diagram diagram = figure->draw({recording->end() * part / 8});
                            const std::string fault = overlappingLabels(diagram) + clippedLabel(diagram) +
                                                      (room.holds(diagram.bounds.size()) ? "" : "no room");
                            QVERIFY2(fault.empty(),
                                     (fault + " in ").append(view).append(" of ").append(input).c_str());
                        }
                    }
                }
            }
        }
    }

    void theFindersStandInARowInALowRoom() {
        const auto recording = marsRun();
        const StepNo step =
            recording->trace().discoveredAt(itemNamed(recording->run(), "r4: *('on', NP)[2,5]"));
        const Diagram row = figureOf("siblings", recording, {}, smallPane)->draw({step});
        const auto operations = filtered(row.nodes, [](const Node& node) { return textOf(node) == "*"; });
        QCOMPARE(operations.size(), 2U);
        QCOMPARE(operations[0].box.top(), operations[1].box.top());
        QCOMPARE(accented(row, Accent::current, "-right-"), "[3,5]");
        QCOMPARE(accented(row, Accent::premise, "-left-"), "[2,3]");
    }

    void aLongRuleShowsTheOperationAtWork() {
        const auto recording =
            recordText("interpretation s: StringAlgebra\nA -> a [s] a\n"
                       "S! -> six(A, A, A, A, A, A) [s] *(*(?1, *(?2, ?3)), *(*(?4, ?5), ?6))",
                       repeated("a", 6), {}, "irtg-sibling");
        const auto figure = figureOf("siblings", recording, {{"rule", "six"}}, {450, 330});
        std::set<std::string> atWork;
        for (StepNo step = 1; step < recording->end(); ++step) {
            const Diagram diagram = figure->draw({step});
            QVERIFY(diagram.isFolded && diagram.bounds.width() <= 450);
            for (const Node& node : diagram.nodes) {
                if (textOf(node) == "*" && node.look.accent == Accent::current) {
                    atWork.insert(node.name);
                }
            }
        }
        QCOMPARE(atWork.size(), 5U);
    }

    void atTheEndTheStepsGiveWayToTheResult() {
        for (const auto& [algorithm, view] :
             {std::pair("irtg-sibling", "siblings"), {"irtg-condensed", "calls"}}) {
            const Diagram parse =
                figureOf(view, marsRun(algorithm, "John walks on Mars"), {}, smallPane)->draw({never});
            QVERIFY(nodeWithText(parse, "r1 S[0,4]") && nodeWithText(parse, "r4 VP[1,4]") &&
                    nodeWithText(parse, "'Mars'"));
            const Diagram pieces =
                figureOf(view, marsRun(algorithm, "John walks on"), {}, smallPane)->draw({never});
            QVERIFY(nodeWithText(pieces, "Largest pieces") && nodeWithText(pieces, "S[0,2]"));
        }
    }

    void aLongInputShowsTheLinesAroundTheStep() {
        const auto recording = recordText("S -> S 'a' | 'a'", repeated("a", 300), {}, "irtg-sibling");
        const StepNo step = recording->trace().finishedAt(itemNamed(recording->run(), "S[200,201]"));
        const Diagram diagram = figureOf("siblings", recording, {}, smallPane)->draw({step});
        QVERIFY(diagram.isFolded && smallPane.holds(diagram.bounds.size()));
        QCOMPARE(accented(diagram, Accent::current, "input"), "'a'");
    }

    void theValuesComeFirstAndTheTermsAsRoomAllows() {
        const auto recording = recordText(sampleText("semantics.irtg"),
                                          "the cat tries to catch the grey mouse", {}, "irtg-sibling");
        const auto figure = figureOf("interpretations", recording, {}, smallPane);
        const Diagram small = figure->draw({never});
        QVERIFY(smallPane.holds(small.bounds.size()) && nodeWithText(small, "ARG0") &&
                !nodeWithText(small, "merge"));
        QVERIFY(small.notice.ends_with("No room for the graph term."));
        QVERIFY(nodeWithText(
            figure->draw({.step = never, .opened = {{nodeWithText(small, "+1 tree")->opens, 1}}}), "merge"));
        QVERIFY(nodeWithText(
            figureOf("interpretations", recording, {{"terms", "on"}}, smallPane)->draw({never}), "merge"));
        const Diagram large = figureOf("interpretations", recording, {}, largePane)->draw({never});
        QVERIFY(!large.isFolded &&
                nodeWithText(large, "ARG0")->box.right() < nodeWithText(large, "merge")->box.left());
    }

    void theSiblingsFollowTheActiveRuleUntilOneIsPinned() {
        Driver driver(openingOf("mars.irtg"));
        QCOMPARE(driver.window().pane(Place::work)->view()->name, "siblings");
        const auto titlesSeen = [&] {
            std::set<std::string> titles;
            driver.press(Qt::Key_Home);
            for (int step = 0; step < 12; ++step) {
                driver.press(Qt::Key_Right);
                titles.insert(textOf(
                    *std::ranges::find(driver.diagram(Place::work).nodes, Look{Tone::heading}, &Node::look)));
            }
            return titles;
        };
        QCOMPARE(titlesSeen().size(), 6U);
        driver.click(Place::work, "r1");
        QVERIFY(titlesSeen() == std::set<std::string>{"S → r1(NP, VP)"});
        driver.click(Place::work, "pinned");
        QCOMPARE(titlesSeen().size(), 6U);
    }

    void theAutomataOfANarrowedRunLackWhatIsBanned() {
        const auto whole = recordText(sampleText("mars.irtg"), "John walks on Mars", {}, "irtg-sibling");
        const auto narrowed = std::make_shared<Recording>(
            *whole, allowedArcs(*whole, {{Constraint::ban, "NP[3,4]"}}), Budget());
        QVERIFY(nodeWithText(figureOf("automata", whole)->draw({never}), "VP[1,4] →"));
        QVERIFY(!nodeWithText(figureOf("automata", narrowed)->draw({never}), "VP[1,4] →"));
    }

    void aClickOnAValueSelectsItsItemEverywhere() {
        Driver driver(openingOf("semantics.irtg"));
        driver.press(Qt::Key_End);
        driver.click(Place::result, "'catch'");
        const Cursor& cursor = driver.window().cursor();
        QCOMPARE(cursor.recording()->run().nameOf(cursor.selected()).text(), "VP[4,8]");
        const Diagram& diagram = driver.diagram(Place::result);
        QCOMPARE(accented(diagram, Accent::none, "value0"), "'catch' 'the' 'grey' 'mouse'");
        QCOMPARE(accented(diagram, Accent::premise, "value1"), "mouse grey");
        QCOMPARE(accented(diagram, Accent::premise, "derivation"), "the grey mouse");
        QCOMPARE(driver.find<SentenceEdit>().extraSelections().value(0).cursor.selectedText(),
                 "catch the grey mouse");
    }

    void choosingAnotherInterpretationParsesTheValueBack() {
        Driver driver(openingOf("semantics.irtg"));
        driver.enterSentence("the cat tries to sleep");
        chooseSides(driver, 1);
        QCOMPARE(driver.find<InputBar>().text(), "(t<root> / try :ARG0 (c / cat) :ARG1 (s / sleep :ARG0 c))");
        QCOMPARE(driver.verdict(), "1 parse");
        driver.click(Place::result, "s / sleep");
        QCOMPARE(accented(driver.diagram(Place::result), Accent::none, "value1"), "s / sleep ⟨root⟩");
        QVERIFY(nodeWithText(driver.diagram(Place::result), "c / cat ⟨subj⟩"));
    }

    void twoInputsGetAFieldEach() {
        Driver driver(openingOf("translation.irtg"));
        QCOMPARE(driver.verdict(), "2 parses");
        chooseSides(driver, 3);
        const auto& fields = driver.find<InputBar>().fields();
        QCOMPARE(fields.size(), 2U);
        QCOMPARE(fields[1]->text(), "Ali bahçedeki kuşu izledi");
        QCOMPARE(driver.verdict(), "1 parse");
        fields[1]->setFocus();
        fields[1]->selectAll();
        driver.type("Ali izledi");
        driver.press(Qt::Key_Return);
        QCOMPARE(driver.verdict(), "no parse");
    }

    void theCommandLineTakesSeveralInputsAndPrintsValues() {
        const ProgramRun outcome = runProgram(
            "chartwright", {"parse", "sample_grammars/translation.irtg", "--on", "meaning", "--on", "english",
                            "past(ali, draw(bird))", "Ali drew the bird", "--json", "--nbest", "2"});
        const QJsonObject result = QJsonDocument::fromJson(outcome.out.toUtf8()).object();
        QCOMPARE(result["values"]["turkish"].toString(), "Ali kuşu çizdi");
        QCOMPARE(result["nbest"][0]["values"], result["values"]);
        QVERIFY(result["stats"]["lookups"].toInt() > result["stats"]["lookups_found"].toInt());

        const ProgramRun malformed = runProgram(
            "chartwright", {"parse", "sample_grammars/semantics.irtg", "--on", "graph", "(c / cat"});
        QCOMPARE(malformed.status, 2);
        QVERIFY(malformed.out.contains("in column 9 of the s-graph for 'graph': a ')' is missing"));
    }

    void convertBinarisesAndNamesWhatResists() {
        const QTemporaryDir folder;
        writeFileAtomically(folder.filePath("flat.irtg").toStdString(),
                            "interpretation s: WideStringAlgebra interpretation t: TreeAlgebra\n"
                            "S! -> flat(A, A, A) [s] c(?1, ?2, ?3) [t] f(?1, ?2, ?3)\n"
                            "S -> nested(A, A, A) [s] c(?1, ?2, ?3) [t] g(?1, g(?3, ?2))\n"
                            "A -> a [s] a [t] a");
        const ProgramRun outcome = runProgram(
            "chartwright", {"convert", "flat.irtg", "--binarize", "-o", "out.irtg"}, {}, folder.path());
        QCOMPARE(outcome.status, 0);
        QVERIFY(outcome.err.startsWith("flat.irtg:2:1: warning: the rule S → flat(A, A, A) is kept") &&
                !outcome.err.contains("nested"));
        QVERIFY(runProgram("chartwright", {"parse", "out.irtg", "a a a", "--nbest", "2"}, {}, folder.path())
                    .out.contains("(nested (a) (nested_part (a) (a)))"));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<IrtgWindowTest>(argc, argv);
}
#include "irtg_window_test.moc"
