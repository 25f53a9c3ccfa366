// The IRTG algorithms: whole corpora on one thread, loading included, and the growth of their lookups.
#include "engine/core/memory.h"
#include "engine/formats/text_file.h"
#include "engine/registry.h"
#include "tests/benchmarks/data.h"
#include "tests/engine/support/helpers.h"

namespace chartwright {
namespace {

/// Asking for two parses makes every algorithm build the whole chart.
constexpr Request chartAndBest{.nbest = 2};

void irtgCorpus(benchmark::State& state, const char* algorithm, const char* grammarName,
                const char* inputsName, Request request) {
    const auto grammar = dataPath(state, grammarName);
    const auto inputs = dataPath(state, inputsName);
    reuseFreedMemory(); // as `parse` does
    while (grammar && inputs && state.KeepRunning()) {
        const auto parser = algorithmNamed(algorithm).prepare(grammarOf(readTextFile(*grammar).text));
        double lookups = 0;
        for (const std::string& line : linesOf(*inputs)) {
            lookups += static_cast<double>(parse(*parser, {line}, request).counters.at(0).count);
        }
        state.counters["lookups"] = lookups;
    }
}

BENCHMARK_CAPTURE(irtgCorpus, chart_tags_binary, "irtg-condensed", "treebank/tags-binary.pcfg",
                  "treebank/tags.txt", chartAndBest);
BENCHMARK_CAPTURE(irtgCorpus, best_tags_binary, "irtg-condensed", "treebank/tags-binary.pcfg",
                  "treebank/tags.txt", {});
BENCHMARK_CAPTURE(irtgCorpus, chart_tag, "irtg-sibling", "alto/bench-tag.irtg", "alto/bench-tag.txt",
                  chartAndBest);
BENCHMARK_CAPTURE(irtgCorpus, chart_graph, "irtg-sibling", "alto/LittlePrinceSubtrees.irtg",
                  "alto/bench-graph.txt", chartAndBest);

void irtgGrowth(benchmark::State& state, const char* algorithm, const char* grammar) {
    const auto parser = algorithmNamed(algorithm).prepare(grammarOf(grammar));
    const Input input{repeated("a", static_cast<std::size_t>(state.range(0)))};
    while (state.KeepRunning()) {
        state.counters["lookups"] =
            static_cast<double>(parse(*parser, input, chartAndBest).counters.at(0).count);
    }
}

constexpr const char* allSpans = "S -> S S | 'a'";
constexpr const char* allSpanPairs = "interpretation s: TagStringAlgebra S! -> top(A) [s] *WRAP21*(?1, a)"
                                     " A -> wrap(A, A) [s] *WRAP22*(?1, ?2)"
                                     " A -> left [s] *CONC12*(a, *EE*) A -> right [s] *CONC21*(*EE*, a)";

BENCHMARK_CAPTURE(irtgGrowth, string_naive, "irtg-naive", allSpans)->Arg(40)->Arg(80);
BENCHMARK_CAPTURE(irtgGrowth, string_sibling, "irtg-sibling", allSpans)->Arg(40)->Arg(80);
BENCHMARK_CAPTURE(irtgGrowth, string_condensed, "irtg-condensed", allSpans)->Arg(40)->Arg(80);
BENCHMARK_CAPTURE(irtgGrowth, tag_naive, "irtg-naive", allSpanPairs)->Arg(8)->Arg(16);
BENCHMARK_CAPTURE(irtgGrowth, tag_sibling, "irtg-sibling", allSpanPairs)->Arg(8)->Arg(16)->Arg(32);
BENCHMARK_CAPTURE(irtgGrowth, tag_condensed, "irtg-condensed", allSpanPairs)->Arg(8)->Arg(16)->Arg(32);

} // namespace
} // namespace chartwright
