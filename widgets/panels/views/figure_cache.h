// What a pane's worker keeps between jobs: the figures of one run, laid out and ready to draw.
#pragma once

#include "widgets/figures/view.h"

namespace chartwright {

/// It has no lock: all calls must come from one thread.
class FigureCache {
public:
    /// The view's figure is made anew if the run or the options are not those of the last time. Throws what
    /// the figure throws.
    Diagram draw(const std::shared_ptr<const Recording>& recording, const View& view, const Options& options,
                 const ViewState& viewState, const std::stop_token& stop);
    /// Lets go of the run and its figures.
    void clear();

private:
    struct Entry {
        Options options;
        std::stop_token stop;
        std::unique_ptr<Figure> figure;
    };

    Typesetter type_;
    std::shared_ptr<const Recording> recording_;
    std::map<const View*, Entry> entries_;
};

} // namespace chartwright
