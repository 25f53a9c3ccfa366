// Unification grammars and push-down automata in the views, the window and the command line.
#include "app/window/input_bar.h"
#include "engine/core/text/unicode.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/registry.h"
#include "tests/app/support/driver.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <QComboBox>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <algorithm>

using namespace chartwright;

namespace {

QString pathOf(const char* sample) {
    return QString(SOURCE_DIR "/sample_grammars/") + sample;
}

std::shared_ptr<const Recording> runOf(const std::string& text, const std::string& input,
                                       const std::string& algorithm = "earley", const Options& options = {}) {
    const auto grammar = grammarOf(text);
    return std::make_shared<Recording>(*algorithmNamed(algorithm, *grammar).prepare(grammar, options),
                                       Input{input});
}

/// The texts of the nodes that pass the test, in order.
template <class Test>
std::string textsOf(const Diagram& diagram, Test passes) {
    std::vector<std::string> texts;
    for (const Node& node : diagram.nodes) {
        if (!node.lines.empty() && passes(node)) {
            texts.push_back(textOf(node));
        }
    }
    return joined(texts, " ");
}

std::string allTextOf(const Diagram& diagram) {
    return textsOf(diagram, [](const Node&) { return true; });
}

/// The first step whose sentence has these words; 0 if there is none.
StepNo stepSaying(const Recording& recording, const std::string& words) {
    for (StepNo step = 1; step < recording.end(); ++step) {
        if (recording.narrate(step).sentence.text().find(words) != std::string::npos) {
            return step;
        }
    }
    return 0;
}

/// Each category has 30 features that say nothing. 'fish' is a singular and a plural, and 'swim' takes
/// either.
std::string wideGrammar() {
    std::string filler;
    for (int index = 10; index < 40; ++index) {
        filler += "F" + std::to_string(index) + "=a, ";
    }
    std::string text = "S -> NP[*NUM=?n] VP[*NUM=?n]\nNP[*NUM=?n] -> N[*NUM=?n]\nVP[*NUM=?n] -> V[*NUM=?n]\n"
                       "VP[*NUM=?n] -> 'can' VP[*NUM=?n]\nN[*NUM=sg] -> 'fish'\nN[*NUM=pl] -> 'fish'\n"
                       "V[*NUM=?n] -> 'swim'\nV[*NUM=sg] -> 'swims'\n";
    for (std::size_t at = 0; (at = text.find('*')) != std::string::npos;) {
        text.replace(at, 1, filler);
    }
    return text;
}

std::string faultIn(const Diagram& diagram, Room room, const std::string& input) {
    std::string fault = overlappingLabels(diagram) + clippedLabel(diagram);
    fault += room.holds(diagram.bounds.size()) ? "" : "too large";
    const std::string text = allTextOf(diagram);
    for (const std::string& word : splitAtSpaces(input)) {
        fault += text.find(word) == std::string::npos ? "no " + word : "";
    }
    return fault;
}

} // namespace

#define VERIFY_SAYS(diagram, words)                                                                          \
    QVERIFY2(allTextOf(diagram).find(words) != std::string::npos, allTextOf(diagram).c_str())

class UnificationWindowTest : public QObject {
    Q_OBJECT

private slots:
    void aStepShowsBothStructuresTheResultAndTheBindings() {
        const auto recording = runOf(sampleText("agreement.fcfg"), "this dog sleeps");
        const Diagram diagram =
            figureOf("features", recording)->draw({stepSaying(*recording, "is tried as the Det")});
        VERIFY_SAYS(diagram, "Det NUM ?n ⊔ Det NUM sg = Det NUM sg σ = {?n ↦ sg}");
        VERIFY_SAYS(diagram, "NP[CASE=nom, NUM=sg] → Det • N[NUM=sg][0,1]");
    }

    void theVariablesOfAnItemAreRenamedApart() {
        const auto recording = runOf(sampleText("loop.dcg"), "go", "earley",
                                     {{"redundancy", "subsumption"}, {"restriction", "off"}});
        const Diagram diagram =
            figureOf("features", recording)->draw({stepSaying(*recording, "is an instance of")});
        VERIFY_SAYS(diagram, "q(f(X)) ⊔ q(X′) = q(f(X)) σ = {X′ ↦ f(X)}");
        VERIFY_SAYS(diagram, "q(f(X)) → • q(f(f(X))) subsumed by q(X) → • q(f(X))[1,1]");
    }

