// Trees in bracket form that can be read back, also when words are brackets.
#pragma once

#include "engine/core/options.h"
#include "engine/core/text/scanner.h"
#include "engine/forest/tree.h"

namespace chartwright {

/// `penn` writes ( and ) as -LRB- and -RRB- and a space as _, which every treebank tool reads. `backslash`
/// loses nothing: it writes \(, \), \\ and "\ ". `none` writes labels as they are.
OptionSpec bracketsOption(const std::string& byDefault);

/// Changes the labels so that Tree::bracketed() can be read back.
void escapeBrackets(Tree& tree, const std::string& escapes);

/// Reads one tree, and undoes the escapes of `backslash`. Throws SyntaxError.
Tree readBrackets(std::string_view text);
/// Stops after the bracket that closes the tree.
Tree takeBrackets(Scanner& scanner);

} // namespace chartwright
