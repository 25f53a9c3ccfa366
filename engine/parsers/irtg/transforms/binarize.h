// Rule-by-rule binarisation of IRTGs (after Büchse, Koller and Vogler 2013).
#pragma once

#include "engine/parsers/irtg/irtg.h"

namespace chartwright {

struct Binarized {
    /// Its derivations answer one to one to those of the original, with the same weights and values.
    std::shared_ptr<const Irtg> grammar;
    /// The rules of the original that keep more than two children, and stand as they were.
    std::vector<RuleId> stubborn;
};

/// Two children can be joined if, in every image, they have a subterm to themselves once concatenations have
/// been bracketed to suit. The grammar must have been read from a file or made by irtgForWriting.
Binarized binarize(const Irtg& grammar);

} // namespace chartwright
