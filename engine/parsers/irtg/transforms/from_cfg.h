// Context-free grammars as IRTGs with one interpretation, into strings.
#pragma once

#include "engine/grammar/cfg.h"
#include "engine/parsers/irtg/irtg.h"

namespace chartwright {

/// Rule n gets the label r(n+1) and keeps its id. Its image concatenates the right side from the left. This
/// takes any word, and empty rules, but cannot be written to a file.
std::shared_ptr<const Irtg> irtgForParsing(const Cfg& grammar);

/// The same in terms that Alto reads: the TAG string algebra if there are empty rules, as Alto's string
/// algebra has no empty string. Throws Error for a word that the algebra would take for something else.
std::shared_ptr<const Irtg> irtgForWriting(const Cfg& grammar);

} // namespace chartwright
