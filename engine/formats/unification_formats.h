// The files of unification grammars. docs/unification.md has their syntax.
#pragma once

#include "engine/formats/grammar_file.h"

#include <optional>

namespace chartwright {

/// NLTK's .fcfg and, if it declares types, .tfs.
GrammarReading readFcfg(std::string_view text);
/// Prolog's .dcg and .pl.
GrammarReading readDcg(std::string_view text);
GrammarReading readLfg(std::string_view text);

/// By the file's ending or, if that names no format, by the text. Nothing if it is none of these.
std::optional<GrammarReading> readUnificationGrammar(std::string_view text, std::string_view fileName);

} // namespace chartwright
