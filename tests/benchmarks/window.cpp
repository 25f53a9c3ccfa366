// The real window: wall time from the user's action until the panes of the Step arrangement are painted anew.
#include "tests/app/support/driver.h"
#include "tests/benchmarks/data.h"
#include "tests/benchmarks/process.h"
#include "tests/engine/support/random_cfg.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <sys/resource.h>

namespace chartwright {
namespace {

std::optional<Opening> atisOpening(benchmark::State& state, std::vector<std::string> views) {
    const auto grammar = dataPath(state, "nltk/atis.cfg");
    const auto inputs = dataPath(state, "nltk/atis.txt");
    if (!grammar || !inputs) {
        return std::nullopt;
    }
    return Opening{.grammarPath = QString::fromStdString(*grammar),
                   .input = Input{linesOf(*inputs).front()},
                   .views = std::move(views),
                   .arrangement = "step"};
}

void windowRunsAtis(benchmark::State& state) {
    if (const auto opening = atisOpening(state, {})) {
        Driver driver(*opening);
        while (state.KeepRunning()) {
            driver.window().document().open(opening->grammarPath, {.arrangement = "step"});
            driver.find<SentenceEdit>().setPlainText(QString::fromStdString(opening->input->text));
            QTest::keyClick(&driver.find<SentenceEdit>(), Qt::Key_Return);
            driver.settle();
        }
        state.SetLabel(driver.verdict().toStdString());
        state.counters["steps"] = driver.window().cursor().end() - 1;
    }
}

/// Steps and jumps to anywhere take turns.
void windowMovesInAtis(benchmark::State& state, const char* upper, const char* lower) {
    if (const auto opening = atisOpening(state, {upper, lower})) {
        Driver driver(*opening);
        Cursor& cursor = driver.window().cursor();
        Dice dice(1);
        std::vector<double> times;
        while (state.KeepRunning()) {
            const Budget clock;
            cursor.moveTo(times.size() % 2 == 0 ? dice.roll(cursor.end()) : cursor.step() + 1);
            driver.settle();
            times.push_back(1000 * clock.seconds());
        }
        std::ranges::sort(times);
        state.counters["median_ms"] = times[times.size() / 2];
        state.counters["p95_ms"] = times[times.size() * 95 / 100];
        state.counters["worst_ms"] = times.back();
    }
}

/// The longest sentence of the treebank's, which takes millions of steps.
Opening treebankOpening(benchmark::State& state, std::vector<std::string> views) {
    return {.grammarPath = QString::fromStdString(dataPath(state, "treebank/words-markov.pcfg").value_or("")),
            .input = Input{linesOf(dataPath(state, "treebank/words.txt").value_or("")).back()},
            .views = std::move(views),
            .arrangement = "step"};
}

/// Handles events until the condition holds, and keeps the longest time for which one round of them took.
class Pump {
public:
    template <class Condition>
    double millisecondsUntil(Condition isDone, const Budget& clock = {}) {
        for (turn(); !isDone(); turn()) {
            QTest::qSleep(1);
        }
        return 1000 * clock.seconds();
    }
    double longestTurn() const { return longestTurn_; }

private:
    void turn() {
        const Budget clock;
        QApplication::processEvents();
        longestTurn_ = std::max(longestTurn_, 1000 * clock.seconds());
    }

