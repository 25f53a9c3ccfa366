// Layout for forests: leaves stand in order on one baseline, and every other node over the leaves below it.
#pragma once

#include "widgets/diagram/diagram.h"

namespace chartwright {

struct SpanGraph {
    struct Box {
        QSizeF size;
        /// Those that lead back up to an ancestor are found by the layout, and do not affect the rows.
        std::vector<std::size_t> children;
        /// A junction has one parent, and stands in a thin row just below it.
        bool isJunction = false;
        /// Otherwise it stands as high as its parents allow.
        bool staysLow = false;
    };

    std::vector<Box> nodes;
    /// All the nodes that have no children, from left to right.
    std::vector<std::size_t> leaves;
};

/// No two boxes come closer than 12. A child lies below its parent unless it closes a cycle.
std::vector<QRectF> layOutOverSpans(const SpanGraph& graph);

} // namespace chartwright
