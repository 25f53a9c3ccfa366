// Lays out and draws the figures of one pane, on a thread of its own.
#pragma once

#include "widgets/figures/view.h"
#include "widgets/model/worker.h"

namespace chartwright {

/// It keeps the figures of one run laid out, so that going to another step only has to draw.
class FigureWorker : public QObject {
    Q_OBJECT

public:
    /// The view's figure is made anew if the run, the options or the room are not those of the last time.
    void draw(const std::shared_ptr<const Recording>& recording, const View& view, const Options& options,
              Room room, const ViewState& state);
    /// Lets go of the run and its figures.
    void clear();
    /// For cancelling, and for learning of failures and of whether it is busy.
    Worker& worker() { return worker_; }
    bool isBusy() const { return worker_.isBusy(); }

signals:
    /// The receiver may move from it.
    void drawn(chartwright::Diagram& diagram);

private:
    struct Entry {
        Options options;
        Room room;
        std::stop_token stop;
        std::unique_ptr<Figure> figure;
    };

    // Only the worker's thread uses these.
    void turnTo(const std::shared_ptr<const Recording>& recording);
    Typesetter type_;
    std::shared_ptr<const Recording> recording_;
    std::map<const View*, Entry> entries_;

    Worker worker_;
};

} // namespace chartwright