    double longestTurn_ = 0;
};

/// A sentence is entered, shown, and run to its end. Then it is run again, and cancelled at several moments.
void windowRunsTreebank(benchmark::State& state) {
    Opening opening = treebankOpening(state, {});
    const QString sentence = QString::fromStdString(opening.input.value_or(Input()).text);
    opening.input = Input{sentence.section(' ', 0, 0).toStdString()};
    Driver driver(opening);
    MainWindow& window = driver.window();
    bool isDrawn = false;
    QObject::connect(window.pane(Place::work), &ViewPane::drawn, &window, [&] {
        isDrawn =
            window.cursor().recording() && window.cursor().recording()->run().lattice().vertexCount() > 10;
    });
    const auto enter = [&] {
        driver.find<SentenceEdit>().setPlainText(sentence);
        QTest::keyClick(&driver.find<SentenceEdit>(), Qt::Key_Return);
    };
    const auto isIdle = [&] { return !window.isBusy(); };
    Pump pump;
    while (state.KeepRunning()) {
        const Budget clock;
        enter();
        state.counters["first_picture_ms"] = pump.millisecondsUntil([&] { return isDrawn; }, clock);
        state.counters["whole_run_ms"] = pump.millisecondsUntil(isIdle, clock);
        state.counters["steps"] = window.cursor().end() - 1;
        double slowestCancel = 0;
        for (int tenths = 1; tenths < 10; ++tenths) {
            const Budget again;
            enter();
            pump.millisecondsUntil(
                [&] { return 10'000 * again.seconds() > tenths * state.counters["whole_run_ms"]; });
            const Budget cancelling;
            QTest::keyClick(&window, Qt::Key_Escape);
            slowestCancel = std::max(slowestCancel, pump.millisecondsUntil(isIdle, cancelling));
        }
        state.counters["cancel_ms"] = slowestCancel;
        state.counters["longest_stall_ms"] = pump.longestTurn();
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        state.counters["MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
    }
}

/// Jumps and steps take turns. Then come zooms and resizes, each of which lays the figures out anew.
void windowMovesInTreebank(benchmark::State& state, const char* upper, const char* lower) {
    Driver driver(treebankOpening(state, {upper, lower}));
    Cursor& cursor = driver.window().cursor();
    Canvas& canvas = *driver.window().pane(Place::work)->canvas();
    Dice dice(1);
    const std::vector<std::pair<std::string, std::function<void()>>> moves{
        {"jump", [&] { cursor.moveTo(dice.roll(cursor.end())); }},
        {"step", [&] { cursor.moveTo(cursor.step() + 1); }}};
    std::map<std::string, std::vector<double>> times;
    while (state.KeepRunning()) {
        for (const auto& [name, move] : moves) {
            const Budget clock;
            move();
            driver.settle();
            times[name].push_back(1000 * clock.seconds());
        }
    }
    Pump pump;
    const auto isIdle = [&] { return !driver.window().isBusy(); };
    for (int round = 0; round < 6; ++round) {
        const int sign = round % 2 == 0 ? 1 : -1;
        const Budget zooming;
        canvas.zoomBy(std::pow(1.5, sign));
        times["zoom"].push_back(pump.millisecondsUntil(isIdle, zooming));
        const Budget resizing;
        driver.window().resize(driver.window().size() - sign * QSize(120, 80));
        times["resize"].push_back(pump.millisecondsUntil(isIdle, resizing));
    }
    state.counters["longest_stall_ms"] = pump.longestTurn();
    for (auto& [name, each] : times) {
        std::ranges::sort(each);
        state.counters[name + "_p95_ms"] = each[each.size() * 95 / 100];
    }
}

/// From starting the program until it has drawn its first sample, saved a picture of that and ended.
void windowStartsCold(benchmark::State& state) {
    const ScratchFolder folder;
    while (state.KeepRunning()) {
        state.SetIterationTime(
            measureProgram({"--screenshot", folder.filePath("window.png").toStdString()}).wallSeconds);
    }
}

BENCHMARK(windowStartsCold)->UseManualTime()->Iterations(5);
BENCHMARK(windowRunsTreebank)->UseRealTime()->Iterations(1);
BENCHMARK_CAPTURE(windowMovesInTreebank, chart_forest, "chart", "forest")->UseRealTime()->Iterations(150);
BENCHMARK_CAPTURE(windowMovesInTreebank, overview_forest, "overview", "forest")
    ->UseRealTime()
    ->Iterations(150);
BENCHMARK_CAPTURE(windowMovesInTreebank, table_tree, "table", "tree")->UseRealTime()->Iterations(150);
BENCHMARK_CAPTURE(windowMovesInTreebank, hypergraph_tree, "hypergraph", "tree")
    ->UseRealTime()
    ->Iterations(150);
BENCHMARK(windowRunsAtis)->UseRealTime()->Iterations(5);
BENCHMARK_CAPTURE(windowMovesInAtis, chart_forest, "chart", "forest")->UseRealTime()->Iterations(400);
BENCHMARK_CAPTURE(windowMovesInAtis, table_tree, "table", "tree")->UseRealTime()->Iterations(400);
BENCHMARK_CAPTURE(windowMovesInAtis, hypergraph_forest, "hypergraph", "forest")
    ->UseRealTime()
    ->Iterations(400);

} // namespace
} // namespace chartwright
