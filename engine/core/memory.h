// How a process that parses many inputs should treat its memory.
#pragma once

namespace chartwright {

/// Lets the allocator keep what one input frees for the next. Otherwise every large chart gets fresh pages
/// from the system, which can take as long as the parsing. It holds for the whole process, so call it before
/// any thread starts.
void reuseFreedMemory();

} // namespace chartwright
