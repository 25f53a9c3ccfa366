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

/// Trees to be drawn as they are, in round or square brackets. Each node becomes a category of its own, by a
/// mark that the views hide, so the grammar derives just these trees.
GrammarReading readGivenTrees(std::string_view text);
/// The words of each of them, as far as the text can be read.
std::vector<std::string> sentencesOfTrees(std::string_view text);
/// True also for square brackets.
bool looksLikeGivenTrees(std::string_view text);

struct PickedTree {
    std::string text;
    /// How many there are to pick from.
    std::size_t count;
};
/// Counted from 0. Throws Error.
PickedTree nthTree(std::string_view text, std::size_t index);

/// Not `.trees`, which many treebanks have.
inline constexpr std::string_view givenTreesEnding = ".cwtrees";

} // namespace chartwright
