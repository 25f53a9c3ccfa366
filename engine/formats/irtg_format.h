// Alto's .irtg files.
#pragma once

#include "engine/formats/grammar_file.h"
#include "engine/irtg/irtg.h"

namespace chartwright {

/// True if the first thing after the comments declares an interpretation.
bool looksLikeIrtg(std::string_view text);

GrammarReading readIrtg(std::string_view text);

/// Throws Error for what the format cannot hold: a name with both kinds of quote.
std::string writeIrtg(const Irtg& grammar);
/// `*(?1, *(on, ?2))`
std::string writeTerm(const Term& term, const Algebra& algebra);

} // namespace chartwright
