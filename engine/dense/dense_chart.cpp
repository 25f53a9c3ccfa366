#include "engine/dense/dense_chart.h"

#include <algorithm>
#include <cmath>

namespace chartwright {

template <class Score>
DenseChart<Score>::DenseChart(std::size_t nodeCount, Vertex length)
    : length_(length), offsets_(length + 2), triangles_(nodeCount) {
    for (Vertex row = 1; row <= length; ++row) {
        offsets_[row + 1] =
            offsets_[row] + static_cast<std::uint32_t>((length - row + lanes) / lanes * lanes);
    }
}

template <class Score>
Score* DenseChart<Score>::allocate(std::size_t count) {
    constexpr std::size_t blockSize = (std::size_t{1} << 18U) / sizeof(Score);
    if (unused_.size() < count) {
        const std::size_t size = std::max(4 * count, blockSize);
        std::size_t room = (size + 2 * lanes) * sizeof(Score);
        // NOLINTNEXTLINE(modernize-avoid-c-arrays)
        void* start = blocks_.emplace_back(std::make_unique_for_overwrite<Score[]>(size + 2 * lanes)).get();
        unused_ = {static_cast<Score*>(std::align(lanes * sizeof(Score), size, start, room)), size};
    }
    allocated_ += count;
    return std::exchange(unused_, unused_.subspan(count)).data();
}

template <class Score>
void DenseChart<Score>::extend(SymbolId node, Vertex length) {
    Triangle& triangle = triangles_[node];
    if (triangle.scores == nullptr) {
        triangle = {allocate(offsets_.back()), length, length - 1};
        found_.push_back(node);
    }
    std::fill(triangle.scores + offsets_[triangle.longest + 1], triangle.scores + offsets_[length + 1],
              nothing);
    triangle.longest = length;
}

template class DenseChart<float>;
template class DenseChart<double>;

bool suitsDenseChart(const Lattice& lattice) {
    return lattice.vertexCount() > 1 && lattice.vertexCount() <= BestChart::longestInput &&
           std::ranges::all_of(lattice.arcs(),
                               [](const Lattice::Arc& arc) {
                                   return arc.from < arc.to && arc.word != Lattice::noWord &&
                                          suitsDenseChart(arc.logWeight);
                               }) &&
           std::ranges::all_of(lattice.finals(),
                               [](const Lattice::Final& final) { return suitsDenseChart(final.logWeight); });
}

// All terms have one sign, so each addition on the way from a word to the root, and back, loses at most half
// a unit in the last place of the whole.
double roundingOf(const BestChart& chart, double logScore) {
    return std::abs(logScore) * (8.0 * chart.length() + 256) * std::numeric_limits<float>::epsilon();
}

} // namespace chartwright
