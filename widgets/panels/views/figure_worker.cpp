#include "widgets/panels/views/figure_worker.h"

namespace chartwright {

void FigureWorker::draw(const std::shared_ptr<const Recording>& recording, const View& view,
                        const Options& options, Room room, const ViewState& state) {
    worker_.submit([this, recording, &view, options, room, state](const Worker::Job& job) {
        turnTo(recording);
        Entry& entry = entries_[&view];
        // A figure keeps its budget, so it is of no use once that has been cancelled.
        if (!entry.figure || entry.options != options || entry.room != room || entry.stop.stop_requested()) {
            entry = {options, room, job.stop(),
                     view.figureOf({recording, options, &type_, job.budget(), room})};
        }
        job.post(
            [this, diagram = std::make_shared<Diagram>(entry.figure->draw(state))] { emit drawn(*diagram); });
    });
}

void FigureWorker::clear() {
    worker_.submit([this](const Worker::Job&) { turnTo(nullptr); });
}

void FigureWorker::turnTo(const std::shared_ptr<const Recording>& recording) {
    if (recording != recording_) {
        entries_.clear();
        recording_ = recording;
    }
}

} // namespace chartwright
