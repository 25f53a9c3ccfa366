// The sample grammars, which are built into the program.
#pragma once

#include "engine/formats/grammar_file.h"

namespace chartwright {

struct Sample {
    std::string fileName;
    std::string text;
    GrammarNotes notes;
};

/// The first is the one that the window opens on.
const std::vector<Sample>& samples();

} // namespace chartwright
