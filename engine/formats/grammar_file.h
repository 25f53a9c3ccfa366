// Reading a grammar, whatever its format.
#pragma once

#include "engine/core/options.h"
#include "engine/grammar/grammar_reading.h"

#include <span>
#include <string_view>

namespace chartwright {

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

/// A file of given trees has their sentences as its inputs.
GrammarNotes readNotes(std::string_view text, std::string_view fileName = {});

/// How sentences are typed. It is no option of an algorithm, but a grammar's notes may set it along with
/// those.
inline const FlagOption charactersOption{"characters", "",
                                         "Each character is a word, so that aabb is a a b b"};

} // namespace chartwright
