// Alto's notation for feature structures: `[agr: #1 [num: sg], subj: [agr: #1]]`.
#pragma once

#include "engine/parsers/unification/structures/signature.h"

namespace chartwright::unification {

/// Adds its names to the signature. Throws SyntaxError.
Dag readAltoStructure(std::string_view text, Signature& signature);

} // namespace chartwright::unification
