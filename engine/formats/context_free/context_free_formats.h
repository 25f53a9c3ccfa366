// The files of context-free grammars. docs/grammars.md has their syntax. Each reader gives a Cfg, and each
// test may throw SyntaxError for a text of another format.
#pragma once

#include "engine/grammar/grammar_reading.h"

namespace chartwright {

/// NLTK's .cfg and .pcfg files, and textbook grammars.
GrammarReading readNltkCfg(std::string_view text);

/// Alto's .cfg files: the start symbol, and then rules without quotes or bars. Their test is in alto_rules.h.
GrammarReading readAltoCfg(std::string_view text);

/// The files of Mark Johnson's CKY and inside-outside programs: `0.5 S --> NP VP`.
bool looksLikeJohnson(std::string_view text);
GrammarReading readJohnson(std::string_view text);

/// BNF and EBNF. The two readers differ only for a text without quotes in which each brace stands apart.
bool looksLikeBnf(std::string_view text);
GrammarReading readBnf(std::string_view text);
GrammarReading readEbnf(std::string_view text);

/// The rules of a Bison or Yacc file.
bool looksLikeBison(std::string_view text);
GrammarReading readBison(std::string_view text);

} // namespace chartwright
