// Grammars that are more than one plain text file: those packed with gzip, and those with a lexicon beside
// them.
#pragma once

#include "engine/formats/grammar_file.h"

#include <filesystem>
#include <optional>

namespace chartwright {

/// Reads a grammar of any kind from its file. Throws Error if a file cannot be read, and for a fault in a
/// lexicon.
GrammarReading readGrammarFile(const std::filesystem::path& path);

struct ImportedGrammar {
    std::string fileName;
    std::string text;
};

/// For a file that an editor cannot save back as it is, the grammar as one text. Nothing for other files.
/// Throws Error, with the first fault, if it cannot be converted.
std::optional<ImportedGrammar> importGrammar(const std::filesystem::path& path);

} // namespace chartwright
