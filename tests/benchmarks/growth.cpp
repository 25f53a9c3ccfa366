// Time and memory of the real program at ten times the input, and at ten times the grammar.
#include "engine/formats/text/text_file.h"
#include "tests/benchmarks/data.h"
#include "tests/benchmarks/process.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTemporaryDir>

namespace chartwright {
namespace {

struct Job {
    std::string grammar;
    std::string input;
};

Job expressions(std::size_t tokens) {
    return {"E -> E '+' T | T\nT -> F '*' T | F\nF -> '(' E ')' | 'x'",
            repeated("x * ( x + x ) * x +", tokens / 10) + " x"};
}

Job rightRecursion(std::size_t tokens) {
    return {"S -> 'a' S | 'a'", repeated("a", tokens)};
}

/// Every category derives every span, and each has so many rules.
Job everySpan(std::size_t categories, std::size_t tokens) {
    constexpr std::size_t rules = 8;
    Dice dice(1);
    Job job{"", repeated("a b", tokens / 2)};
    const auto any = [&] { return " C" + std::to_string(dice.roll(categories)); };
    for (std::size_t category = 0; category < categories; ++category) {
        job.grammar += "C" + std::to_string(category) + " -> 'a' [0.1] | 'b' [0.1]";
        for (std::size_t rule = 0; rule < rules; ++rule) {
            job.grammar += " |" + any() + any() + " [0.0" + std::to_string(9000 + dice.roll(999)) + "]";
        }
        job.grammar += "\n";
    }
    return job;
}

Job longerInput(std::size_t tokens) {
    return everySpan(10, tokens);
}

Job largerGrammar(std::size_t rules) {
    return everySpan(rules / 10, 30);
}

/// The time is that of parsing, as the program reports it.
void growth(benchmark::State& state, Job (*make)(std::size_t), const char* algorithm) {
    const QTemporaryDir folder;
    const Job job = make(static_cast<std::size_t>(state.range(0)));
    const std::string grammar = folder.filePath("grammar.pcfg").toStdString();
    const std::string input = folder.filePath("input.txt").toStdString();
    writeFileAtomically(grammar, job.grammar);
    writeFileAtomically(input, job.input);
    while (state.KeepRunning()) {
        const Usage usage = measureProgram(
            {"parse", grammar, "--input-file", input, "--algorithm", algorithm, "--json", "--jobs", "1"});
        const QString seconds = QString::fromStdString(usage.output).section("\"seconds\":", 1);
        state.SetIterationTime(seconds.section('}', 0, 0).section(',', 0, 0).toDouble());
        state.counters["MB"] = usage.megabytes;
    }
}

template <int size>
void tenfold(benchmark::internal::Benchmark* benchmark) {
    benchmark->Arg(size)->Arg(std::int64_t{10} * size)->UseManualTime()->Iterations(3);
}

BENCHMARK_CAPTURE(growth, expressions_auto, expressions, "auto")->Apply(tenfold<10'000>);
BENCHMARK_CAPTURE(growth, expressions_glr, expressions, "glr")->Apply(tenfold<10'000>);
BENCHMARK_CAPTURE(growth, right_recursion_auto, rightRecursion, "auto")->Apply(tenfold<10'000>);
BENCHMARK_CAPTURE(growth, input_auto, longerInput, "auto")->Apply(tenfold<50>);
BENCHMARK_CAPTURE(growth, input_knuth, longerInput, "knuth")->Apply(tenfold<14>);
BENCHMARK_CAPTURE(growth, grammar_auto, largerGrammar, "auto")->Apply(tenfold<2'000>);
BENCHMARK_CAPTURE(growth, grammar_knuth, largerGrammar, "knuth")->Apply(tenfold<500>);

} // namespace
} // namespace chartwright
