// The parse that the option `rank` asks for.
#pragma once

#include "widgets/figures/figure.h"

namespace chartwright {

struct ChosenParse {
    Derivation derivation;
    /// "Parse 2 of 5 parses"
    std::string title;
    /// "; probability 0.02", or empty for a run without weights.
    std::string score;
};

/// Nothing if the run has no parse at all. Throws Error if it has fewer, or if none is best.
std::optional<ChosenParse> chosenParse(const Figure& figure);

/// The notice of a view that shows these pieces because there is no parse.
std::string describePieces(std::span<const ItemId> pieces);

} // namespace chartwright
