// The entries of the CKY table, and how its steps are told. The algorithm itself is in cky_table.cpp.
#pragma once

#include "engine/grammar/transforms/prefix_tree.h"
#include "engine/parsers/chart/edge_run.h"

namespace chartwright {

/// Step::detail of the last two is the rank of the split point.
enum class CkyStep {
    cell,  ///< work on a cell begins, with its words and empty rules
    unary, ///< a unary rule applies within the cell
    combine,
    barren, ///< no rule combines the two cells of a split
};

namespace cky {
inline const Inference cell{"Cell"};
inline const Inference split{"Split"};
inline const Inference combine{"Combine"};
inline const Inference unary{"Unary"};
} // namespace cky

/// What all runs with one grammar and one choice of options share.
struct CkySetup : CfgTask {
    PrefixTree prefixes;
};

/// An active edge is labelled with a prefix of two or more symbols. The table's positions are the ranks of
/// the input's vertices from left to right, so the vertices of a cycle share one.
class CkyRun : public EdgeRun {
public:
    struct Place {
        std::uint32_t start;
        std::uint32_t end;
    };

    struct CellNote {
        StepNo step;
        Place place;
        std::size_t splits;
    };

    Span spanOf(Place place) const {
        return {verticesOf(place.start).front(), verticesOf(place.end).front()};
    }
    /// The cell that a step of a traced run works on.
    const CellNote& cellAt(StepNo step) const {
        return *std::prev(std::ranges::upper_bound(cells_, step, {}, &CellNote::step));
    }
    std::unique_ptr<Narrator> narrator() const override;

protected:
    /// Throws LimitReached if the table is too large.
    CkyRun(std::shared_ptr<const CkySetup> setup, Lattice lattice);

    const PrefixTree& prefixes() const { return setup_->prefixes; }
    std::uint32_t rankOf(Vertex vertex) const { return ranks_[vertex]; }
    std::uint32_t rankCount() const { return static_cast<std::uint32_t>(verticesByRank_.size()); }
    std::span<const Vertex> verticesOf(std::uint32_t rank) const { return verticesByRank_[rank]; }
    /// A traced run says so at the step that begins a cell.
    void noteCell(Place place, std::size_t splits) { cells_.push_back({trace().length(), place, splits}); }

private:
    Phrase describeActive(Label label) const override {
        return prefixes().describe(stateOf<PrefixId>(label));
    }
    std::vector<RuleId> rulesOfOwn(ArcId arc) const override;

    std::shared_ptr<const CkySetup> setup_;
    std::vector<std::uint32_t> ranks_;
    std::vector<std::vector<Vertex>> verticesByRank_;
    std::vector<CellNote> cells_;
};

} // namespace chartwright
