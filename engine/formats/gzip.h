// Files packed with gzip.
#pragma once

#include <string>
#include <string_view>

namespace chartwright {

bool isGzip(std::string_view bytes);
/// Throws Error if the data is damaged, or unpacks to more than 1 GiB.
std::string gunzip(std::string_view bytes);

} // namespace chartwright
