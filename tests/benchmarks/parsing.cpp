// Whole corpora on one thread, loading included.
#include "engine/formats/text_file.h"
#include "engine/registry.h"
#include "tests/benchmarks/data.h"
#include "tests/engine/support/helpers.h"

namespace chartwright {
namespace {

void knuthCorpus(benchmark::State& state, const char* grammarName, const char* inputsName, Request request) {
    const auto grammar = dataPath(state, grammarName);
    const auto inputs = dataPath(state, inputsName);
    while (grammar && inputs && state.KeepRunning()) {
        const auto parser = algorithmNamed("knuth").prepare(grammarOf(readTextFile(*grammar).text));
        double steps = 0;
        for (const std::string& line : linesOf(*inputs)) {
            steps += static_cast<double>(parse(*parser, {line}, request).steps);
        }
        state.counters["steps"] = steps;
    }
}

BENCHMARK_CAPTURE(knuthCorpus, count_atis, "nltk/atis.cfg", "nltk/atis.txt", {.count = true});
BENCHMARK_CAPTURE(knuthCorpus, count_commandtalk, "nltk/commandtalk.cfg", "nltk/commandtalk.txt",
                  {.count = true});
BENCHMARK_CAPTURE(knuthCorpus, best_tags_flat, "treebank/tags-flat.pcfg", "treebank/tags.txt", {});

} // namespace
} // namespace chartwright