    void whatIsSharedHasATagOrIsOneNodeOfTheGraph() {
        const auto recording = runOf("S[A=(1)[N=sg], B->(1)] -> 'w'", "w");
        QCOMPARE(allTextOf(figureOf("features", recording)->draw({never})), "The answer S A 1 N sg B 1");
        const Diagram graph = figureOf("features", recording, {{"draw-as", "graph"}})->draw({never});
        QCOMPARE(graph.links.size(), 3U);
        QCOMPARE(graph.links[0].to, graph.links[1].to);
    }

    void aLongMatrixFoldsRoundTheClash() {
        std::string features;
        for (int index = 10; index < 50; ++index) {
            features += "F" + std::to_string(index) + "=a, ";
        }
        const auto figure = figureOf(
            "features", runOf("S -> A[" + features + "Z=[Y=one]]\nA[" + features + "Z=[Y=two]] -> 'w'", "w"));
        const Diagram folded = figure->draw({never});
        QCOMPARE(textsOf(folded,
                         [](const Node& node) {
                             return node.shape == Shape::box && node.look.tone == Tone::warning;
                         }),
                 "one two");
        QVERIFY(folded.isFolded && !nodeWithText(folded, "F30"));
        QVERIFY(nodeWithText(
            figure->draw({never, none<ItemId>, {{nodeWithText(folded, "+32 more")->opens, 1}}}), "F30"));
    }

    void aWideCategoryShowsOnlyWhatDiffersOrClashes() {
        const auto both = runOf(wideGrammar(), "fish swim");
        const auto labelsOf = [](const Figure& figure) {
            std::set<std::string> labels;
            for (const ItemId item : figure.graph().items()) {
                if (figure.run().kindOf(item) == ItemKind::constituent &&
                    figure.run().spansOf(item)[0].start == 0) {
                    labels.insert(figure.labelOf(item).text());
                }
            }
            return joined(labels, " ", std::identity());
        };
        QCOMPARE(labelsOf(*figureOf("step", both)), "NP[NUM=pl] NP[NUM=sg] N[NUM=pl] N[NUM=sg] S");
        QVERIFY(labelsOf(*figureOf("step", both, {{"marks", "on"}})).find("F39=a, NUM=pl]") !=
                std::string::npos);
        // The one that is in the parse has no rival there.
        const auto one = runOf(wideGrammar(), "fish swims", "bottom-up");
        QCOMPARE(labelsOf(*figureOf("step", one)), "N NP NP[NUM=pl] N[NUM=pl] S");
        const Diagram clash = figureOf("step", one)->draw({stepSaying(*one, "unification fails")});
        VERIFY_SAYS(clash, "S → NP • VP[NUM=pl][0,1] VP[NUM=sg][1,2] ✗ VP[NUM=sg][1,2] is tried");
    }

    void theAgendaTellsDottedRulesApart() {
        const auto recording = runOf(wideGrammar(), "fish swim");
        const auto figure = figureOf("agenda", recording);
        std::set<std::string> seen;
        for (StepNo step = 1; step < recording->end(); ++step) {
            for (const Node& node : figure->draw({step}).nodes) {
                seen.insert(textOf(node));
            }
        }
        QVERIFY2(seen.contains("VP[NUM=sg] → • V[1,1]") && seen.contains("VP[NUM=pl] → • V[1,1]"),
                 joined(seen, "\n", std::identity()).c_str());
    }

    void theViewsFitTheirPanesWithAllTheWords() {
        std::vector<SampleRun> runs = sampleRuns(1);
        std::erase_if(runs, [](const SampleRun& run) {
            return !hasView(*run.algorithm, "features") && !hasView(*run.algorithm, "stacks") &&
                   !hasView(*run.algorithm, "brackets");
        });
        const std::string sentence = "fish " + repeated("can", 12) + " swims";
        for (const auto& [grammar, input, algorithm] :
             {std::tuple(wideGrammar(), sentence, "earley"),
              {sampleText("travel.pcfg"), "when does the last bus leave", "lpda"}}) {
            const auto recording = runOf(grammar, input, algorithm);
            runs.push_back({input, input, &algorithmNamed(algorithm, recording->run().grammar()), recording});
        }
        for (const SampleRun& run : runs) {
            for (const std::string view : {"features", "feature-tree", "stacks", "transitions", "brackets"}) {
                for (const Room room : hasView(*run.algorithm, view) ? std::vector{largePane, smallPane}
                                                                     : std::vector<Room>()) {
                    const auto figure = figureOf(view, run.recording, {}, room);
                    for (StepNo step = 0; step < run.recording->end();
                         step += 1 + run.recording->end() / 20) {
                        const Diagram diagram = figure->draw({step});
                        const std::string fault =
                            faultIn(diagram, room, view == "transitions" ? "" : run.input);
                        QVERIFY2(fault.empty(), (Phrase(fault) + " in " + view + " of " + run.name + " at " +
                                                 std::to_string(step))
                                                    .text()
                                                    .c_str());
                    }
                }
            }
        }
    }

