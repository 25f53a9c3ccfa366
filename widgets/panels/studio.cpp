#include "widgets/panels/studio.h"

namespace chartwright {

Diagram Studio::draw(const std::shared_ptr<const Recording>& recording, const View& view,
                     const Options& options, const Moment& moment, const std::stop_token& stop) {
    if (recording != recording_) {
        clear();
        recording_ = recording;
    }
    Easel& easel = easels_[&view];
    // A figure keeps its watch, so it is of no use once that has been cancelled.
    if (!easel.figure || easel.options != options || easel.stop.stop_requested()) {
        easel = {options, stop, view.figureOf({recording, options, &type_, Watch({}, stop)})};
    }
    return easel.figure->draw(moment);
}

void Studio::clear() {
    easels_.clear();
    recording_.reset();
}

} // namespace chartwright
