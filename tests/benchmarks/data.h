// The benchmarks' grammars and inputs, which are not part of the project.
#pragma once

#include <benchmark/benchmark.h>

#include <optional>
#include <string>
#include <vector>

namespace chartwright {

/// A file under $CHARTWRIGHT_DATA, or else under ../shared/data. If it is missing, a generated one stands in,
/// and the benchmark is labelled so; if there is none, it is skipped.
std::optional<std::string> dataPath(benchmark::State& state, const std::string& name);

bool isGenerated(const std::string& name);

/// The lines that are not blank.
std::vector<std::string> linesOf(const std::string& path);

} // namespace chartwright
