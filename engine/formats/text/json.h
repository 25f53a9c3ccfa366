// How the program writes JSON.
#pragma once

#include <nlohmann/json.hpp>

#include <cmath>

namespace chartwright {

using Json = nlohmann::ordered_json;

inline std::string jsonText(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// JSON has no infinite numbers, so they become "inf" and "-inf".
inline Json jsonNumber(double value) {
    if (std::isinf(value)) {
        return value > 0 ? "inf" : "-inf";
    }
    return value + 0.0;
}

} // namespace chartwright
