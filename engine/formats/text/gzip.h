// Files packed with gzip.
#pragma once

#include <string>
#include <string_view>

namespace chartwright {

bool isGzip(std::string_view bytes);
/// Throws Error if the data is damaged, and LimitReached if it unpacks to more than a file may hold.
std::string gunzip(std::string_view bytes);

} // namespace chartwright
