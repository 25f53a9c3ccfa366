// What the views that show one step at a time have in common: the place in the sentence, and an ending.
#pragma once

#include "widgets/figures/snapshot.h"

namespace chartwright {

class StepFrame {
public:
    /// The figure must outlive it. A room of any height is a page with its own caption, and gets no words.
    explicit StepFrame(const Figure& figure);
    /// With the words in any room, in lines of this width.
    StepFrame(const Figure& figure, double width);

    /// Of the words and the gap under them. An input that is no sentence takes no room.
    double height() const { return height_; }
    /// What remains under the words.
    Room room() const { return figure_->room().less(0, height_); }
    /// Sets the sentence above the picture, and underlines what the step or the selected item is about.
    Diagram withWords(Diagram picture, const Snapshot& snapshot) const;
    /// The whole run, for when there is no step left to show. `advice` says how to get back.
    Diagram chart(const ViewState& viewState, const std::string& advice);

private:
    /// By position. Of a long sentence, those round `at`, with the number of the rest on either side.
    std::map<Vertex, Node> wordsRound(Vertex at) const;

    const Figure* figure_;
    double width_;
    double height_ = 0;
    std::unique_ptr<Figure> chart_;
};

/// In a pane, the figure that `make` gives for the room under the words. On a page, just that figure.
std::unique_ptr<Figure> underWords(Subject subject,
                                   const std::function<std::unique_ptr<Figure>(Subject)>& make);

} // namespace chartwright
