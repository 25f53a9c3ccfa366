// Other formalisms as context-free grammars, so that one diagnosis serves them all. The grammar's own rules
// keep their ids; any further ones lead from a new start symbol to its final states.
#pragma once

#include "engine/core/options.h"
#include "engine/grammar/cfg.h"

#include <memory>

namespace chartwright {

/// A grammar with the same derivations of every input under these algorithm options; null if there is none.
/// An IRTG has one if it is parsed on one interpretation, and that only concatenates.
std::shared_ptr<const Cfg> contextFreeEquivalent(const std::shared_ptr<const Grammar>& grammar,
                                                 const Options& options);

/// What derives what, with the words left out where they are not those of a string.
std::shared_ptr<const Cfg> backboneOf(const std::shared_ptr<const Grammar>& grammar);

/// The words or constants that an input may have.
std::vector<std::string> vocabularyOf(const Grammar& grammar, const Options& options);

/// The names that an editor may complete.
std::vector<std::string> categoriesOf(const Grammar& grammar);

} // namespace chartwright
