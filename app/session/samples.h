// The sample grammars, which are built into the program.
#pragma once

#include "engine/deduction/algorithm.h"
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

struct SampleGroup {
    std::string title;
    std::vector<const Sample*> members;
};

/// Each sample is in one, by its formalism, its size and whether its notes name an algorithm.
const std::vector<SampleGroup>& sampleGroups();

/// A few rules to begin a new grammar with: of that formalism, and such that the algorithm takes them.
Sample templateFor(const Algorithm& algorithm, Formalism formalism);

/// The lattices of a file that a sample names. Nothing if it is not among the program's resources.
std::vector<Input> sampleLattices(const std::string& name);

} // namespace chartwright
