// The two files of a disco-dop grammar, rules and lexicon. BitPar's rules go with the same kind of lexicon.
#pragma once

#include "engine/grammar/grammar_reading.h"

namespace chartwright {

/// True if the first line is `head child [child] yield weight`, or BitPar's `weight head child...`.
bool looksLikeDiscoDop(std::string_view rules);

/// Each weight is divided by the total of its head, as in disco-dop. Gives a Cfg if no category has several
/// components. The diagnostics are those of the rules; a fault in the lexicon throws SyntaxError.
GrammarReading readDiscoDop(std::string_view rules, std::string_view lexicon);

} // namespace chartwright
