// The image of one rule as a tree, with a sibling-finder at each binary operation. States enter from below,
// and results leave at the top. Where that is too high, the operations stand in a row, in the order in which
// they are written, and a long row comes a page at a time.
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
    FinderTree(const Figure& figure, const FinderRule& rule, std::size_t opened, Room room);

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
    // In a row.
    static constexpr double headRoom = 60;
    static constexpr double usualLeafDrop = 18;
    static constexpr double leastLeafDrop = 9;
    static constexpr double blockGap = 18;

    /// A node of the image on a page.
    struct Placed {
        /// For a table, only its box counts.
        Node node;
        bool isTable = false;
        /// To its parent.
        Curve curve;
        /// Stands for a parent that is not on the page.
        std::optional<Node> above;
    };
    using Sheet = std::map<std::uint32_t, Placed>;

    Node chipOfResult(ItemId item) const;
    /// With all that is under it.
    Phrase textOf(std::uint32_t node) const;
    Node nodeOfTerm(std::uint32_t index) const;
    void measureResults();
    void setExtent(const FinderTable::Extent& extent);
    Placed unplaced(std::uint32_t node) const;
    Node labelAbove(std::uint32_t node, double width) const;
    QPointF outletOf(const Sheet& sheet, std::uint32_t node) const;
    /// From a node to the one that stands over it.
    Curve curveUp(const Sheet& sheet, std::uint32_t node) const;
    void addSheet(Sheet sheet);

    void placeAsTree();
    void placeInRow(Room room, std::size_t opened);
    std::vector<std::uint32_t> operationsInOrder() const;
    double blockWidthOf(std::uint32_t operation) const;
    double roomAbove(std::uint32_t operation) const;
    Sheet rowOf(std::span<const std::uint32_t> operations) const;
    void hangArguments(Sheet& sheet, std::uint32_t operation) const;
    void joinInRow(Sheet& sheet, std::span<const std::uint32_t> operations) const;

    FinderTable::Visit visitAt(StepNo step) const;
    Node resultAt(const Snapshot& snapshot, const Sheet& sheet, std::uint32_t node) const;

    const Figure* figure_;
    const IrtgRun* run_;
    const IrtgPass* pass_;
    FinderRule rule_;
    const Term* image_;
    // By the nodes of the image.
    std::vector<std::optional<FinderTable>> tables_;
    std::vector<std::size_t> sheetOf_;
    std::vector<double> resultWidths_;

    std::vector<Sheet> sheets_;
    bool isRow_ = false;
    double leafDrop_ = usualLeafDrop;
    QRectF bounds_;
};

} // namespace chartwright
