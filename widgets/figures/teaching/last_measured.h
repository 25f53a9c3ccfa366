// A figure is made anew for each room, but what it has measured by running parsers stays the same.
#pragma once

#include "widgets/figures/figure.h"

#include <mutex>

namespace chartwright {

/// What `measure` gives. The last one of each type is kept for the next figure with this recording and these
/// options, on any thread. It must not hold a run, which would then never be freed.
template <class Measured>
Measured lastMeasured(const Figure& figure, const std::function<Measured()>& measure) {
    static std::mutex mutex;
    static std::weak_ptr<const Recording> recording;
    static Options options;
    static Measured kept;
    if (const std::scoped_lock lock(mutex);
        recording.lock() == figure.subject().recording && options == figure.options()) {
        return kept;
    }
    Measured measured = measure();
    const std::scoped_lock lock(mutex);
    recording = figure.subject().recording;
    options = figure.options();
    return kept = std::move(measured);
}

} // namespace chartwright
