// The Alvey grammar on one thread, loading included. NLTK 3.8 takes 69 s to count 17 of its short sentences.
#include "engine/formats/text_file.h"
#include "engine/registry.h"
#include "tests/benchmarks/data.h"
#include "tests/engine/support/helpers.h"

namespace chartwright {
namespace {

void alvey(benchmark::State& state, const char* algorithm) {
    const auto file = dataPath(state, "fcfg/alvey.fcfg");
    const auto inputs = dataPath(state, "fcfg/alvey.txt");
    while (file && inputs && state.KeepRunning()) {
        const auto grammar = grammarOf(readTextFile(*file).text, *file);
        const auto parser = algorithmNamed(algorithm, *grammar).prepare(grammar, {{"lookahead", "on"}});
        double steps = 0;
        for (const std::string& line : linesOf(*inputs)) {
            steps += static_cast<double>(parse(*parser, {line}, {.count = true}).steps);
        }
        state.counters["steps"] = steps;
    }
}

BENCHMARK_CAPTURE(alvey, bottom_up, "bottom-up");
BENCHMARK_CAPTURE(alvey, earley, "earley");

} // namespace
} // namespace chartwright
