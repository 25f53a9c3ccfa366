// What the command line asks to parse: sentences, the lattices of a file, or sentences merged into one.
#pragma once

#include "app/cli/command.h"
#include "engine/grammar/input.h"

namespace chartwright {

/// --lattice, --merge and how lattice files are read.
OptionGroup latticeOptions();

/// If so, inputsOf reads --input-file itself.
bool mergesInputs(const Arguments& arguments);

/// The operands after the grammar and the lattices of --lattice; or, with --merge, one automaton. Prints
/// warnings to standard error.
std::vector<Input> inputsOf(const Arguments& arguments);
} // namespace chartwright
