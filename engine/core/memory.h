// What the system says and does about the memory of the process.
#pragma once

#include <cstddef>

namespace chartwright {

/// The machine's memory, or less under `ulimit` or in a control group, as with Slurm and containers.
std::size_t availableMegabytes();

/// What is free but not yet given back to the system does not count. False where the system does not tell.
bool usesMoreMemoryThan(std::size_t megabytes);

// These hold for the whole process, so call them before any thread starts.

/// Makes allocations fail well above this much, for work that grows between two looks at a Budget.
void refuseAllocationsBeyond(std::size_t megabytes);

/// Lets the allocator keep what one input frees for the next. Otherwise every large chart gets fresh pages
/// from the system, which can take as long as the parsing.
void reuseFreedMemory();

} // namespace chartwright
