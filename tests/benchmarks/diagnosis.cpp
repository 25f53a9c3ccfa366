// How quick and how apt diagnosis is on ATIS, and how quick the editor is on CommandTalk.
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/parsers/registry.h"
#include "tests/app/support/driver.h"
#include "tests/benchmarks/data.h"
#include "tests/engine/support/mutation.h"
#include "widgets/panels/editor/grammar_editor.h"

#include <ctime>
#include <iostream>

namespace chartwright {
namespace {

/// All that `explain` does for each rejected sentence, from reading the grammar on.
void explainRejectedAtis(benchmark::State& state) {
    const auto path = dataPath(state, "nltk/atis.cfg");
    const auto inputs = dataPath(state, "nltk/atis.txt");
    while (path && inputs && state.KeepRunning()) {
        std::vector<double> times;
        double repaired = 0;
        for (const std::string& sentence : linesOf(*inputs)) {
            const std::clock_t start = std::clock();
            const auto grammar = grammarOf(readTextFile(*path).text);
            if (Recording(*algorithmNamed("knuth").prepare(grammar), {sentence}).forest().empty()) {
                repaired += std::ranges::count(Diagnoser(grammar, {}).whyNoParse({sentence}), "repair",
                                               &Finding::kind) > 0
                                ? 1
                                : 0;
                times.push_back(1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
            }
        }
        std::ranges::sort(times);
        state.counters = {{"sentences", static_cast<double>(times.size())},
                          {"with_repair", repaired},
                          {"median_ms", times[times.size() / 2]},
                          {"worst_ms", times.back()}};
    }
}

/// The argument is the seed. Set CHARTWRIGHT_MISSES to see the misses.
void explainDeletedAtisRules(benchmark::State& state) {
    const auto path = dataPath(state, "nltk/atis.cfg");
    const auto inputs = dataPath(state, "nltk/atis.txt");
    while (path && inputs && state.KeepRunning()) {
        const auto grammar = cfgOf(readTextFile(*path).text);
        Dice dice(static_cast<unsigned>(state.range(0)));
        MutationTally tally;
        for (const std::string& sentence : linesOf(*inputs)) {
            mutate(grammar, sentence, 2, dice, tally);
        }
        const auto percent = [&](std::size_t part) {
            return 100.0 * static_cast<double>(part) / static_cast<double>(tally.trials);
        };
        state.counters = {{"deletions", static_cast<double>(tally.trials)},
                          {"named_%", percent(tally.named)},
                          {"first_%", percent(tally.first)},
                          {"among_three_%", percent(tally.amongThree)}};
        std::cerr << (qEnvironmentVariableIsSet("CHARTWRIGHT_MISSES") ? joined(tally.misses, "\n") + "\n"
                                                                      : "");
    }
}

/// The longest that the GUI thread is held up, while keys are typed with pauses that start new runs.
void typingInCommandTalk(benchmark::State& state) {
    const auto path = dataPath(state, "nltk/commandtalk.cfg");
    const auto inputs = dataPath(state, "nltk/commandtalk.txt");
    if (!path || !inputs) {
        return;
    }
    Driver driver({.grammarPath = QString::fromStdString(*path), .input = Input{linesOf(*inputs).front()}});
    auto& editor = driver.find<GrammarEditor>();
    editor.goTo({9000, 1});
    std::vector<double> keys;
    double longestStall = 0;
    while (state.KeepRunning()) {
        const Budget key;
        QTest::keyClick(&editor, Qt::Key_Space);
        QApplication::processEvents();
        keys.push_back(1000 * key.seconds());
        for (const double pause = keys.size() % 5 == 0 ? 0.7 : 0.08; key.seconds() < pause;
             QTest::qSleep(2)) {
            const Budget turn;
            QApplication::processEvents();
            longestStall = std::max(longestStall, 1000 * turn.seconds());
        }
    }
    std::ranges::sort(keys);
    state.counters = {{"median_key_ms", keys[keys.size() / 2]},
                      {"worst_key_ms", keys.back()},
                      {"longest_stall_ms", longestStall}};
}

BENCHMARK(explainRejectedAtis)->Iterations(1);
BENCHMARK(explainDeletedAtisRules)->Arg(1)->Arg(2)->Iterations(1);
BENCHMARK(typingInCommandTalk)->Iterations(30);

} // namespace
} // namespace chartwright
