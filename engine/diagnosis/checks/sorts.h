// Sort errors in IRTGs: a TAG string is a string or a pair, and each operation wants one or the other.
#pragma once

#include "engine/parsers/irtg/irtg.h"

namespace chartwright {

std::vector<Diagnostic> checkSorts(const Irtg& grammar);

} // namespace chartwright
