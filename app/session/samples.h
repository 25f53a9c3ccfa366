// The sample grammars, which are built into the program.
#pragma once

#include "engine/formats/grammar_file.h"
#include "engine/grammar/input/input.h"

namespace chartwright {

struct Sample {
    std::string fileName;
    std::string text;
    GrammarNotes notes;
};

/// The first is the one that the window opens on.
const std::vector<Sample>& samples();

/// The lattices of a file that a sample names. Nothing if it is not among the program's resources.
std::vector<Input> sampleLattices(const std::string& name);

} // namespace chartwright
