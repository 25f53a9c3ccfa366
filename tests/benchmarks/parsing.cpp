// Whole corpora through the real program: its CPU time on one thread, start-up and loading included.
#include "engine/core/text/unicode.h"
#include "engine/formats/text/text_file.h"
#include "engine/formats/trees/discbracket.h"
#include "tests/benchmarks/data.h"
#include "tests/benchmarks/process.h"

#include <QTemporaryDir>

#include <algorithm>
#include <set>

namespace chartwright {
namespace {

std::vector<std::string> parseCall(benchmark::State& state, const char* grammar, const char* inputs,
                                   const std::string& options) {
    std::vector<std::string> words{"parse", dataPath(state, grammar).value_or(""), "--input-file",
                                   dataPath(state, inputs).value_or("")};
    std::ranges::copy(splitAtSpaces(options), std::back_inserter(words));
    return words;
}

/// Returns what the program printed. The peer's seconds are those of docs/performance.md.
std::string corpus(benchmark::State& state, const char* grammar, const char* inputs,
                   const std::string& options, double peerSeconds) {
    const auto call = parseCall(state, grammar, inputs, options + " --jobs 1");
    Usage usage{};
    double seconds = 0;
    while (state.KeepRunning()) {
        usage = measureProgram(call);
        state.SetIterationTime(usage.cpuSeconds);
        seconds += usage.cpuSeconds;
    }
    state.counters["MB"] = usage.megabytes;
    if (!isGenerated(grammar)) {
        state.counters["times_faster"] = peerSeconds * static_cast<double>(state.iterations()) / seconds;
    }
    return usage.output;
}

using Constituents = std::multiset<std::pair<std::string, std::vector<std::uint32_t>>>;

/// As disco-dop's proper.prm has it: without the root, the tags and the punctuation.
Constituents constituentsOf(const Tree& tree) {
    auto positions = positionsUnder(tree);
    std::set<std::uint32_t> punctuation;
    for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
        if (tree.nodes[node].label == "punct") {
            punctuation.insert(positions[node].begin(), positions[node].end());
        }
    }
    Constituents constituents;
    for (std::size_t node = 1; node < tree.nodes.size(); ++node) {
        std::erase_if(positions[node],
                      [&](std::uint32_t position) { return punctuation.contains(position); });
        const auto& children = tree.nodes[node].children;
        if (!children.empty() && !tree.nodes[children[0]].isWord && !positions[node].empty()) {
            constituents.emplace(tree.nodes[node].label, positions[node]);
        }
    }
    return constituents;
}

void alpino(benchmark::State& state, const std::string& options) {
    const std::string output =
        corpus(state, "mcfg/alpino.pmcfg", "mcfg/alpino.txt", options + " --debinarize", 5.5);
    if (isGenerated("mcfg/alpino.pmcfg")) {
        return;
    }
    const auto gold = linesOf(dataPath(state, "mcfg/alpino-gold.discbracket").value_or(""));
    std::size_t inBoth = 0;
    std::size_t inEither = 0;
    std::size_t inputs = 0;
    state.counters["fallbacks"] = 0;
    for (const std::string& line : splitAt(output, '\n')) {
        if (line.starts_with("# ")) {
            inEither += constituentsOf(readDiscbracket(gold.at(inputs++))).size();
        } else if (line.starts_with('(')) {
            const Constituents ours = constituentsOf(readDiscbracket(line));
            std::vector<Constituents::value_type> shared;
            std::ranges::set_intersection(ours, constituentsOf(readDiscbracket(gold.at(inputs - 1))),
                                          std::back_inserter(shared));
            inBoth += shared.size();
            inEither += ours.size();
            state.counters["trees"] += 1;
        } else if (line.find("fallback") != std::string::npos) {
            state.counters["fallbacks"] += 1;
        }
    }
    state.counters["F1"] = 200 * static_cast<double>(inBoth) / static_cast<double>(inEither);
}

void startUp(benchmark::State& state) {
    while (state.KeepRunning()) {
        const Usage usage = measureProgram({"--version"});
        state.SetIterationTime(usage.wallSeconds);
        state.counters["MB"] = usage.megabytes;
    }
}

/// The corpus is repeated so many times. The time is the wall time on two threads.
void twoCores(benchmark::State& state) {
    const QTemporaryDir folder;
    auto call = parseCall(state, "treebank/tags-flat.pcfg", "treebank/tags.txt", "--jobs 1");
    std::string lines;
    for (std::int64_t copy = 0; copy < state.range(0); ++copy) {
        lines += readFile(call[3]);
    }
    call[3] = folder.filePath("corpus.txt").toStdString();
    writeFileAtomically(call[3], lines);
    const Usage alone = measureProgram(call);
    call.back() = "2";
    while (state.KeepRunning()) {
        const Usage both = measureProgram(call);
        state.SetIterationTime(both.wallSeconds);
        state.counters["speed_up"] = alone.wallSeconds / both.wallSeconds;
        state.counters["MB"] = both.megabytes;
    }
}

void thrice(benchmark::internal::Benchmark* benchmark) {
    benchmark->UseManualTime()->Iterations(3);
}

constexpr const char* tags = "treebank/tags.txt";
constexpr const char* flat = "treebank/tags-flat.pcfg";
constexpr const char* binary = "treebank/tags-binary.pcfg";

BENCHMARK(startUp)->Apply(thrice);
BENCHMARK_CAPTURE(corpus, best_tags_flat, flat, tags, "", 2.7)->Apply(thrice);
BENCHMARK_CAPTURE(corpus, best_tags_binary, binary, tags, "", 4.4)->Apply(thrice);
BENCHMARK_CAPTURE(corpus, best_words_markov, "treebank/words-markov.pcfg", "treebank/words.txt", "", 4.7)
    ->Apply(thrice);
BENCHMARK_CAPTURE(corpus, best_tags_long, flat, "treebank/tags-long.txt", "", 10.9)->Apply(thrice);
BENCHMARK_CAPTURE(corpus, knuth_tags_flat, flat, tags, "--algorithm knuth", 2.7)->Apply(thrice);
BENCHMARK_CAPTURE(corpus, inside_tags_flat, flat, tags, "--inside", 10.0)->Apply(thrice);
BENCHMARK_CAPTURE(corpus, count_atis, "nltk/atis.cfg", "nltk/atis.txt", "--count", 0.095)->Apply(thrice);
BENCHMARK_CAPTURE(corpus, count_commandtalk, "nltk/commandtalk.cfg", "nltk/commandtalk.txt", "--count", 4.4)
    ->Apply(thrice);
// Asking for two parses makes the IRTG algorithms build the whole chart, as Alto does.
BENCHMARK_CAPTURE(corpus, irtg_tags_binary, binary, tags, "--algorithm irtg-condensed --nbest 2", 64)
    ->Apply(thrice);
BENCHMARK_CAPTURE(corpus, irtg_tag, "alto/bench-tag.irtg", "alto/bench-tag.txt",
                  "--algorithm irtg-sibling --nbest 2", 9.5)
    ->Apply(thrice);
BENCHMARK_CAPTURE(corpus, irtg_graph, "alto/LittlePrinceSubtrees.irtg", "alto/bench-graph.txt",
                  "--algorithm irtg-sibling --nbest 2", 2.0)
    ->Apply(thrice);
BENCHMARK_CAPTURE(corpus, irtg_tag_condensed, "alto/bench-tag.irtg", "alto/bench-tag.txt",
                  "--algorithm irtg-condensed-sibling --nbest 2", 9.5)
    ->Apply(thrice);
// NLTK takes that long for 17 of the short sentences.
BENCHMARK_CAPTURE(corpus, count_alvey, "fcfg/alvey.fcfg", "fcfg/alvey.txt", "--count", 69)->Apply(thrice);
BENCHMARK_CAPTURE(corpus, count_alvey_earley, "fcfg/alvey.fcfg", "fcfg/alvey.txt",
                  "--count --algorithm earley", 69)
    ->Apply(thrice);
BENCHMARK_CAPTURE(alpino, exact, "")->Apply(thrice);
BENCHMARK_CAPTURE(alpino, cs, "--algorithm cs --beam 200 --candidates 10000 --fallback")->Apply(thrice);
BENCHMARK(twoCores)->Arg(10)->Arg(100)->UseManualTime()->Iterations(1);

} // namespace
} // namespace chartwright
