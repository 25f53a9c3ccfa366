// Reading a grammar, whatever its format.
#pragma once

#include "engine/core/options.h"
#include "engine/grammar/grammar.h"

#include <memory>
#include <string_view>

namespace chartwright {

struct GrammarReading {
    /// Null if there is an error.
    std::shared_ptr<const Grammar> grammar;
    /// In the order of the text.
    std::vector<Diagnostic> diagnostics;
};

/// `text` is decoded already. The file's name may hint at the format.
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
