// Near spellings.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace chartwright {

/// Up to three of the candidates that a slip could have turned into `word`, the nearest first. A slip changes
/// the case, or adds, drops, replaces or swaps one letter; in a long word, two.
std::vector<std::string> nearSpellings(const std::string& word, std::span<const std::string> candidates);

} // namespace chartwright