    void aBareAnswerGivesWayToTheChartUntilAnItemIsClicked() {
        Driver driver({.grammarPath = pathOf("agreement.fcfg")});
        driver.enterSentence("she sleeps");
        QVERIFY(driver.diagram(Place::work).notice.starts_with("The chart at the end"));
        driver.click(Place::work, "VP[NUM=sg]");
        VERIFY_SAYS(driver.diagram(Place::work), "VP NUM sg");
        const auto stacks = figureOf("stacks", runOf(sampleText("push-down.cfg"), "bees make honey", "lpda"));
        QVERIFY(stacks->draw({never}).notice.starts_with("The chart at the end"));
    }

    void aPopComposesTwoFragments() {
        const auto recording = runOf(sampleText("push-down.cfg"), "bees make honey", "lpda");
        const StepNo step = stepSaying(*recording, "POP: NP[2,3]");
        const Diagram diagram = figureOf("stacks", recording)->draw({step});
        QCOMPARE(textsOf(diagram, [](const Node& node) { return node.look.accent == Accent::premise; }),
                 "VP → 'make' • NP S → NP • VP return NP VP → 'make' • NP");
        QCOMPARE(textsOf(diagram, [](const Node& node) { return node.look.accent == Accent::current; }),
                 "VP → 'make' NP • S → NP • VP");
        const Diagram table = figureOf("transitions", recording)->draw({step});
        QCOMPARE(textsOf(table, [&](const Node& node) { return table.focus.contains(node.box.center()); }),
                 "POP Return ⟨VP → 'make' • NP⟩ ⟨return NP⟩ ⟨VP → 'make' NP •⟩");
    }

    void everyStepOfEverySampleIsDrawnCleanly() {
        std::size_t drawn = 0;
        for (const SampleRun& sample : sampleRuns(2)) {
            for (const std::string view : {"features", "stacks"}) {
                if (!hasView(*sample.algorithm, view)) {
                    continue;
                }
                const auto figure = figureOf(view, sample.recording);
                for (StepNo step = 0; step <= sample.recording->end(); ++step, ++drawn) {
                    const Diagram diagram = figure->draw({step});
                    const std::string fault = overlappingLabels(diagram) + clippedLabel(diagram);
                    QVERIFY2(fault.empty() && !diagram.nodes.empty(),
                             (Phrase(fault) + " in " + sample.name + " at " + std::to_string(step))
                                 .text()
                                 .c_str());
                }
            }
        }
        QVERIFY(drawn > 500);
    }

    void aSentenceThatDisagreesShowsItsClash() {
        Driver driver({.grammarPath = pathOf("agreement.fcfg")});
        QCOMPARE(driver.verdict(), "1 parse");
        driver.enterSentence("this dogs sleep");
        QCOMPARE(driver.verdict(), "no parse");
        VERIFY_SAYS(driver.diagram(Place::work), "NUM is sg (from 'this', line 19) but pl");
        QCOMPARE(textsOf(driver.diagram(Place::work),
                         [](const Node& node) {
                             return node.shape == Shape::box && node.look.tone == Tone::warning;
                         }),
                 "sg pl");
    }

    void aMatrixInTheTreeFoldsAndOpens() {
        Driver driver({.grammarPath = pathOf("agreement.fcfg")});
        driver.enterSentence("she sleeps");
        const std::string open = allTextOf(driver.diagram(Place::result));
        QVERIFY2(open.starts_with("S NP CASE nom NUM sg Pro"), open.c_str());
        // The first node without a text is a bracket.
        const auto& nodes = driver.diagram(Place::result).nodes;
        Canvas& canvas = *driver.window().pane(Place::result)->canvas();
        QTest::mouseClick(canvas.viewport(), Qt::LeftButton, {},
                          canvas.toViewport(std::ranges::find_if(nodes, [](const Node& node) {
                                                return node.lines.empty();
                                            })->box.center()));
        driver.settle();
        VERIFY_SAYS(driver.diagram(Place::result), "S NP […] Pro");
        driver.click(Place::result, "[…]");
        QCOMPARE(allTextOf(driver.diagram(Place::result)), open);
        driver.click(Place::result, "VP");
        QCOMPARE(allTextOf(driver.diagram(Place::work)), "VP[NUM=sg][1,2] VP NUM sg 'she' 'sleeps'");
    }

