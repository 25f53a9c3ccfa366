// The figures in the real window: what is in sight when a view opens, and what zooming and pointing do.
#include "engine/core/text/unicode.h"
#include "tests/app/support/driver.h"
#include "widgets/panels/views/bearings.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <iostream>

using namespace chartwright;

namespace {

constexpr QSize smallWindow{1280, 720};

QString samplePath(const std::string& name) {
    return QString(SOURCE_DIR "/sample_grammars/") + name.c_str();
}

std::string allTextOf(const Diagram& diagram) {
    return joined(diagram.nodes, " ",
                  [](const Node& node) { return joined(node.lines, " ", &Phrase::bareText); });
}

bool showsWord(const Diagram& diagram, const std::string& word) {
    return std::ranges::any_of(diagram.nodes, [&](const Node& node) {
        return std::ranges::any_of(node.lines, [&](const Phrase& line) {
            return std::ranges::any_of(line.pieces(), [&](const Piece& piece) {
                return piece.face == Face::word && std::ranges::count(splitAtSpaces(piece.text), word) > 0;
            });
        });
    });
}

/// The first thing that should be in sight and is not.
std::string missingFrom(const ViewPane& pane, StepNo step) {
    const Canvas& canvas = *pane.canvas();
    const Diagram& diagram = canvas.diagram();
    const Recording& recording = *pane.recording();
    const Run& run = recording.run();
    const std::string& view = pane.view()->name;
    if (canvas.zoom() * Typesetter::size < 10 - 1e-6) {
        return "lettering of 10 px";
    }
    if (!diagram.nodes.empty() && !grown(canvas.visible(), 1).contains(diagram.bounds)) {
        return "a part of the picture";
    }
    const std::string text = allTextOf(diagram);
    const bool isIrtg = run.grammar().formalism() == Formalism::irtg;
    if (run.lattice().isSentence()) {
        for (const Lattice::Arc& arc : run.lattice().arcs()) {
            if (!showsWord(diagram, run.lattice().wordOf(arc))) {
                return "the word " + run.lattice().wordOf(arc);
            }
        }
    }
    if (step == recording.end()) {
        const std::string label = run.treeOf(*recording.derivation(0)).nodes[0].label;
        const std::string root =
            isIrtg ? run.categoryOf(recording.bestGoal()->item) : label.substr(0, label.find_first_of("[("));
        const bool hasRoot =
            text.find(root) != std::string::npos || (isIrtg && text.find(label) != std::string::npos);
        // The lattice is only the input.
        return hasRoot || view == "lattice" ? "" : "the root";
    }
    const auto isLit = [](const auto& part) { return part.look.accent != Accent::none; };
    const auto hasSpans = [&](const Narration::Term& term) {
        return indexOf(term.item) < run.graph().itemCount() && !run.spansOf(term.item).empty();
    };
    const bool showsStep = pane.view()->place == Place::work &&
                           std::ranges::any_of(recording.narrate(step).conclusions, hasSpans);
    return showsStep && std::ranges::none_of(diagram.nodes, isLit) &&
                   std::ranges::none_of(diagram.links, isLit)
               ? "this step's item"
               : "";
}

std::size_t itemsIn(const Diagram& diagram) {
    return filtered(diagram.nodes, [](const Node& node) { return node.item != none<ItemId>; }).size();
}

void pointAt(Driver& driver, Canvas& canvas, QPoint position) {
    QMouseEvent move(QEvent::MouseMove, position, canvas.viewport()->mapToGlobal(position), Qt::NoButton, {},
                     {});
    QApplication::sendEvent(canvas.viewport(), &move);
    driver.settle();
}

Opening paintings(std::size_t phrases, const char* view, Options options = {}) {
    return {.grammarPath = samplePath("attachment.pcfg"),
            .input = Input{"she paints the boats " + repeated("on the lake", phrases)},
            .views = {view},
            .viewOptions = std::move(options),
            .step = never,
            .size = smallWindow,
            .arrangement = "step"};
}

} // namespace

class RoomsTest : public QObject {
    Q_OBJECT

private slots:
    void everyViewOfEverySampleOpensWholeAndReadable() {
        std::string faults;
        for (const SampleRun& sample : sampleRuns(1)) {
            const std::string file = sample.name.substr(0, sample.name.find(' '));
            Driver driver({.grammarPath = samplePath(file), .size = smallWindow});
            QCOMPARE(driver.window().size(), smallWindow);
            Cursor& cursor = driver.window().cursor();
            for (const std::string& view : viewsOf(*sample.algorithm)) {
                if (isNarrow(viewNamed(view).place) ||
                    !driver.window().pane(viewNamed(view).place)->showView(view)) {
                    continue;
                }
                for (const StepNo step : {cursor.end() / 3, cursor.end() * 3 / 4, cursor.end()}) {
                    cursor.moveTo(step);
                    driver.settle();
                    if (const std::string missing =
                            missingFrom(*driver.window().pane(viewNamed(view).place), step);
                        !missing.empty()) {
                        faults += joined(std::vector{file, view, std::to_string(step), missing + "\n"}, ": ");
                    }
                }
            }
        }
        std::cerr << faults; // QTest would cut it short
        QVERIFY(faults.empty());
    }

