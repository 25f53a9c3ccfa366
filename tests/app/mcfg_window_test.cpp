// MCFGs in the views, the window and the command line.
#include "tests/app/support/driver.h"
#include "tests/engine/support/random_mcfg.h"
#include "widgets/panels/views/view_pane.h"

#include <QJsonDocument>
#include <QJsonObject>

using namespace chartwright;

namespace {

constexpr const char* germanSentence = "den Brief hat sie mit Tinte geschrieben";

std::string textsWhere(const Diagram& diagram, const std::function<bool(const Node&)>& isWanted) {
    std::vector<std::string> texts;
    for (const Node& node : diagram.nodes) {
        if (!node.lines.empty() && isWanted(node)) {
            texts.push_back(node.lines[0].bareText());
        }
    }
    return joined(texts, " ");
}

} // namespace

class McfgWindowTest : public QObject {
    Q_OBJECT

private slots:
    void steppingShowsTheClashAndThenTheDerivation() {
        Driver driver({.grammarPath = SOURCE_DIR "/sample_grammars/german.pmcfg"});
        driver.clickTab("brackets");
        driver.press(Qt::Key_Escape);
        driver.window().cursor().moveTo(0);
        driver.settle();
        QVERIFY(nodeWithText(driver.diagram(Place::work), "Bracket automaton"));
        driver.window().pane(Place::work)->setFocus();
        const auto stepUntil = [&](const std::string& text) {
            for (int presses = 0; presses < 100 && nodeWithText(driver.diagram(Place::work), text) == nullptr;
                 ++presses) {
                driver.press(Qt::Key_Right);
            }
            return nodeWithText(driver.diagram(Place::work), text) != nullptr;
        };
        QVERIFY(stepUntil("Rejected"));
        QCOMPARE(textsWhere(driver.diagram(Place::work),
                            [](const Node& node) { return node.look.accent == Accent::current; }),
                 "⟦¹VP#1 ⟧¹VP#1 ⟦²VP#2 ⟧²VP#2 VP¹0,2 VP²4,7");
        QVERIFY(stepUntil("Derivation"));
        QVERIFY(nodeWithText(driver.diagram(Place::work), "Candidate 2"));

        driver.click(Place::work, "PP¹");
        QCOMPARE(textsWhere(driver.diagram(Place::work), [](const Node& node) { return node.look.selected; }),
                 "⟦¹VP#2,2 ⟦¹PP ⟧¹PP ⟧¹VP#2,2 PP¹4,6");
    }

    void aDeepCandidateFitsWithItsRootItsClashAndAllItsWords() {
        const std::string input = repeated("a", 8) + " b " + repeated("c", 7) + " d";
        const auto recording = recordText(sampleText("crossing.pmcfg"), input, {}, "cs");
        for (const Room room : {largePane, smallPane}) {
            const Diagram diagram =
                figureOf("brackets", recording, {{"candidate", "1"}}, room)->draw({never});
            QVERIFY(room.holds(diagram.bounds.size()) && diagram.isFolded == (room == smallPane));
            QCOMPARE(overlappingLabels(diagram) + clippedLabel(diagram), "");
            QVERIFY(nodeWithText(diagram, "S¹[0,17]") && nodeWithText(diagram, "A¹[7,8]") &&
                    nodeWithText(diagram, "Rejected"));
            QCOMPARE(
                textsWhere(diagram,
                           [](const Node& node) { return node.lines[0].pieces()[0].face == Face::word; }),
                input);
        }
    }

    void aParseThatNoCandidateHasEndsInTheChart() {
        // The components of A agree only in its least likely rule, and the others give countless candidates.
        const auto recording =
            recordText("initial: [S]\nS → [[Var 0 0, Var 0 1]] (A)\n"
                       "A → [[Var 0 0], [T a]] (B)\nA → [[T b], [Var 0 0]] (C)\n"
                       "A → [[T a], [T b]] () # 1e-200\nB → [[Var 0 0]] (B) # 0.9\nB → [[T a]] ()\n"
                       "C → [[Var 0 0]] (C) # 0.9\nC → [[T b]] ()\n",
                       "a b", {}, "cs");
        QVERIFY(!recording->forest().empty());
        const Diagram diagram = figureOf("brackets", recording, {}, largePane)->draw({never});
        QVERIFY(diagram.notice.starts_with("No more candidates") && !nodeWithText(diagram, "Candidate"));
    }

