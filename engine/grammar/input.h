// What is to be parsed.
#pragma once

#include "engine/grammar/lattice.h"

#include <optional>

namespace chartwright {

struct Input {
    /// As the user wrote it. For a lattice, a name to show.
    std::string text;
    /// If it is given, it is parsed in place of the text.
    std::optional<Lattice> lattice;

    /// The lattice, or else the words of the text.
    Lattice toLattice() const;
};

} // namespace chartwright
