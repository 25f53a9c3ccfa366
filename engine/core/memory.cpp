#include "engine/core/memory.h"

#include <sys/resource.h>
#include <unistd.h>
#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <thread>

namespace chartwright {
namespace {

constexpr std::size_t bytesInMegabyte = std::size_t{1} << 20U;

std::size_t bytesOfPages(std::size_t pages) {
    return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

/// The least limit of the process's control group and of those above it, in either version of the interface.
std::size_t bytesOfControlGroup() {
    std::size_t least = SIZE_MAX;
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const bool isUnified = line.starts_with("0::");
        if (!isUnified && line.find(":memory:") == std::string::npos) {
            continue;
        }
        std::filesystem::path folder = isUnified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
        for (const auto& part : std::filesystem::path(line.substr(line.rfind(':') + 1))) {
            folder /= part.relative_path();
            std::ifstream limit(folder / (isUnified ? "memory.max" : "memory.limit_in_bytes"));
            if (std::size_t bytes = 0; limit >> bytes) {
                least = std::min(least, bytes);
            }
        }
    }
    return least;
}

std::size_t residentMegabytes() {
    std::size_t mapped = 0;
    std::size_t resident = 0;
    std::ifstream("/proc/self/statm") >> mapped >> resident;
    return bytesOfPages(resident) / bytesInMegabyte;
}

} // namespace

std::size_t availableMegabytes() {
    static const std::size_t megabytes = [] {
        std::size_t bytes =
            std::min(bytesOfPages(static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES))), bytesOfControlGroup());
        for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
            if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
                bytes = std::min<std::size_t>(bytes, limit.rlim_cur);
            }
        }
        return bytes / bytesInMegabyte;
    }();
    return megabytes;
}

bool usesMoreMemoryThan(std::size_t megabytes) {
    if (residentMegabytes() <= megabytes) {
        return false;
    }
#ifdef M_TRIM_THRESHOLD
    malloc_trim(0);
#endif
    return residentMegabytes() > megabytes;
}

void refuseAllocationsBeyond([[maybe_unused]] std::size_t megabytes) {
#ifndef CHARTWRIGHT_SANITIZED // sanitizers map terabytes
    // This limit also counts what is reserved and never touched: spare capacity, and the threads' stacks.
    const std::size_t slack = megabytes / 2 + 256 + std::size_t{16} * std::thread::hardware_concurrency();
    if (rlimit limit{}; getrlimit(RLIMIT_DATA, &limit) == 0) {
        limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, (megabytes + slack) * bytesInMegabyte);
        setrlimit(RLIMIT_DATA, &limit);
    }
#endif
}

void reuseFreedMemory() {
#ifdef M_MMAP_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, 128 * bytesInMegabyte);
    mallopt(M_TRIM_THRESHOLD, 512 * bytesInMegabyte);
#endif
}

} // namespace chartwright
