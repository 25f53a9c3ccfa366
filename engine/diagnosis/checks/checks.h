// What is wrong with a grammar beyond its syntax. Duplicates, sums and arities are found by the readers.
#pragma once

#include "engine/core/limits.h"
#include "engine/formats/grammar_file.h"

namespace chartwright {

/// The reader's diagnostics and those of the checks, in the order of the text. An error among the latter does
/// not keep the grammar from being used.
std::vector<Diagnostic> checkGrammar(const GrammarReading& reading, const Budget& budget = {});

} // namespace chartwright
