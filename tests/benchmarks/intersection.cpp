// Hanneforth's experiment, and the context-free algorithms side by side.
#include "engine/core/text/unicode.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/glr/glr_run.h"
#include "engine/parsers/registry.h"
#include "tests/benchmarks/data.h"
#include "tests/engine/support/helpers.h"

#include <sys/resource.h>

namespace chartwright {
namespace {

/// Of the whole process so far, so it is only this benchmark's if that is run alone.
double peakMegabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
}

/// The shortest sentences of at least seven words, merged until there are so many states.
Lattice mergedShortSentences(const std::string& path, Vertex states, benchmark::State& state) {
    std::vector<std::vector<std::string>> sentences;
    std::ranges::transform(linesOf(path), std::back_inserter(sentences), splitAtSpaces);
    std::erase_if(sentences, [](const auto& words) { return words.size() < 7; });
    std::ranges::stable_sort(sentences, {}, &std::vector<std::string>::size);
    Lattice lattice;
    for (std::size_t count = 1; count <= sentences.size() && lattice.vertexCount() < states; ++count) {
        lattice = Lattice::merged(std::span(sentences).first(count));
        state.counters["sentences"] = static_cast<double>(count);
    }
    return lattice;
}

void glrAutomaton(benchmark::State& state) {
    const auto path = dataPath(state, "treebank/tags-flat.pcfg");
    const auto grammar = path ? cfgOf(readTextFile(*path).text) : nullptr;
    while (grammar && state.KeepRunning()) {
        const RuleAutomaton tries(*grammar, RuleEncoding::trie, Scoring::probability);
        LrAutomaton automaton(tries, grammar->start());
        automaton.makeWhole();
        state.counters["states"] = static_cast<double>(automaton.stateCount());
        state.counters["transitions"] = static_cast<double>(automaton.transitionCount());
        state.counters["peak_MB"] = peakMegabytes();
    }
}

/// The time includes making the states of the automaton that the input leads to, and the whole forest.
void glrIntersection(benchmark::State& state) {
    const auto grammar = dataPath(state, "treebank/tags-flat.pcfg");
    const auto inputs = dataPath(state, "treebank/tags.txt");
    if (!grammar || !inputs) {
        return;
    }
    const auto parser = algorithmNamed("glr").prepare(grammarOf(readTextFile(*grammar).text));
    const Input input{"merged", mergedShortSentences(*inputs, static_cast<Vertex>(state.range(0)), state)};
    while (state.KeepRunning()) {
        const auto run = parser->start(input, Keep::forest);
        run->complete();
        const Stack& stack = dynamic_cast<const GlrRun&>(*run).stack();
        state.counters["input_states"] = input.lattice->vertexCount();
        state.counters["input_arcs"] = static_cast<double>(input.lattice->arcs().size());
        state.counters["nodes"] = static_cast<double>(stack.nodeCount());
        state.counters["links"] = static_cast<double>(stack.linkCount());
        state.counters["forest_arcs"] = static_cast<double>(run->graph().arcCount());
        state.counters["peak_MB"] = peakMegabytes();
    }
}

/// Counts the parses of each sentence of up to 20 words; loading is included.
void shortSentences(benchmark::State& state, const char* algorithm, const std::string& grammarName,
                    const std::string& inputsName) {
    const auto grammar = dataPath(state, grammarName);
    const auto inputs = dataPath(state, inputsName);
    while (grammar && inputs && state.KeepRunning()) {
        const auto parser = algorithmNamed(algorithm).prepare(grammarOf(readTextFile(*grammar).text));
        double steps = 0;
        for (const std::string& line : linesOf(*inputs)) {
            if (splitAtSpaces(line).size() <= 20) {
                steps += static_cast<double>(parse(*parser, {line}, {.count = true}).steps);
            }
        }
        state.counters["steps"] = steps;
    }
}

#define BENCHMARK_ALGORITHM(name, algorithm)                                                                 \
    BENCHMARK_CAPTURE(shortSentences, name##_atis, algorithm, "nltk/atis.cfg", "nltk/atis.txt");             \
    BENCHMARK_CAPTURE(shortSentences, name##_tags_flat, algorithm, "treebank/tags-flat.pcfg",                \
                      "treebank/tags.txt")

BENCHMARK(glrAutomaton);
BENCHMARK(glrIntersection)->Arg(8)->Arg(56)->Arg(173);
BENCHMARK_ALGORITHM(cky, "cky");
BENCHMARK_ALGORITHM(earley, "earley");
BENCHMARK_ALGORITHM(left_corner, "left-corner");
BENCHMARK_ALGORITHM(head_corner, "head-corner");
BENCHMARK_ALGORITHM(glr, "glr");

} // namespace
} // namespace chartwright