    void aFallbackIsMarkedInTheWindowAndInJson() {
        Driver driver({.grammarPath = SOURCE_DIR "/sample_grammars/crossing.pmcfg"});
        QCOMPARE(driver.verdict(), "1 parse");
        driver.enterSentence("a b b c d");
        QCOMPARE(driver.verdict(), "1 parse (approximate)");

        const auto parseWith = [](const QStringList& more) {
            const ProgramRun outcome = runProgram(
                "chartwright", QStringList{"parse", "sample_grammars/crossing.pmcfg", "--json"} + more);
            return QJsonDocument::fromJson(outcome.out.toUtf8()).object();
        };
        QVERIFY(parseWith({"a b b c d", "--fallback"})["approximate"].toBool());
        QVERIFY(!parseWith({"a b b c d"})["accepted"].toBool());
        QVERIFY(!parseWith({"a c"}).contains("approximate"));
        QCOMPARE(parseWith({"a c"})["best_tree"].toString(), "(S (A 0=a (A) 1=c) (B))");
        QCOMPARE(parseWith({"a c", "--no-discbracket"})["best_tree"].toString(), "(S (A a (A) c) (B))");
    }

    void discoDopRulesOpenAsOneTextThatCannotOverwriteThem() {
        const ScratchFolder folder;
        folder.write("g.lex", "fish\tn 1\ncan\tv 1\n");
        Driver driver({.grammarPath = folder.write("g.rules", "ROOT\tVP_2\tv\t010\t1\nVP_2\tn\tn\t0,1\t1\n"),
                       .input = Input{"fish can fish"}});
        QCOMPARE(driver.verdict(), "1 parse");
        QCOMPARE(driver.window().document().title(), "g.pmcfg");
    }

    void wordsStayInOrderUnderBranchesThatMissAllLabels() {
        std::size_t crossing = 0;
        for (unsigned seed = 0; seed < 60; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomMcfg(dice, seed % 2 == 1);
            const Result any = parseText(grammar, repeated("<?>", 7), {}, {}, "mcfg-knuth");
            if (!any.best) {
                continue;
            }
            std::vector<std::string> words(7);
            for (const Tree::Node& node : any.best->tree.nodes) {
                if (node.isWord) {
                    words.at(node.position.value()) = node.label;
                }
            }
            const Input input{joined(words, " ")};
            const auto recording = recordText(grammar, input.text, {}, "mcfg-knuth");
            Diagram tree = figureOf("tree", recording)->draw({recording->end()});
            crossing += tree.structure == Structure::graph ? 1 : 0;
            QCOMPARE(overlappingLabels(tree) + linkThroughLabel(tree), "");
            std::ranges::sort(tree.nodes, {}, [](const Node& node) { return node.box.center().x(); });
            QCOMPARE(textsWhere(
                         tree, [](const Node& node) { return node.lines[0].pieces()[0].face == Face::word; }),
                     input.text);
        }
        QVERIFY(crossing >= 15);
    }

    void anItemWithAGapIsABarOverEachSpanWithABridgeBetween() {
        const auto recording = recordText(sampleText("german.pmcfg"), germanSentence, {}, "mcfg-knuth");
        const Diagram chart = figureOf("chart", recording)->draw({recording->end()});
        const ItemId item = itemNamed(recording->run(), "VP[0,2; 4,7]");
        auto bars = filtered(chart.nodes, [&](const Node& node) { return node.item == item; });
        std::ranges::sort(bars, {}, [](const Node& bar) { return bar.box.left(); });
        QCOMPARE(bars.size(), 2U);
        const std::array ends{bars[0].box.left(), bars[0].box.right(), bars[1].box.left(),
                              bars[1].box.right()};
        QVERIFY(std::ranges::equal(ends, std::array{"v0", "v2", "v4", "v7"}, [&](double x, const char* name) {
            const QRectF vertex = std::ranges::find(chart.nodes, name, &Node::name)->box;
            return x > vertex.left() && x < vertex.right();
        }));
        QVERIFY(std::ranges::any_of(chart.links, [&](const Link& link) {
            return near(link.curve.front().x(), ends[1]) && near(link.curve.back().x(), ends[2]) &&
                   std::abs(link.curve.front().y() - bars[0].box.center().y()) < 3;
        }));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<McfgWindowTest>(argc, argv);
}
#include "mcfg_window_test.moc"
