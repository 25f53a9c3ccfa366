// Short cuts for tests of figures.
#pragma once

#include "tests/engine/support/helpers.h"
#include "widgets/figures/view.h"

#include <QApplication>
#include <QTest>

namespace chartwright {

/// Chooses Qt's offscreen platform unless another is named, and keeps the user's settings out of reach.
void prepareGraphics();

/// In place of QTEST_MAIN.
template <class Test>
int runGraphicalTest(int argc, char** argv) {
    prepareGraphics();
    const QApplication application(argc, argv);
    Test test;
    return QTest::qExec(&test, argc, argv);
}

/// A sample with one of its inputs, run as its notes say.
struct SampleRun {
    std::string name;
    std::string input;
    const Algorithm* algorithm;
    std::shared_ptr<const Recording> recording;
};

/// For each sample, up to so many of its inputs.
std::vector<SampleRun> sampleRuns(std::size_t inputsOfEach = SIZE_MAX);

std::unique_ptr<Figure> figureOf(const std::string& view, std::shared_ptr<const Recording> recording,
                                 const Options& options = {}, Room room = {});

/// The same as it is laid out for a file, in the face for print.
std::unique_ptr<Figure> printedFigureOf(const std::string& view, std::shared_ptr<const Recording> recording,
                                        const Options& options = {}, Room room = {});

/// Those of a column of 77 mm, and of a page of 160 mm.
inline constexpr Room paperColumn{399};
inline constexpr Room paperPage{838};
/// Those of a pane of 1060 by 380 pixels, and of one of 690 by 250, as in a window of 1280 by 720.
inline constexpr Room largePane{1468, 516};
inline constexpr Room smallPane{950, 334};

/// The node's lines, as Phrase::text writes them, with spaces between.
std::string textOf(const Node& node);
/// The first node whose text begins so; null if there is none.
const Node* nodeWithText(const Diagram& diagram, const std::string& start);

// These name the first fault that they find, or are empty.
std::string overlappingLabels(const Diagram& diagram);
std::string clippedLabel(const Diagram& diagram);
std::string linkThroughLabel(const Diagram& diagram);

} // namespace chartwright
