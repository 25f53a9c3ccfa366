// Trees in bracket form that can be read back, also when words are brackets.
#pragma once

#include "engine/core/options.h"
#include "engine/core/text/scanner.h"
#include "engine/forest/tree.h"

namespace chartwright {

enum class Escapes {
    penn,      ///< ( and ) as -LRB- and -RRB-, and a space as _, which every treebank tool reads
    backslash, ///< \(, \), \\ and "\ ", which loses nothing
    verbatim,
};

inline const ChoiceOption<Escapes> bracketsOption{
    "brackets",
    "Brackets in words",
    "How trees show a word that is a bracket: as -LRB-, after a backslash, or as it is",
    {{"penn", Escapes::penn}, {"backslash", Escapes::backslash}, {"none", Escapes::verbatim}}};

/// Changes the labels so that Tree::bracketed() can be read back.
void escapeBrackets(Tree& tree, Escapes escapes);

/// Reads one tree, and undoes the escapes of `backslash`. Throws SyntaxError.
Tree readBrackets(std::string_view text);
/// Stops after the bracket that closes the tree.
Tree takeBrackets(Scanner& scanner);

} // namespace chartwright
