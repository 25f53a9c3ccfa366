// Grammars in files, which may be packed with gzip or have a lexicon beside them.
#pragma once

#include "engine/formats/grammar_file.h"
#include "engine/formats/text/encoding.h"

#include <filesystem>

namespace chartwright {

struct GrammarSource {
    /// Without `.gz`.
    std::filesystem::path path;
    DecodedText decoded;
    bool wasPacked = false;
    /// For the rules of disco-dop and BitPar: the lexicon's file and text.
    std::filesystem::path lexiconPath;
    std::string lexicon;

    /// A guessed encoding is among the warnings. Throws Error for a fault in the lexicon.
    GrammarReading read() const;
    /// False if an editor could not save it back as it is.
    bool isOneText() const { return !wasPacked && lexiconPath.empty(); }
    /// The grammar as one text, with a name that suits it. Throws Error, with the first fault, if it cannot
    /// be converted.
    GrammarSource asOneText() const;
};

/// Throws Error if a file cannot be read.
GrammarSource openGrammarFile(const std::filesystem::path& path, const std::string& legacyEncoding = {});

} // namespace chartwright
