#include "widgets/panels/views/figure_cache.h"

namespace chartwright {

Diagram FigureCache::draw(const std::shared_ptr<const Recording>& recording, const View& view,
                          const Options& options, const ViewState& viewState, const std::stop_token& stop) {
    if (recording != recording_) {
        clear();
        recording_ = recording;
    }
    Entry& entry = entries_[&view];
    // A figure keeps its budget, so it is of no use once that has been cancelled.
    if (!entry.figure || entry.options != options || entry.stop.stop_requested()) {
        entry = {options, stop, view.figureOf({recording, options, &type_, Budget({}, stop)})};
    }
    return entry.figure->draw(viewState);
}

void FigureCache::clear() {
    entries_.clear();
    recording_.reset();
}

} // namespace chartwright
