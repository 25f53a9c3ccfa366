// Reading lattices, whatever their format.
#pragma once

#include "engine/core/errors.h"
#include "engine/core/options.h"
#include "engine/grammar/input/input.h"

#include <filesystem>

namespace chartwright {

struct LatticeReading {
    /// At least one. Each is named after the file and, if there are several, its line.
    std::vector<Input> inputs;
    /// What had to be guessed.
    std::vector<Diagnostic> warnings;
};

/// What the formats leave open.
std::vector<OptionSpec> latticeFileOptions();

/// The text is decoded already, and its beginning tells the format. Throws SyntaxError, or Error for a bad
/// symbol table.
LatticeReading readLattices(std::string_view written, const std::string& name, const Options& options = {});

/// Heeds the option `encoding`. Throws Error, with the file, line and column in the message.
LatticeReading readLatticeFile(const std::filesystem::path& path, const Options& options = {});

/// True for .att, .fst.txt, .slf, .plf and the like.
bool isLatticeFileName(const std::filesystem::path& path);

} // namespace chartwright
