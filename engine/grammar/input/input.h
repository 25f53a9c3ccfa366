// What is to be parsed.
#pragma once

#include "engine/grammar/input/lattice.h"

#include <optional>

namespace chartwright {

struct Input {
    /// As the user wrote it. For a lattice, a name to show.
    std::string text;
    /// If it is given, it is parsed in place of the text.
    std::optional<Lattice> lattice;

    /// Those of the text, with accents composed as in grammars.
    std::vector<std::string> words() const;
    /// The lattice, or else the words. Throws LimitReached if they are too many.
    Lattice toLattice() const;
};

/// The text with a space between any two characters. Wildcards stay whole, and tabs stay.
std::string spacedOut(std::string_view text);

} // namespace chartwright
