// The files of unification grammars. docs/unification.md has their syntax.
#pragma once

#include "engine/grammar/grammar_reading.h"

#include <optional>

namespace chartwright {

/// NLTK's .fcfg and, if it declares types, .tfs.
GrammarReading readFcfg(std::string_view text);
/// Prolog's .dcg and .pl.
GrammarReading readDcg(std::string_view text);
GrammarReading readLfg(std::string_view text);

/// "fcfg", "dcg" or "lfg" if the text shows marks of one; otherwise empty.
std::string_view unificationFormatOf(std::string_view text);

} // namespace chartwright