    void aNodeOfTheCStructureLightsItsFStructure() {
        Driver driver({.grammarPath = pathOf("long-distance.lfg")});
        driver.enterSentence("Ada wonders whom Ben admires");
        VERIFY_SAYS(driver.diagram(Place::result), "OBJ 1 f4 PRED 'who' WH + FOCUS 1");
        driver.click(Place::result, "S'");
        QCOMPARE(textsOf(driver.diagram(Place::result),
                         [](const Node& node) { return node.look.accent == Accent::premise; }),
                 "S'[f3] S[f3] VP[f3] V[f3] f3");
    }

    void choosingVarianceShowsTheSpiral() {
        Driver driver({.grammarPath = pathOf("loop.dcg")});
        QCOMPARE(driver.verdict(), "3 parses");
        auto& redundancy = driver.find<QComboBox>("redundancy");
        QTest::keyClick(&redundancy, Qt::Key_Home);
        driver.settle();
        driver.enterSentence("go");
        QVERIFY2(driver.verdict().contains("spiral"), qPrintable(driver.verdict()));
        VERIFY_SAYS(driver.diagram(Place::work),
                    "q(X) → • q(f(X))[1,1] q(f(X)) → • q(f(f(X)))[1,1] q(f(f(X))) → • q(f(f(f(X))))[1,1]");
    }

    void theCommandLineGivesAnswersMeaningsAndCauses() {
        const ProgramRun parsed =
            runProgram("chartwright", {"parse", pathOf("lambda.fcfg"), "no mouse hoots", "--json"});
        QCOMPARE(QJsonDocument::fromJson(parsed.out.toUtf8())["sem"],
                 QJsonValue(QJsonArray{"-exists x.(mouse(x) & hoot(x))"}));
        QCOMPARE(
            runProgram("chartwright", {"parse", pathOf("copy.dcg"), "red red", "--algorithm", "lpda"}).out,
            "(twice([r]) (colours([r]) (colour(r) red)) (colours([r]) (colour(r) red)))\n");
        const ProgramRun explained =
            runProgram("chartwright", {"explain", pathOf("agreement.fcfg"), "this dogs sleep"});
        QVERIFY2(explained.status == 1 &&
                     explained.out.startsWith("no parse\n1. NUM is sg (from 'this', line 19) but pl"),
                 qPrintable(explained.out));
        const ProgramRun stopped =
            runProgram("chartwright", {"parse", pathOf("spiral.dcg"), "go", "--algorithm", "earley",
                                       "--restriction", "off"});
        QVERIFY2(stopped.status == 3 && stopped.out.contains("--max-growth"),
                 qPrintable(stopped.out + stopped.err));
    }

    void matricesCompileInLatex() {
        if (runProgram("sh", {"-c", "command -v pdflatex"}).status != 0) {
            QSKIP("pdflatex is not installed");
        }
        const ScratchFolder folder;
        const QString grammar = folder.write(
            "odd.fcfg", "S[A_1=(1)[N='50% & #1'], B->(1), SEM=<\\x.(p2(x) -> -qq)>] -> X[+F]\nX -> '{w}'\n");
        const QList<QStringList> calls{
            {grammar, "{w}", "--view", "feature-tree"},
            {pathOf("agreement.fcfg"), "this dogs sleep", "--view", "features"},
            {pathOf("john-sleeps.lfg"), "John sleeps in a book", "--view", "feature-tree"}};
        for (const QStringList& call : calls) {
            const ProgramRun exported =
                runProgram("chartwright", QStringList{"export", "-o", folder.filePath("figure.tex")} + call);
            QVERIFY2(exported.status <= 1 && !exported.err.contains("lualatex"), qPrintable(exported.err));
            const ProgramRun compiled = runProgram(
                "pdflatex", {"-interaction=nonstopmode", "-halt-on-error", "figure.tex"}, {}, folder.path());
            QVERIFY2(compiled.status == 0, qPrintable(compiled.out));
        }
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<UnificationWindowTest>(argc, argv);
}

#include "unification_window_test.moc"
