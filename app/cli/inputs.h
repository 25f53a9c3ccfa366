// What the command line asks to parse: sentences, the lattices of a file, or sentences merged into one.
#pragma once

#include "app/cli/command.h"
#include "engine/grammar/input/input.h"

namespace chartwright {

OptionSpec charactersOption();
bool takesCharacters(const Arguments& arguments);
/// An operand or a line of a file, as the options say to read it.
Input typedInput(std::string_view bytes, const Arguments& arguments);

/// --characters, --lattice, --merge and how lattice files are read.
OptionGroup inputOptions();

/// If so, inputsOf reads --input-file itself.
bool mergesInputs(const Arguments& arguments);

/// The operands after the grammar and the lattices of --lattice; or, with --merge, one automaton. Prints
/// warnings to standard error.
std::vector<Input> inputsOf(const Arguments& arguments);
} // namespace chartwright
