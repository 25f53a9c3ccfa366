// The constituents that are missing: each would give a parse, were it there. They are found top-down over the
// bottom-up chart, in the spirit of Mellish's parser for ill-formed input, and best first.
#pragma once

#include "engine/diagnosis/repairs/piece_chart.h"

namespace chartwright {

struct Gap {
    SymbolId category; ///< or word
    Span span;
    /// Of the best parse around it.
    double logOutside;
    /// The rule that wants it in that parse; none for the root.
    RuleId wantedBy;
};

/// The gaps under a root that the chart lacks, the root included, best first. A gap may also be a word that
/// would do in place of one word or none.
std::vector<Gap> findGaps(PieceChart& chart, SymbolId root, Span span, const Budget& budget);

} // namespace chartwright
