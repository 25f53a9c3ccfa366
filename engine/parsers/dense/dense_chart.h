// A CKY chart laid out for vector instructions.
//
// Each node that is found anywhere gets a triangle of scores with one row for each length, and in a row one
// score for each start. Combining two nodes is then the same operation on neighbouring numbers:
//
//     row(A, length)[i] = ⊕ over k of  row(B, k)[i] ⊗ row(C, length - k)[i + k]
//
// so there is no branch, no gather and no lookup in the inner loop.
#pragma once

#include "engine/core/limits.h"
#include "engine/grammar/input/readings.h"
#include "engine/grammar/transforms/factored_rules.h"

#include <algorithm>
#include <limits>
#include <memory>

namespace chartwright {

/// Scores are the logarithms of best weights, or else plain sums of weights.
template <class Number, bool isSum>
class DenseChart {
public:
    using Score = Number;
    static constexpr bool sums = isSum;
    static constexpr Score nothing = sums ? Score{0} : -std::numeric_limits<Score>::infinity();
    /// Rows are padded to a multiple of this, which fills the widest vector.
    static constexpr std::size_t lanes = 64 / sizeof(Score);
    static constexpr Vertex longestInput = 2'000;

    /// Only the rows from `shortest` to `longest` exist.
    struct Triangle {
        Score* scores = nullptr;
        std::uint32_t shortest = UINT32_MAX;
        std::uint32_t longest = 0;
    };

    /// For an input whose last vertex is `length`.
    DenseChart(std::size_t nodeCount, Vertex length);

    Vertex length() const { return length_; }
    const Triangle& operator[](SymbolId node) const { return triangles_[node]; }
    /// The nodes that have a triangle.
    const std::vector<SymbolId>& found() const { return found_; }
    /// Where each row begins in a triangle, by length.
    const std::uint32_t* offsets() const { return offsets_.data(); }
    /// With the padding.
    std::size_t widthOf(Vertex length) const { return offsets_[length + 1] - offsets_[length]; }

    Score at(SymbolId node, Vertex start, Vertex end) const {
        const Triangle& triangle = triangles_[node];
        const Vertex length = end - start;
        return length >= triangle.shortest && length <= triangle.longest && length > 0
                   ? triangle.scores[offsets_[length] + start]
                   : nothing;
    }

    /// Makes the row if it is new, which it may only be if it is longer than those of the node so far.
    Score* row(SymbolId node, Vertex length) {
        const Triangle& triangle = triangles_[node];
        if (triangle.longest < length) {
            extend(node, length);
        }
        return triangle.scores + offsets_[length];
    }
    /// Aligned, not initialised, and with a vector's room after it. It lives as long as the chart.
    Score* allocate(std::size_t count);
    /// False once the chart is so large that a sparse parser would do better.
    bool fits() const { return allocated_ * sizeof(Score) <= mostBytes; }

    static bool surelyFits(std::size_t nodes, std::size_t length) {
        return nodes * (length + 2) * (length / 2 + lanes) * sizeof(Score) <= mostBytes;
    }

    /// How far a best score of this size may be from the exact one. All terms have one sign, so each addition
    /// on the way from a word to the root, and back, loses at most half a unit in the last place of the
    /// whole.
    double roundingOf(double logScore) const {
        return -logScore * (8.0 * length_ + 256) * std::numeric_limits<Score>::epsilon();
    }

private:
    static constexpr std::size_t mostBytes = std::size_t{1} << 31U;

    void extend(SymbolId node, Vertex length);

    Vertex length_;
    std::vector<std::uint32_t> offsets_;
    IdVector<SymbolId, Triangle> triangles_;
    std::vector<SymbolId> found_;
    std::vector<std::unique_ptr<Score[]>> blocks_; // NOLINT(modernize-avoid-c-arrays): left uninitialised
    std::span<Score> unused_;
    std::size_t allocated_ = 0;
};

using BestChart = DenseChart<float, false>;
using ExactChart = DenseChart<double, false>;
using SumChart = DenseChart<double, true>;

/// The lengths of the left node for which both nodes have a row; there are none if `first` is above `last`.
struct Splits {
    std::uint32_t first;
    std::uint32_t last;

    template <class Triangle>
    Splits(const Triangle& left, const Triangle& right, Vertex length)
        : first(std::max(left.shortest, length - std::min(right.longest, length))),
          last(std::min(left.longest, length - std::min(right.shortest, length))) {}
};

/// True for the log weights that a BestChart takes: those of at most 1, and not absurdly small.
constexpr bool suitsDenseChart(double logWeight) {
    return logWeight <= 0 && logWeight > -1e6;
}
/// True if every arc reads a word and leads to a higher vertex, the weights suit, and the input is short
/// enough.
bool suitsDenseChart(const Lattice& lattice);

} // namespace chartwright
