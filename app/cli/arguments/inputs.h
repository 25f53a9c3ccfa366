// What the command line asks to parse: sentences, the lattices of a file, or sentences merged into one.
#pragma once

#include "app/cli/arguments/command.h"
#include "engine/grammar/input/input.h"

namespace chartwright {

inline const WholeOption pickOption{"pick", "", "Only the N-th lattice, or tree, of the file"};

/// With it, inputsOf reads --input-file itself.
inline const FlagOption mergeOption{
    "merge", "",
    "Parse the sentences as one minimal automaton. Give a file with one a line, or several sentences"};

/// An operand or a line of a file, as the options say to read it.
Input typedInput(std::string_view bytes, const Arguments& arguments);

/// --characters, --lattice, --merge and how lattice files are read.
OptionGroup inputOptions();

/// The operands after the grammar and the lattices of --lattice; or, with --merge, one automaton. Prints
/// warnings to standard error.
std::vector<Input> inputsOf(const Arguments& arguments);

} // namespace chartwright