    void zoomingInRevealsAndZoomingOutSummarises() {
        Driver driver(paintings(7, "tree"));
        Canvas& canvas = *driver.window().pane(Place::result)->canvas();
        canvas.setFocus();
        const std::size_t atFirst = itemsIn(canvas.diagram());
        QVERIFY(canvas.diagram().isFolded);
        for (int times = 0; times < 5; ++times) {
            driver.press(Qt::Key_Plus);
        }
        QVERIFY(!canvas.diagram().isFolded && itemsIn(canvas.diagram()) > atFirst);
        driver.press(Qt::Key_0);
        QCOMPARE(itemsIn(canvas.diagram()), atFirst);
        driver.press(Qt::Key_Minus);
        QVERIFY(itemsIn(canvas.diagram()) < atFirst);
    }

    void aLargePictureKeepsItsWordsAtTheEdgeAndHasAMap() {
        Driver driver(paintings(4, "forest", {{"style", "and-or"}, {"most", "500"}}));
        Canvas& canvas = *driver.window().pane(Place::result)->canvas();
        QVERIFY(!canvas.visible().contains(canvas.diagram().bounds));
        QVERIFY(nodeWithText(pinnedWords(canvas.diagram(), canvas.visible()), "'paints'"));

        const QRectF map = mapFrame(canvas.diagram().bounds, canvas.viewport()->size());
        QTest::mouseClick(canvas.viewport(), Qt::LeftButton, {}, bottomOf(map).toPoint() - QPoint(0, 3));
        QVERIFY(canvas.visible().bottom() >= canvas.diagram().bounds.bottom());
        QVERIFY(pinnedWords(canvas.diagram(), canvas.visible()).nodes.empty());
    }

    void pointingAtASwitchPreviewsAndClicksTurnIt() {
        Driver driver(paintings(3, "forest"));
        Canvas& canvas = *driver.window().pane(Place::result)->canvas();
        const std::string before = allTextOf(canvas.diagram());
        const Node* place = nodeWithText(canvas.diagram(), "1/4");
        QVERIFY(place);
        const QPoint arrow = canvas.toViewport(place[1].box.center());
        pointAt(driver, canvas, arrow);
        QVERIFY(nodeWithText(canvas.diagram(), "2/4"));
        pointAt(driver, canvas, {1, 1});
        QCOMPARE(allTextOf(canvas.diagram()), before);

        pointAt(driver, canvas, arrow);
        for (const char* turned : {"2/4", "3/4", "4/4", "1/4"}) {
            QTest::mouseClick(canvas.viewport(), Qt::LeftButton, {}, arrow);
            driver.settle();
            QVERIFY2(nodeWithText(canvas.diagram(), turned), turned);
        }
    }

    void aForestThatWasSavedWithOpenStubsStaysAGraph() {
        const View* forest = &viewNamed("forest");
        const auto styleAfter = [&](const PaneState::Layout& layout) {
            return PaneState::read(Place::result, {forest}, layout)
                .settings.at(forest)
                .options.text(forest->options[0]);
        };
        QCOMPARE(styleAfter({{"opened forest i12", "1"}}), "and-or");
        QCOMPARE(styleAfter({{"opened forest i12", "1"}, {"option forest style", "best"}}), "best");
        QCOMPARE(styleAfter({{"opened forest turn-i12", "1"}}), "");
    }

    void pointingAtADotFadesTheOtherDerivations() {
        Driver driver(paintings(1, "forest"));
        Canvas& canvas = *driver.window().pane(Place::result)->canvas();
        const auto isFaded = [](const Node& node) { return node.look.faded; };
        QVERIFY(std::ranges::none_of(canvas.diagram().nodes, isFaded));
        const auto dot = std::ranges::find(canvas.diagram().nodes, Shape::dot, &Node::shape);
        QVERIFY(dot != canvas.diagram().nodes.end());
        pointAt(driver, canvas, canvas.toViewport(dot->box.center()));
        QVERIFY(std::ranges::any_of(canvas.diagram().nodes, isFaded));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<RoomsTest>(argc, argv);
}
#include "rooms_test.moc"
