// The part of a forest that is shown, laid out and routed.
#pragma once

#include "widgets/diagram/layout/span_layout.h"
#include "widgets/figures/forest/forest_selection.h"

namespace chartwright {

enum class ForestStyle { automatic, andOr, choices, hypergraph, best };
inline const ChoiceOption<ForestStyle> styleOption{
    "style",
    "Style",
    "An AND-OR graph; one tree with a switch at each choice; a hypergraph with joined tails; or the best "
    "tree "
    "bold over the faded rest. With auto, the first while it is readable, and else the second",
    {{"auto", ForestStyle::automatic},
     {"and-or", ForestStyle::andOr},
     {"choices", ForestStyle::choices},
     {"hypergraph", ForestStyle::hypergraph},
     {"best", ForestStyle::best}}};

class ForestPlan {
public:
    enum class Part { item, word, junction, stub, triangle };

    /// A node of the plan. `owner` and `way` index the shown items and their alternatives.
    struct Spot {
        Part part;
        std::size_t owner;
        std::size_t way = 0;
    };

    struct Line {
        std::size_t from;
        std::size_t to;
        std::size_t owner;
        std::size_t way;
        Curve curve;
        bool closesCycle;
    };

    ForestPlan(const Figure& figure, std::vector<ShownItem> items);

    const std::vector<ShownItem>& shown() const { return shown_; }
    const std::vector<Spot>& spots() const { return spots_; }
    const std::vector<Line>& lines() const { return lines_; }
    const QRectF& boxOf(std::size_t spot) const { return boxes_[spot]; }
    bool shows(ItemId item) const { return spotOf_.contains(item); }
    std::size_t spotOf(ItemId item) const { return spotOf_.at(item); }
    QRectF bounds() const;
    /// The pairs of lines that cross.
    std::size_t crossings() const;
    bool joinsTails() const { return joinsTails_; }

    Phrase labelOf(ItemId item, const Phrase& score) const;
    Node stubOf(std::size_t owner) const;

private:
    static constexpr double triangleHeight = 14;
    static constexpr double stubGap = 3;
    static constexpr QSizeF jointSize{2, 2}; ///< where the tails of a hyperarc meet
    static constexpr double jointStem = 9;   ///< how far they run together
    static constexpr double cycleDetour = 20;

    std::size_t add(Spot spot, QSizeF size);
    void join(std::size_t from, std::size_t to, std::size_t owner, std::size_t way);
    void addAlternatives(std::size_t owner);
    /// The baseline has every word under the roots, also those that no line leads to.
    void addWords();

    std::vector<std::size_t> leavesDepthFirst() const;

    /// It spreads over the words, unless other nodes stand there.
    void placeTriangle(std::size_t owner);
    void route();

    const Figure& figure_;
    std::vector<ShownItem> shown_; ///< their spots have the same indices
    bool joinsTails_;
    std::map<ItemId, std::size_t> spotOf_;
    std::vector<Spot> spots_;
    std::vector<Line> lines_;
    SpanGraph graph_;
    std::vector<QRectF> boxes_;
};

} // namespace chartwright
