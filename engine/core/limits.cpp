#include "engine/core/limits.h"

#include "engine/core/errors.h"
#include "engine/core/scoring.h"

namespace chartwright {

void Watch::check() const {
    if (stop_.stop_requested()) {
        throw Cancelled();
    }
    if (limits_.timeoutSeconds > 0 && seconds() > limits_.timeoutSeconds) {
        throw LimitReached("stopped at the limit of " + formatNumber(limits_.timeoutSeconds) +
                           " s; raise it with --timeout");
    }
}

void Watch::check(std::size_t items, std::size_t arcs) const {
    check();
    if (items > limits_.maxItems) {
        throw LimitReached("stopped at the limit of " + counted(limits_.maxItems, "item") +
                           "; raise it with --max-items");
    }
    if (arcs > limits_.maxArcs) {
        throw LimitReached("stopped at the limit of " + counted(limits_.maxArcs, "arc") +
                           "; raise it with --max-arcs");
    }
}

double Watch::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

} // namespace chartwright
