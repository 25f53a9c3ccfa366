#include "engine/parsers/dense/dense_chart.h"

#include <algorithm>

namespace chartwright {

template <class Number, bool isSum>
DenseChart<Number, isSum>::DenseChart(std::size_t nodeCount, Vertex length)
    : length_(length), offsets_(length + 2), triangles_(nodeCount) {
    for (Vertex row = 1; row <= length; ++row) {
        offsets_[row + 1] =
            offsets_[row] + static_cast<std::uint32_t>((length - row + lanes) / lanes * lanes);
    }
}

template <class Number, bool isSum>
Number* DenseChart<Number, isSum>::allocate(std::size_t count) {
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

template <class Number, bool isSum>
void DenseChart<Number, isSum>::extend(SymbolId node, Vertex length) {
    Triangle& triangle = triangles_[node];
    if (triangle.scores == nullptr) {
        triangle = {allocate(offsets_.back()), length, length - 1};
        found_.push_back(node);
    }
    std::fill(triangle.scores + offsets_[triangle.longest + 1], triangle.scores + offsets_[length + 1],
              nothing);
    triangle.longest = length;
}

template class DenseChart<float, false>;
template class DenseChart<double, false>;
template class DenseChart<double, true>;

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

} // namespace chartwright
