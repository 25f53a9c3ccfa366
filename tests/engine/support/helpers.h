// Short cuts for tests of the engine.
#pragma once

#include "engine/deduction/results/recording.h"
#include "engine/grammar/cfg.h"

#include <filesystem>
#include <numbers>
#include <set>

namespace chartwright {

/// These throw Error with the reader's first complaint.
std::shared_ptr<const Grammar> grammarOf(std::string_view text, std::string_view fileName = {});
std::shared_ptr<const Cfg> cfgOf(std::string_view text);

std::vector<std::filesystem::path> samplePaths();
std::string sampleText(const std::string& fileName);

inline constexpr Request everything{.nbest = 6, .count = true, .inside = true};

Result parseText(std::string_view grammar, const std::string& sentence, const Request& request = everything,
                 const Options& options = {}, const std::string& algorithm = "knuth");
std::shared_ptr<const Recording> recordText(std::string_view grammar, const std::string& sentence,
                                            const Options& options = {},
                                            const std::string& algorithm = "knuth");

/// The item with this name, as Phrase::text writes it. Throws Error if there is none.
ItemId itemNamed(const Run& run, const std::string& name);

/// Equal, or within a relative or absolute error.
bool near(double a, double b, double tolerance = 1e-9);

/// "a a a" from "a" and 3.
std::string repeated(const std::string& words, std::size_t times);

/// Every combination of the algorithm's choices, leaving `score` at its default.
std::vector<Options> allChoices(const Algorithm& algorithm);
std::string describe(const Options& options);

} // namespace chartwright
