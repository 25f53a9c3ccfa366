// The sentence, over a folded view that would not show its words otherwise.
#pragma once

#include "widgets/figures/snapshot.h"

namespace chartwright {

class SentenceStrip {
public:
    /// Of a longer sentence, it shows one line around the step.
    static constexpr Vertex mostWords = 25;

    /// The figure must outlive it. An input that is no sentence takes no room.
    SentenceStrip(const Figure& figure, double width);

    /// With the gap under it.
    double height() const { return height_; }
    /// Just above y = 0, with the words of the step's item lit. The focus stays where it is.
    void draw(const Snapshot& snapshot, Diagram& diagram) const;

private:
    /// In lines from y = 0 on. It begins at a word, and ends where a long sentence fills the line.
    std::vector<Node> wordsFrom(Vertex first) const;

    const Figure* figure_;
    double width_;
    Vertex count_;
    double height_ = 0;
};

} // namespace chartwright
