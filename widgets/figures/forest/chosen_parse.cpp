#include "widgets/figures/forest/chosen_parse.h"

#include <algorithm>

namespace chartwright {

std::optional<ChosenParse> chosenParse(const Figure& figure) {
    const Recording& recording = figure.recording();
    const Run& run = figure.run();
    const std::size_t rank = std::max<std::size_t>(figure.options()[rankOption], 1);
    const std::string count = describeCount(recording.derivationCount());
    if (auto derivation = recording.derivation(rank - 1, figure.budget())) {
        const std::string score = run.isWeighted() ? "; " + nameOf(run.scoring()) + " " +
                                                         formatScore(derivation->logScore, run.scoring())
                                                   : "";
        return ChosenParse{std::move(*derivation),
                           recording.derivationCount() == "1" ? "The only parse"
                                                              : "Parse " + groupDigits(rank) + " of " + count,
                           score};
    }
    if (!recording.best().isDefined()) {
        throw Error(describeGainingCycle(run, recording.best().gainingCycle()));
    }
    if (!recording.forest().empty()) {
        throw Error("there is no parse " + std::to_string(rank) + ", only " + count);
    }
    return std::nullopt;
}

std::string describePieces(std::span<const ItemId> pieces) {
    return pieces.empty() ? "Nothing was found." : "No parse was found. These are the largest pieces.";
}

} // namespace chartwright
