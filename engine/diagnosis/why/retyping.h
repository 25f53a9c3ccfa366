// People type "John saw Mary." and "aabb", where a grammar has "john saw mary" and "a a b b".
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/diagnosis/finding.h"

namespace chartwright {

/// A way to retype the input that changes only case, punctuation and spaces, and that the parser accepts.
/// The one that changes least is preferred.
/// `parser` is only called if there is something to try.
std::optional<Finding> findRetyping(const std::function<const Parser&()>& parser, const Input& input,
                                    std::span<const std::string> vocabulary, const Budget& budget);

} // namespace chartwright
