// Alto's .irtg files, and those that it turns into IRTGs.
#pragma once

#include "engine/grammar/grammar_reading.h"
#include "engine/parsers/irtg/irtg.h"

namespace chartwright {

/// True if the first thing after the comments declares an interpretation. May throw SyntaxError.
bool looksLikeIrtg(std::string_view text);

GrammarReading readIrtg(std::string_view text);

/// Alto's TAG format, tulipac. The grammar is the IRTG that Alto makes of it.
bool looksLikeTulipac(std::string_view text);
GrammarReading readTulipac(std::string_view text);

/// Alto's synchronous context-free grammars. They look like its .cfg files, but for an index or a rule that
/// is the same on both sides.
bool looksLikeScfg(std::string_view text);
GrammarReading readScfg(std::string_view text);

/// Throws Error for what the format cannot hold: a name with both kinds of quote.
std::string writeIrtg(const Irtg& grammar);
/// `*(?1, *(on, ?2))`
std::string writeTerm(const Term& term, const Algebra& algebra);

} // namespace chartwright
