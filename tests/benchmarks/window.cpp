// The real window on ATIS: wall time from the user's action until all four panes are painted anew.
#include "tests/app/support/driver.h"
#include "tests/benchmarks/data.h"
#include "tests/engine/support/random_cfg.h"
#include "widgets/panels/sentence_edit.h"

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
                   .views = std::move(views)};
}

void windowRunsAtis(benchmark::State& state) {
    if (const auto opening = atisOpening(state, {})) {
        Driver driver(*opening);
        while (state.KeepRunning()) {
            driver.window().document().open(opening->grammarPath);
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
            const Watch clock;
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

BENCHMARK(windowRunsAtis)->UseRealTime()->Iterations(5);
BENCHMARK_CAPTURE(windowMovesInAtis, chart_forest, "chart", "forest")->UseRealTime()->Iterations(400);
BENCHMARK_CAPTURE(windowMovesInAtis, table_tree, "table", "tree")->UseRealTime()->Iterations(400);
BENCHMARK_CAPTURE(windowMovesInAtis, hypergraph_forest, "hypergraph", "forest")
    ->UseRealTime()
    ->Iterations(400);

} // namespace
} // namespace chartwright
