// The ways in which a subgraph is the merge of two.
#pragma once

#include "engine/parsers/irtg/algebras/graph/subgraphs.h"

namespace chartwright {

/// A merge can only cut at sources. So the subgraph falls into *pieces* there, each piece goes to one side,
/// and each source name goes to one side or to both. Sides that are not connected are left out, as no term
/// has them for its value.
class GraphSplitter {
public:
    using Draft = Subgraphs::Draft;
    using Sink = std::function<void(const Draft& left, Draft right)>;

    GraphSplitter(const Subgraphs& subgraphs, Draft parent);

    /// A side may be a single source without atoms only if `withBareNodes`.
    void forEachSplit(bool withBareNodes, const Budget& budget, const Sink& take) const;

private:
    /// Sets of pieces and sets of source nodes are bits.
    using Mask = std::uint64_t;

    struct Piece {
        Draft atoms;
        Mask joints = 0;
    };

    struct Side {
        Draft draft;
        Mask joints = 0; ///< those that its atoms touch
    };

    Mask jointAt(std::uint64_t node) const;
    Piece pieceFrom(std::uint32_t atom, std::vector<bool>& seen) const;
    /// Nothing if the pieces are not connected.
    std::optional<Side> sideOf(Mask pieces) const;
    void dealNames(Side left, Side right, const Budget& budget, const Sink& take) const;

    const Subgraphs* subgraphs_;
    Draft parent_;
    std::vector<std::uint64_t> joints_; ///< the nodes that are sources
    std::vector<std::uint32_t> names_;  ///< the source names in use
    std::vector<Piece> pieces_;
};

} // namespace chartwright
