// Trees as Alto reads and prints them: `f(a, g(b))`.
#pragma once

#include "engine/parsers/irtg/value.h"

#include <string_view>

namespace chartwright {

/// Throws SyntaxError.
Value readTree(std::string_view written);
std::string writeTree(const Value& tree);

/// In single quotes, or in double ones if the text has a single one. Alto's notations have no escapes.
std::string altoQuoted(const std::string& text);

} // namespace chartwright
