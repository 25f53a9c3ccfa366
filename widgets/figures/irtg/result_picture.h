// What the views that follow the steps of an intersection show when there are no more.
#pragma once

#include "widgets/diagram/layout/fitted_tree.h"
#include "widgets/figures/irtg/value_picture.h"

namespace chartwright {

/// The input, and the best derivation with the state of each node. Without one, the largest pieces.
class ResultPicture {
public:
    /// Both must outlive it.
    ResultPicture(const Figure& figure, const InputPictures& inputs) : figure_(&figure), inputs_(&inputs) {}

    Diagram draw(const Snapshot& snapshot);

private:
    Diagram drawBest(const Snapshot& snapshot, Room room);
    Diagram drawPieces(const Snapshot& snapshot, Room room);

    const Figure* figure_;
    const InputPictures* inputs_;
    // These are made when they are first drawn.
    std::optional<FittedTree> fitted_;
    Tree tree_;
    std::map<std::string, std::size_t> opened_;
    std::optional<std::vector<ItemId>> pieces_;
};

} // namespace chartwright
