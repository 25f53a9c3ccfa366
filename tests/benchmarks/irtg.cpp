// The IRTG algorithms: the growth of their lookups.
#include "engine/parsers/registry.h"
#include "tests/benchmarks/data.h"
#include "tests/engine/support/helpers.h"

namespace chartwright {
namespace {

/// Asking for two parses makes every algorithm build the whole chart.
constexpr Request chartAndBest{.nbest = 2};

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
