#include "engine/core/memory.h"

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

namespace chartwright {

void reuseFreedMemory() {
#ifdef M_MMAP_THRESHOLD
    constexpr int megabyte = 1 << 20;
    mallopt(M_MMAP_THRESHOLD, 128 * megabyte);
    mallopt(M_TRIM_THRESHOLD, 512 * megabyte);
#endif
}

} // namespace chartwright
