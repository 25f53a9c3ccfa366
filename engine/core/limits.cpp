#include "engine/core/limits.h"

#include "engine/core/errors.h"
#include "engine/core/memory.h"
#include "engine/core/scoring.h"

namespace chartwright {
namespace {

ProcessLimits limitsOfProcess;

} // namespace

const ProcessLimits& processLimits() {
    return limitsOfProcess;
}

void setProcessLimits(const ProcessLimits& limits) {
    limitsOfProcess = limits;
}

std::size_t memoryLimitInMegabytes() {
    return limitsOfProcess.memoryMegabytes > 0 ? limitsOfProcess.memoryMegabytes : availableMegabytes() / 2;
}

std::string outOfMemoryMessage() {
    return "out of memory, with a limit of " + counted(memoryLimitInMegabytes(), "MB", "MB") +
           "; if the system has more, raise it with --max-memory";
}

void Budget::check() const {
    if (stop_.stop_requested()) {
        throw Cancelled();
    }
    const double now = seconds();
    if (limits_.timeoutSeconds > 0 && now > limits_.timeoutSeconds) {
        throw LimitReached("stopped at the limit of " + formatNumber(limits_.timeoutSeconds) +
                           " s; raise it with --timeout");
    }
    if (now >= nextMemoryCheck_) {
        nextMemoryCheck_ = now + 0.02;
        if (usesMoreMemoryThan(memoryLimitInMegabytes())) {
            throw LimitReached("stopped at the limit of " + counted(memoryLimitInMegabytes(), "MB", "MB") +
                               " of memory; raise it with --max-memory");
        }
    }
}

void Budget::check(std::size_t items, std::size_t arcs) const {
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

double Budget::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

} // namespace chartwright
