// The image of one rule as a tree, with a sibling-finder at each binary operation. States enter from below,
// and results leave at the top.
#pragma once

#include "widgets/figures/irtg/finder_table.h"

namespace chartwright {

/// A rule that states enter.
struct FinderRule {
    std::uint32_t pass;
    TransitionId transition;
    /// The steps at which they do.
    std::span<const StepNo> steps;

    std::uint64_t key() const { return pairKey(pass, indexOf(transition)); }
    bool isAt(StepNo step) const { return std::ranges::binary_search(steps, step); }
};

class FinderTree {
public:
    /// `opened` is how often the user has asked for more bins. Throws Error if the image is too large.
    FinderTree(const Figure& figure, const FinderRule& rule, std::size_t opened);

    /// The same at every step. Its top left corner is the origin.
    const QRectF& bounds() const { return bounds_; }
    Diagram draw(const Snapshot& snapshot) const;

private:
    /// Above each operation, for the result on its way up.
    static constexpr double resultRoom = 26;
    static constexpr double narrowestResult = 70;
    static constexpr double countRoom = 26; ///< beside a result, for the number of others
    static constexpr double resultLift = 3; ///< clear of the arrow's foot
    static constexpr double widestTerm = 190;
    static constexpr double bendDrop = 12; ///< a line turns at least so far under its inlet
    static constexpr double bendRise = 6;  ///< and otherwise so far above the result
    static constexpr double bendRadius = 4;

    Node chipOfResult(ItemId item) const;
    Node nodeOfTerm(std::uint32_t index) const;
    void measureResults();
    void place();
    QPointF outletOf(std::uint32_t node) const;
    QPointF inletAbove(std::uint32_t node) const;
    FinderTable::Visit visitAt(StepNo step) const;
    void drawResults(const Snapshot& snapshot, std::uint32_t node, Diagram& diagram) const;

    const Figure* figure_;
    const IrtgRun* run_;
    const IrtgPass* pass_;
    FinderRule rule_;
    const Term* image_;
    // By the nodes of the image.
    std::vector<std::optional<FinderTable>> tables_;
    std::vector<Node> nodes_; ///< for a table, only its box counts
    std::vector<double> resultWidths_;
    Node parent_;
    QRectF bounds_;
};

} // namespace chartwright
