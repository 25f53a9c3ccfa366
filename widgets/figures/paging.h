// Which positions of a long input a view lays out.
#pragma once

#include "engine/core/ids.h"

#include <algorithm>

namespace chartwright {

/// The first of `size` positions that include `at`, out of `count`. It changes only once in half a page.
inline Vertex pageStart(Vertex at, Vertex count, Vertex size) {
    const Vertex stride = size / 2;
    return count <= size ? 0 : std::min(at - std::min(at, stride / 2), count - stride) / stride * stride;
}

} // namespace chartwright
