// Reading a grammar off trees: each rule weighs its share among the rules of its category.
#pragma once

#include "engine/core/options.h"
#include "engine/grammar/grammar_reading.h"

namespace chartwright {

inline const FlagOption plainLabelsOption{
    "plain-labels", "", "Drop function tags, indices and -NONE- elements, so that NP-SBJ-1 is NP"};
inline const FlagOption tagsOption{"tags", "",
                                   "Put each word's tag in its place, for a grammar that parses tags"};

bool looksLikeTreebank(std::string_view text);

/// The trees are bracketed, or discbracket. Gives a Cfg unless branches cross. A rule's source is the first
/// tree that has it.
GrammarReading readTreebank(std::string_view text, const Options& options);

} // namespace chartwright
