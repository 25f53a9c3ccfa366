// Writing .cfg and .pcfg files.
#pragma once

#include "engine/grammar/cfg.h"

namespace chartwright {

/// One rule a line, with weights if the grammar has them, and the start symbol's rules first. A category
/// whose name the reader would take apart gets underscores. Throws Error for a word that no quotes can hold.
std::string writeNltkCfg(const Cfg& grammar);

} // namespace chartwright
