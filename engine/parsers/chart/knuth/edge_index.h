// Finds an edge's item. This is the inner loop of a best-first parser, which meets the spans in no order.
#pragma once

#include "engine/parsers/chart/edge_run.h"

#include <boost/unordered/unordered_flat_map.hpp>

#include <cmath>
#include <limits>

namespace chartwright {

/// For a short input, the edges with one label and start lie in one row, by their ends. For a long one such
/// rows would be nearly empty, so the edges are hashed.
class EdgeIndex {
public:
    struct Cell {
        ItemId item = none<ItemId>;
        /// Not above the item's log score. It turns most traversals away without a look at the item.
        float bar = -std::numeric_limits<float>::infinity();

        void raiseBar(double logScore) {
            bar = static_cast<float>(logScore - std::abs(logScore) * 1e-6 - 1e-30);
        }
    };

    EdgeIndex() = default;
    EdgeIndex(const Lattice& lattice, std::size_t symbolCount, std::size_t stateCount)
        : symbolCount_(symbolCount), labelCount_(symbolCount + stateCount),
          vertexCount_(lattice.vertexCount()), runsForwards_(lattice.isSentence()) {
        constexpr std::size_t mostVertices = 64;
        constexpr std::size_t mostVerticesOfSentence = 160;
        constexpr std::size_t mostRows = 2'000'000;
        if (vertexCount_ <= (runsForwards_ ? mostVerticesOfSentence : mostVertices) &&
            vertexCount_ * labelCount_ <= mostRows) {
            rows_.resize(vertexCount_ * labelCount_);
        } else {
            hashed_.resize(vertexCount_);
        }
    }

    /// Valid until the next call.
    [[gnu::always_inline]] Cell& operator[](const Edge& edge) {
        if (rows_.empty()) {
            return hashedCell(edge);
        }
        const std::size_t label =
            isActive(edge.label) ? symbolCount_ + (indexOf(edge.label) & ~activeFlag) : indexOf(edge.label);
        std::uint32_t& row = rows_[edge.start * labelCount_ + label];
        if (row == 0) {
            row = addRow(runsForwards_ ? edge.start : 0);
        }
        const std::uint32_t place = row + edge.end;
        return blocks_[place / blockSize][place % blockSize];
    }

private:
    static constexpr std::uint32_t blockSize = 4096;

    [[gnu::noinline]] Cell& hashedCell(const Edge& edge) {
        return hashed_[edge.end][pairKey(edge.start, indexOf(edge.label))];
    }

    /// The place that the row's cell for vertex 0 has, or would have. It is never 0.
    [[gnu::noinline]] std::uint32_t addRow(Vertex firstEnd) {
        used_ = std::max(used_, firstEnd + 1);
        const std::uint32_t row = used_ - firstEnd;
        used_ = row + vertexCount_;
        while (blocks_.size() * blockSize < used_) {
            blocks_.emplace_back(blockSize);
        }
        return row;
    }

    std::size_t symbolCount_ = 0;
    std::size_t labelCount_ = 0;
    Vertex vertexCount_ = 0;
    bool runsForwards_ = false;
    std::vector<std::uint32_t> rows_; ///< by start and label
    std::vector<std::vector<Cell>> blocks_;
    std::uint32_t used_ = 0;
    std::vector<boost::unordered_flat_map<std::uint64_t, Cell>> hashed_; ///< by end, then by start and label
};

} // namespace chartwright
