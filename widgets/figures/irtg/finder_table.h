// One sibling-finder as a table: a row for each bin, with the left arguments, the key and the right
// arguments.
#pragma once

#include "engine/parsers/irtg/intersection/findings.h"
#include "widgets/figures/snapshot.h"

namespace chartwright {

class FinderTable {
public:
    /// What a step does here.
    struct Visit {
        std::uint32_t side;
        ItemId item;
        Bins bins;
        std::set<ItemId> siblings;
    };

    /// How much it shows.
    struct Extent {
        std::size_t rows;
        std::size_t perCell;
        double rowHeight = 28;
        double width = std::numeric_limits<double>::infinity();
    };

    static constexpr double footHeight = 22;

    /// `bins` are those of the two sides at the end of the run. `name` must be unique in the diagram.
    FinderTable(const Figure& figure, const IrtgPass& pass, OperationId operation,
                const std::array<std::vector<FinderBin>, 2>& bins, std::string name);

    void setExtent(const Extent& extent);
    QSizeF size() const;
    /// Relative to the top left corner: the operation's label, and where the arguments of a side come in, as
    /// near to `x` as can be.
    QRectF head() const { return {widths_[0], 0, keyWidth_, extent_.rowHeight}; }
    QPointF inlet(std::uint32_t side, double x) const;
    /// Where they come in from above.
    QPointF upperInlet(std::uint32_t side) const;

    /// Returns the index of the operation's node.
    std::size_t draw(const Snapshot& snapshot, const std::optional<Visit>& visit, QPointF corner,
                     Diagram& diagram) const;

    /// A state as a box, without a place.
    static Node chipOf(const Figure& figure, ItemId item);

private:
    static constexpr double operationMargin = 12;
    static constexpr double indexMargin = 20;
    static constexpr double indexDrop = 8;
    static constexpr double wideChip = 110; ///< of wider ones, a cell shows fewer

    struct Row {
        Bin key;
        std::array<std::vector<FinderBin::Entry>, 2> sides;
    };

    struct Scene {
        const Snapshot& snapshot;
        const std::optional<Visit>& visit;
        Diagram& diagram;
    };

    bool isFolded() const { return rows_.size() > extent_.rows; }
    Phrase indexOn(std::uint32_t side) const {
        return {pass_->decomposition->describeIndex(operation_, side), Face::note};
    }
    /// For each place in the table, its row or null.
    std::vector<const Row*> rowsShown(const Scene& scene, std::size_t& hidden) const;
    void drawCell(const Scene& scene, const Row& row, std::uint32_t side, const QRectF& box) const;

    const Figure* figure_;
    const IrtgPass* pass_;
    OperationId operation_;
    std::string name_;
    Extent extent_{1, 1};
    std::vector<Row> rows_;
    std::array<double, 2> widths_{};
    double keyWidth_ = 0;
    /// Of some cells on each side: how many states they have, and the width of a large one.
    std::array<std::vector<std::pair<std::size_t, double>>, 2> samples_;
    double widestKey_;
};

} // namespace chartwright
