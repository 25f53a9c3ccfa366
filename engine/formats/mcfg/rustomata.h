// Rustomata's .pmcfg and .cfg files.
#pragma once

#include "engine/grammar/grammar_reading.h"
#include "engine/grammar/mcfg.h"

namespace chartwright {

/// True if a line names the initial symbols.
bool looksLikeRustomata(std::string_view text);

/// Gives a Cfg if all rules are flat lists and there is one initial symbol, and otherwise an Mcfg.
GrammarReading readRustomata(std::string_view text);

std::string writePmcfg(const Mcfg& grammar);
/// One line of a .pmcfg file, without the weight and the line end.
std::string writePmcfgRule(const Mcfg& grammar, const McfgRule& rule);

/// A flat rule, from one like `NP -> 'the' N`.
std::string translateToRustomata(std::string_view nltkRule);

} // namespace chartwright
