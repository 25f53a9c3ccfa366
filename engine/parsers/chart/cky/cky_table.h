// The CKY table, filled cell by cell.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

/// The options must include --start and --score.
std::shared_ptr<const Parser> makeCkyTableParser(const std::shared_ptr<const Grammar>& grammar,
                                                 const Options& options);

} // namespace chartwright
