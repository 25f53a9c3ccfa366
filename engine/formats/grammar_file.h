// Reading a grammar, whatever its format.
#pragma once

#include "engine/core/options.h"
#include "engine/grammar/grammar.h"

#include <memory>
#include <span>
#include <string_view>

namespace chartwright {

struct GrammarReading {
    /// Null if there is an error.
    std::shared_ptr<const Grammar> grammar;
    /// In the order of the text.
    std::vector<Diagnostic> diagnostics;
    /// As in grammarFormats(), or "disco-dop". Empty if one reader was called by itself.
    std::string_view format;

    /// Throws Error with the first error, if there is no grammar.
    std::shared_ptr<const Grammar> grammarOrThrow(const std::string& fileName) const;
};

struct GrammarFormat {
    std::string_view name;
    GrammarReading (*read)(std::string_view text);
    /// Those that no other format uses.
    std::vector<std::string_view> endings;
};

/// All that are one text.
std::span<const GrammarFormat> grammarFormats();

/// `text` is decoded already. It shows its format; an ending that only one format uses is tried first.
GrammarReading readGrammar(std::string_view text, std::string_view fileName = {});

/// What a grammar's opening comments say: `# Title: ...`, `# Teaches: ...`, `# Try: a sentence` (any number)
/// and `# Options: algorithm=knuth rules=list`. A sample may name its lattice file with `# Lattice: ...`.
struct GrammarNotes {
    std::string title;
    std::string teaches;
    std::vector<std::string> inputs;
    std::string lattice;
    std::string algorithm;
    Options options;
};

GrammarNotes readNotes(std::string_view text);

} // namespace chartwright
