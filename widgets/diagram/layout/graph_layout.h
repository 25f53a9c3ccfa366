// Layout by Graphviz's dot, for graphs that have no geometry of their own.
#pragma once

#include "engine/core/limits.h"
#include "widgets/diagram/diagram.h"

namespace chartwright {

struct GraphSpec {
    /// Beyond this many nodes dot takes seconds, and nobody can read the result: fold the graph.
    static constexpr std::size_t mostNodes = 450;

    struct Box {
        QSizeF size;
        bool round = false;
        /// Pins it to the first rank. Not for graphs with edge labels: the two together crash dot.
        bool first = false;
    };

    struct Edge {
        std::size_t from;
        std::size_t to;
        QSizeF label{0, 0};
        /// How hard dot tries to keep it short and straight.
        int weight = 1;
    };

    std::vector<Box> nodes;
    std::vector<Edge> edges;
    bool leftToRight = true;
    double nodeGap = 10;
    double rankGap = 24;
    /// Edges leave the right end of a box and enter the left end, and not wherever they meet it.
    bool joinsAtEnds = false;
};

struct GraphPlacement {
    std::vector<QRectF> nodes;
    std::vector<Curve> edges;
    std::vector<QRectF> labels; ///< for each edge
    QRectF bounds;
};

/// Runs the program chartwright-layout and waits for it. Throws Error if that fails, and whatever the budget
/// throws; the process is killed then.
GraphPlacement layOutGraph(const GraphSpec& spec, const Budget& budget);

/// Moves each label to the nearest place where no line, node or other label touches it; dot lets them.
/// Returns false if one finds no such place, and stays.
bool clearLabels(GraphPlacement& placement);

/// Lays out a graph, and puts these nodes, one for each box of the spec, and these labels, one for each edge,
/// in their places. The nodes keep their indices. Each edge is an arrow that looks like its label.
Diagram drawGraph(const GraphSpec& spec, std::vector<Node> nodes, std::vector<Node> labels,
                  const Budget& budget);

} // namespace chartwright
