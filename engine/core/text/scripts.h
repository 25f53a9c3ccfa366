// Numbers in Unicode's small digits, which need no markup.
#pragma once

#include <string>

namespace chartwright {

std::string subscript(std::size_t number);
std::string superscript(std::size_t number);

} // namespace chartwright
