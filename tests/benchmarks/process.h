// The real program as a child process, measured as `time` would.
#pragma once

#include <string>
#include <vector>

namespace chartwright {

struct Usage {
    double cpuSeconds;
    double wallSeconds;
    double megabytes;
    std::string output;
};

/// Throws Error if it ends with a wrong call, a limit or a crash.
Usage measureProgram(const std::vector<std::string>& arguments);

} // namespace chartwright
