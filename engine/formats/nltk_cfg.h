// NLTK's .cfg and .pcfg files, and textbook grammars.
#pragma once

#include "engine/formats/grammar_file.h"

namespace chartwright {

/// The grammar is a Cfg.
GrammarReading readNltkCfg(std::string_view text);

} // namespace chartwright
