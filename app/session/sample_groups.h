// The samples, sorted for a menu.
#pragma once

#include "app/session/samples.h"

namespace chartwright {

struct SampleGroup {
    std::string title;
    std::vector<const Sample*> members;
};

/// Each sample is in one, by its formalism, its size and whether its notes name an algorithm.
const std::vector<SampleGroup>& sampleGroups();

} // namespace chartwright
